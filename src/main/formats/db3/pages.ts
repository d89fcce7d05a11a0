import { readSync } from 'node:fs';
import type { InputFile } from '../files';

export const SQLITE_MAGIC = 'SQLite format 3\0';
const WAL_MAGIC = 0x377f0682;
const WAL_HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;

/** The newest committed copy of each page in a write-ahead log. */
interface Log {
  file: InputFile;
  offsets: Map<number, number>;
  pageCount: number;
}

function addChecksum(sums: [number, number], bytes: Buffer, littleEndian: boolean): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; at += 8) {
    sums[0] = (sums[0] + view.getUint32(at, littleEndian) + sums[1]) >>> 0;
    sums[1] = (sums[1] + view.getUint32(at + 4, littleEndian) + sums[0]) >>> 0;
  }
}

/** A recorder that died leaves its last messages in this log. */
async function readLog(file: InputFile, pageBytes: number): Promise<Log | undefined> {
  const header = await file.read(0, WAL_HEADER_BYTES);
  if (header.length < WAL_HEADER_BYTES || (header.readUInt32BE(0) & ~1) !== WAL_MAGIC) return undefined;
  if (header.readUInt32BE(8) !== pageBytes) return undefined;
  const littleEndian = (header[3] & 1) === 0;
  const sums: [number, number] = [header.readUInt32BE(24), header.readUInt32BE(28)];
  const log: Log = { file, offsets: new Map(), pageCount: 0 };
  const uncommitted: [number, number][] = [];
  const frameBytes = FRAME_HEADER_BYTES + pageBytes;
  for (let at = WAL_HEADER_BYTES; at + frameBytes <= file.size; at += frameBytes) {
    const frame = await file.read(at, frameBytes);
    addChecksum(sums, frame.subarray(0, 8), littleEndian);
    addChecksum(sums, frame.subarray(FRAME_HEADER_BYTES), littleEndian);
    const hasSameSalt = frame.subarray(8, 16).equals(header.subarray(16, 24));
    if (!hasSameSalt || sums[0] !== frame.readUInt32BE(16) || sums[1] !== frame.readUInt32BE(20)) break;
    uncommitted.push([frame.readUInt32BE(0), at + FRAME_HEADER_BYTES]);
    if (frame.readUInt32BE(4) === 0) continue;
    log.pageCount = frame.readUInt32BE(4);
    for (const [page, offset] of uncommitted.splice(0)) log.offsets.set(page, offset);
  }
  return log.pageCount > 0 ? log : undefined;
}

/** The pages of a SQLite database, numbered from 1, with its write-ahead log applied. */
export class Pages {
  /** Of a page, without the bytes that extensions reserve at its end. */
  readonly usableBytes: number;
  readonly count: number;
  /** The header promises more pages than the file holds. */
  readonly isCut: boolean;

  private constructor(
    readonly file: InputFile,
    header: Buffer,
    readonly pageBytes: number,
    private readonly log?: Log,
  ) {
    this.usableBytes = pageBytes - header[20];
    const stored = Math.floor(file.size / pageBytes);
    this.count = log ? Math.min(log.pageCount, stored + log.offsets.size) : stored;
    this.isCut = this.count < (log?.pageCount ?? header.readUInt32BE(28));
  }

  static async open(file: InputFile, logFile?: InputFile): Promise<Pages> {
    const header = await file.read(0, 100);
    if (header.length < 100) throw new Error('is cut off inside its header');
    const pageBytes = header.readUInt16BE(16) === 1 ? 65536 : header.readUInt16BE(16);
    if (pageBytes < 512 || (pageBytes & (pageBytes - 1)) !== 0) throw new Error('its SQLite header is damaged');
    return new Pages(file, header, pageBytes, logFile && (await readLog(logFile, pageBytes)));
  }

  has(page: number): boolean {
    return page >= 1 && page <= this.count;
  }

  /** Blocks, because a trip to Node's thread pool costs ten times the read of one page. Zeros if the page is missing. */
  read(page: number, into: Buffer = Buffer.allocUnsafe(this.pageBytes)): Buffer {
    if (!this.has(page)) return into.fill(0);
    const logged = this.log?.offsets.get(page);
    const { handle } = this.log && logged ? this.log.file : this.file;
    return into.fill(0, readSync(handle.fd, into, 0, this.pageBytes, logged ?? (page - 1) * this.pageBytes));
  }

  /** Fills `into` with the pages from `first` on, in one read. */
  async readRun(first: number, into: Buffer): Promise<void> {
    const { length } = await this.file.read((first - 1) * this.pageBytes, into.length, (size) =>
      into.subarray(0, size),
    );
    into.fill(0, length);
    if (!this.log) return;
    for (let page = first, at = 0; at < into.length; page++, at += this.pageBytes) {
      if (this.log.offsets.has(page)) this.read(page, into.subarray(at, at + this.pageBytes));
    }
  }
}
