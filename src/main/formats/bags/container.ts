import { InputError } from '../../../shared/errors';
import { causeOf, type Allocate, InputFile } from '../files';
import type { RawMessage, Topic } from '../recording';

/** A run of messages that is read at once: a chunk, or a few megabytes of a file without chunks. */
export interface Block {
  startNs: bigint;
  endNs: bigint;
  /** Undefined where the file does not say which it holds. */
  channels?: readonly Topic[];
  /** The memory that reading it takes. */
  sizeBytes: number;
  /** The messages of the wanted channels, in stored order. They may view memory from `allocate`. */
  read(wanted: ReadonlySet<Topic>, allocate: Allocate): Promise<RawMessage[]>;
}

/** What one MCAP, db3 or ROS 1 file holds. Several channels may share a topic name. */
export interface Container {
  channels: Topic[];
  blocks: Block[];
  warnings: string[];
  metadata: Record<string, string>;
}

/** The most that one chunk, message or index may take, so that a damaged length cannot exhaust memory. */
export const MAX_RECORD_BYTES = 1 << 30;
/** Messages outside chunks are grouped into blocks of about this size. */
export const BLOCK_BYTES = 2 << 20;

export function checkRecordSize(sizeBytes: number): number {
  if (sizeBytes > MAX_RECORD_BYTES) throw new Error(`a record of ${sizeBytes} bytes is over the limit of 1 GiB`);
  return sizeBytes;
}

/** Counts messages while a file without an index is scanned, and gathers what a block must know about them. */
export class Tally {
  startNs = 0n;
  endNs = 0n;
  readonly #channels = new Set<Topic>();

  get isEmpty(): boolean {
    return this.#channels.size === 0;
  }

  add(channel: Topic, logTimeNs: bigint): void {
    if (this.isEmpty || logTimeNs < this.startNs) this.startNs = logTimeNs;
    if (this.isEmpty || logTimeNs > this.endNs) this.endNs = logTimeNs;
    this.#channels.add(channel);
    channel.count++;
  }

  /** Starts afresh, and gives what was gathered. */
  take(): Pick<Block, 'startNs' | 'endNs' | 'channels'> {
    const gathered = { startNs: this.startNs, endNs: this.endNs, channels: [...this.#channels] };
    this.#channels.clear();
    return gathered;
  }
}

export function cutOffWarning(fileName: string, channels: readonly Topic[]): string {
  const count = channels.reduce((sum, channel) => sum + channel.count, 0);
  return `${fileName} is cut off or damaged, as after a power loss; ${count} messages could be recovered.`;
}

/** Makes a block's `read` say where in which file it failed. */
export function locatedRead(file: InputFile, position: number, read: Block['read']): Block['read'] {
  return (wanted, allocate) =>
    read(wanted, allocate).catch((error: unknown) => {
      throw new InputError(`${file.name}: the data at byte ${position} cannot be read: ${causeOf(error)}`);
    });
}
