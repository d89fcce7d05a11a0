import type { RawMessage } from '../recording';
import { PLAIN_CHUNK_HEAD_BYTES } from './chunk';
import { MESSAGE_HEAD_BYTES, OP, PREFIX_BYTES } from './records';

const CHUNK_BYTES = 1 << 20;

/** A chunk being filled. */
export class OpenChunk {
  readonly pieces: Uint8Array[] = [];
  /** Log time and offset of each message, by channel. */
  readonly indexes = new Map<number, [bigint, bigint][]>();
  sizeBytes = 0;
  startNs = 0n;
  endNs = 0n;

  add(channelId: number, { logTimeNs, data }: RawMessage): void {
    const head = Buffer.alloc(PREFIX_BYTES + MESSAGE_HEAD_BYTES);
    head[0] = OP.message;
    head.writeBigUInt64LE(BigInt(MESSAGE_HEAD_BYTES + data.length), 1);
    head.writeUInt16LE(channelId, PREFIX_BYTES);
    head.writeBigUInt64LE(logTimeNs, PREFIX_BYTES + 6);
    head.writeBigUInt64LE(logTimeNs, PREFIX_BYTES + 14);
    if (this.sizeBytes === 0 || logTimeNs < this.startNs) this.startNs = logTimeNs;
    if (logTimeNs > this.endNs) this.endNs = logTimeNs;
    const index = this.indexes.get(channelId) ?? [];
    index.push([logTimeNs, BigInt(this.sizeBytes)]);
    this.indexes.set(channelId, index);
    this.sizeBytes += head.length + data.length;
    // The message that fills a chunk is written before the caller can reuse it, so clouds are never copied.
    this.pieces.push(head, this.isFull ? data : new Uint8Array(data));
  }

  get isFull(): boolean {
    return this.sizeBytes >= CHUNK_BYTES;
  }

  /** What precedes the records: no compression and no checksum. */
  head(): Buffer {
    const head = Buffer.alloc(PREFIX_BYTES + PLAIN_CHUNK_HEAD_BYTES);
    head[0] = OP.chunk;
    head.writeBigUInt64LE(BigInt(PLAIN_CHUNK_HEAD_BYTES + this.sizeBytes), 1);
    head.writeBigUInt64LE(this.startNs, PREFIX_BYTES);
    head.writeBigUInt64LE(this.endNs, PREFIX_BYTES + 8);
    head.writeBigUInt64LE(BigInt(this.sizeBytes), PREFIX_BYTES + 16);
    head.writeBigUInt64LE(BigInt(this.sizeBytes), PREFIX_BYTES + 32);
    return head;
  }
}
