import type { MessageQuery, RawMessage, Topic } from '../recording';
import type { Block } from './container';

/** Reads run on Node's own threads, so the next blocks arrive while the consumer works. */
const READ_AHEAD_BLOCKS = 2;
const READ_AHEAD_BYTES = 64 << 20;
/** When overlapping blocks hold more than this, those needed last are dropped and read again later. */
const OPEN_BYTES = 128 << 20;
const SPARE_BUFFERS = 6;

/** Fresh memory costs a page fault every 4 kB, which takes longer than the read that fills it. */
class BufferPool {
  readonly #spare: Buffer[] = [];

  take(sizeBytes: number): Buffer {
    const index = this.#spare.findIndex(({ length }) => length >= sizeBytes && length <= 4 * sizeBytes);
    return index < 0 ? Buffer.allocUnsafeSlow(sizeBytes + (sizeBytes >> 3)) : this.#spare.splice(index, 1)[0];
  }

  give(buffers: Buffer[]): void {
    this.#spare.unshift(...buffers.splice(0).filter(({ length }) => length > 1 << 16));
    this.#spare.splice(SPARE_BUFFERS);
  }
}

interface Cursor {
  block: Block;
  /** Breaks ties in log time. */
  order: number;
  /** No message still to come from the block is earlier. */
  nextNs: bigint;
  position: number;
  /** It has been read and waits for its next turn, so its buffers may be taken back. */
  isBegun?: boolean;
  messages?: Promise<RawMessage[]>;
  buffers: Buffer[];
}

const compareTimes = (a: bigint, b: bigint): number => (a < b ? -1 : a > b ? 1 : 0);
const compareCursors = (a: Cursor, b: Cursor): number => compareTimes(a.nextNs, b.nextNs) || a.order - b.order;

/** The queue is sorted with the next cursor last. */
function enqueue(queue: Cursor[], cursor: Cursor): void {
  let index = queue.length;
  while (index > 0 && compareCursors(queue[index - 1], cursor) < 0) index--;
  queue.splice(index, 0, cursor);
}

class Loader {
  readonly #pool = new BufferPool();
  readonly #open = new Set<Cursor>();

  constructor(
    private readonly wanted: ReadonlySet<Topic>,
    private readonly inRange: (logTimeNs: bigint) => boolean,
  ) {}

  load(cursor: Cursor): Promise<RawMessage[]> {
    if (cursor.messages) return cursor.messages;
    this.#open.add(cursor);
    cursor.messages = this.#read(cursor);
    // A failure counts when the block's turn comes, not while it is read ahead.
    cursor.messages.catch(() => undefined);
    return cursor.messages;
  }

  release(cursor: Cursor): void {
    this.#pool.give(cursor.buffers);
    this.#open.delete(cursor);
    cursor.messages = undefined;
    cursor.isBegun = false;
  }

  keepWithinBudget(): void {
    let bytes = 0;
    for (const cursor of this.#open) bytes += cursor.block.sizeBytes;
    if (bytes <= OPEN_BYTES) return;
    const begun = [...this.#open].filter((cursor) => cursor.isBegun).sort(compareCursors);
    if (begun.length > 2) this.release(begun[begun.length - 1]);
  }

  /** The file may be closed only once no read is under way. */
  async settle(): Promise<void> {
    await Promise.allSettled([...this.#open].map((cursor) => cursor.messages));
  }

  async #read(cursor: Cursor): Promise<RawMessage[]> {
    const messages = await cursor.block.read(this.wanted, (sizeBytes) => {
      const buffer = this.#pool.take(sizeBytes);
      cursor.buffers.push(buffer);
      return buffer.subarray(0, sizeBytes);
    });
    return messages.filter((m) => this.inRange(m.logTimeNs)).sort((a, b) => compareTimes(a.logTimeNs, b.logTimeNs));
  }
}

/** Streams the wanted channels in log-time order, from blocks that may overlap or be out of order. */
export async function* mergeBlocks(
  blocks: readonly Block[],
  wanted: ReadonlySet<Topic>,
  { startNs, endNs }: Omit<MessageQuery, 'topics'>,
): AsyncGenerator<RawMessage> {
  const overlaps = (from: bigint, to = from): boolean => to >= (startNs ?? to) && from <= (endNs ?? from);
  const holdsWanted = (block: Block): boolean => block.channels?.some((c) => wanted.has(c)) ?? wanted.size > 0;
  const queue = blocks
    .filter((block) => overlaps(block.startNs, block.endNs) && holdsWanted(block))
    .map((block, order): Cursor => ({ block, order, nextNs: block.startNs, position: 0, buffers: [] }))
    .sort((a, b) => compareCursors(b, a));
  const loader = new Loader(wanted, overlaps);
  try {
    for (let cursor = queue.pop(); cursor; cursor = queue.pop()) {
      const loading = loader.load(cursor);
      for (const next of queue.slice(-READ_AHEAD_BLOCKS).reverse()) {
        if (next.block.sizeBytes <= READ_AHEAD_BYTES) void loader.load(next);
      }
      const messages = await loading;
      const rival = queue.at(-1);
      while (cursor.position < messages.length) {
        cursor.nextNs = messages[cursor.position].logTimeNs;
        if (rival && compareCursors(rival, cursor) < 0) break;
        yield messages[cursor.position++];
      }
      if (cursor.position < messages.length) {
        cursor.isBegun = true;
        enqueue(queue, cursor);
        loader.keepWithinBudget();
      } else {
        loader.release(cursor);
      }
    }
  } finally {
    await loader.settle();
  }
}
