import { checkRecordSize } from '../bags/container';
import type { Allocate } from '../files';
import type { Pages } from './pages';

// The layout is that of https://www.sqlite.org/fileformat2.html.
const INTERIOR = 5;
const LEAF = 13;
const INTEGER_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];

/** One row of a table. */
export interface Cell {
  rowId: number;
  payloadBytes: number;
  /** The start of the payload. The rest is in a chain of overflow pages. */
  local: Buffer;
  overflowPage: number;
}

export interface Column {
  serialType: number;
  start: number;
  end: number;
}

class Varints {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  next(): number {
    let value = 0;
    for (let i = 0; i < 8; i++) {
      const byte = this.bytes[this.at++];
      value = value * 128 + (byte & 127);
      if (!(byte & 128)) return value;
    }
    return value * 256 + this.bytes[this.at++];
  }
}

/** The file's header comes first on page 1. */
const headerStart = (page: number): number => (page === 1 ? 100 : 0);
export const isLeaf = (page: number, bytes: Buffer): boolean => bytes[headerStart(page)] === LEAF;

function cellOffsets(page: number, bytes: Buffer): number[] {
  const first = headerStart(page) + (isLeaf(page, bytes) ? 8 : 12);
  const end = Math.min(first + 2 * bytes.readUInt16BE(headerStart(page) + 3), bytes.length);
  const offsets: number[] = [];
  for (let at = first; at < end; at += 2) offsets.push(bytes.readUInt16BE(at));
  return offsets.filter((offset) => offset >= end && offset + 4 <= bytes.length);
}

function localBytes(payloadBytes: number, usableBytes: number): number {
  const most = usableBytes - 35;
  if (payloadBytes <= most) return payloadBytes;
  const least = Math.floor(((usableBytes - 12) * 32) / 255) - 23;
  const filling = least + ((payloadBytes - least) % (usableBytes - 4));
  return filling <= most ? filling : least;
}

/** The rows on a leaf page, as views of `bytes`. */
export function cellsOf(pages: Pages, page: number, bytes: Buffer): Cell[] {
  const cells: Cell[] = [];
  for (const offset of cellOffsets(page, bytes)) {
    const varints = new Varints(bytes, offset);
    const [payloadBytes, rowId] = [varints.next(), varints.next()];
    const end = varints.at + localBytes(payloadBytes, pages.usableBytes);
    const overflows = end - varints.at < payloadBytes;
    if (end + (overflows ? 4 : 0) > bytes.length) continue;
    const overflowPage = overflows ? bytes.readUInt32BE(end) : 0;
    cells.push({ rowId, payloadBytes, local: bytes.subarray(varints.at, end), overflowPage });
  }
  return cells;
}

/** The leaf pages of a table in row order, each valid until the next. `onLost` hears of missing and damaged pages. */
export function* leavesOf(pages: Pages, root: number, onLost?: () => void): Generator<[number, Buffer]> {
  const bytes = Buffer.allocUnsafe(pages.pageBytes);
  const seen = new Set<number>();
  const stack = [root];
  for (let page = stack.pop(); page !== undefined; page = stack.pop()) {
    const type = seen.has(page) ? undefined : pages.read(page, bytes)[headerStart(page)];
    seen.add(page);
    if (type === LEAF) {
      yield [page, bytes];
    } else if (type === INTERIOR) {
      const children = cellOffsets(page, bytes).map((offset) => bytes.readUInt32BE(offset));
      stack.push(bytes.readUInt32BE(headerStart(page) + 8), ...children.reverse());
    } else {
      onLost?.();
    }
  }
}

/** Where each value of a row lies in its payload. */
export function columnsOf(payload: Buffer): Column[] {
  const varints = new Varints(payload, 0);
  const headerBytes = Math.min(varints.next(), payload.length);
  const columns: Column[] = [];
  for (let start = headerBytes; varints.at < headerBytes;) {
    const serialType = varints.next();
    const end = start + (serialType < 12 ? (INTEGER_BYTES[serialType] ?? 0) : Math.floor((serialType - 12) / 2));
    columns.push({ serialType, start, end });
    start = end;
  }
  return columns;
}

export function integerIn(payload: Buffer, column: Column | undefined): bigint | undefined {
  if (!column || column.end > payload.length) return undefined;
  const { serialType, start, end } = column;
  if (serialType === 6) return payload.readBigInt64BE(start);
  if (serialType >= 1 && serialType <= 5) return BigInt(payload.readIntBE(start, end - start));
  return serialType === 8 || serialType === 9 ? BigInt(serialType - 8) : undefined;
}

/**
 * A row's whole payload, or undefined if part of it is missing. A recorder writes a chain's pages one after another,
 * so they are read in one go and their links are then squeezed out in place.
 */
export async function payloadOf(
  pages: Pages,
  cell: Cell,
  allocate: Allocate = Buffer.allocUnsafe,
): Promise<Buffer | undefined> {
  const { payloadBytes, local } = cell;
  if (payloadBytes === local.length) return local;
  const { pageBytes } = pages;
  const contentBytes = pages.usableBytes - 4;
  let pagesLeft = Math.ceil((payloadBytes - local.length) / contentBytes);
  if (pagesLeft > pages.count) return undefined;
  const payload = allocate(checkRecordSize(local.length + pagesLeft * pageBytes));
  let [filled, next, runLength] = [local.copy(payload), cell.overflowPage, pagesLeft];
  while (pagesLeft > 0) {
    if (!pages.has(next)) return undefined;
    const [first, runStart] = [next, filled];
    runLength = Math.min(runLength, pagesLeft);
    await pages.readRun(first, payload.subarray(runStart, runStart + runLength * pageBytes));
    let used = 0;
    for (; used < runLength && next === first + used && pages.has(next); used++, filled += contentBytes) {
      const at = runStart + used * pageBytes;
      next = payload.readUInt32BE(at);
      payload.copyWithin(filled, at + 4, at + 4 + contentBytes);
    }
    pagesLeft -= used;
    // In a fragmented file, long reads would mostly be wasted.
    runLength = 2 * used;
  }
  return payload.subarray(0, payloadBytes);
}
