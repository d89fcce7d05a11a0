import { open, rm, type FileHandle } from 'node:fs/promises';
import type { McapRecordBuilder, McapTypes } from '@mcap/core';
import { fileError } from '../files';
import type { RawMessage, Topic } from '../recording';
import { portableDefinition } from '../ros/definitions';
import { OpenChunk } from './open-chunk';
import { OP } from './records';

/** Streams messages, in any order, into an indexed and uncompressed MCAP file. Await each call before the next. */
export class McapFileWriter {
  readonly #chunks: McapTypes.ChunkIndex[] = [];
  readonly #counts = new Map<number, bigint>();
  readonly #channelIds: Map<string, number>;
  #metadataIndex?: McapTypes.MetadataIndex;
  #chunk = new OpenChunk();
  #writtenBytes = 0;

  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
    private readonly records: McapRecordBuilder,
    private readonly topics: readonly Topic[],
  ) {
    this.#channelIds = new Map(topics.map((topic, i) => [topic.name, i + 1]));
  }

  /** Replaces any file at `path`. The topics' counts are not used. */
  static async create(
    path: string,
    topics: readonly Topic[],
    metadata: Readonly<Record<string, string>> = {},
  ): Promise<McapFileWriter> {
    const { McapRecordBuilder } = await import('@mcap/core');
    const handle = await open(path, 'w').catch((error: unknown) => Promise.reject(fileError(path, error)));
    const writer = new McapFileWriter(path, handle, new McapRecordBuilder(), topics);
    writer.#begin(metadata);
    return writer;
  }

  /** The message's bytes may be reused as soon as this resolves. */
  async write(message: RawMessage): Promise<void> {
    const channelId = this.#channelIds.get(message.topic);
    if (channelId === undefined) throw new Error(`${message.topic} was not declared to the MCAP writer`);
    this.#counts.set(channelId, (this.#counts.get(channelId) ?? 0n) + 1n);
    this.#chunk.add(channelId, message);
    if (this.#chunk.isFull) await this.#writeChunk();
  }

  /** Writes the index and closes the file. */
  async finish(): Promise<void> {
    if (this.#chunk.sizeBytes > 0) await this.#writeChunk();
    this.records.writeDataEnd({ dataSectionCrc: 0 });
    this.#addSummary();
    this.records.writeMagic();
    await this.#flush([]);
    await this.handle.close();
  }

  /** Closes and removes the file. */
  async abort(): Promise<void> {
    await this.handle.close();
    await rm(this.path, { force: true });
  }

  get #position(): bigint {
    return BigInt(this.#writtenBytes + this.records.length);
  }

  #begin(metadata: Readonly<Record<string, string>>): void {
    const isAll = (encoding: string): boolean => this.topics.every((topic) => topic.encoding === encoding);
    this.records.writeMagic();
    this.records.writeHeader({ profile: isAll('cdr') ? 'ros2' : isAll('ros1') ? 'ros1' : '', library: 'Boresight' });
    if (Object.keys(metadata).length > 0) {
      const [name, offset] = ['boresight', this.#position];
      const length = this.records.writeMetadata({ name, metadata: new Map(Object.entries(metadata)) });
      this.#metadataIndex = { name, offset, length };
    }
    this.#addSchemas();
    this.#addChannels();
  }

  #addSchemas(): void {
    this.topics.forEach((topic, i) => {
      const { encoding = '', text = '' } = portableDefinition(topic) ?? {};
      this.records.writeSchema({ id: i + 1, name: topic.type, encoding, data: Buffer.from(text) });
    });
  }

  #addChannels(): void {
    this.topics.forEach(({ name, encoding }, i) => {
      const metadata = new Map(encoding === 'cdr' ? [['offered_qos_profiles', '']] : []);
      this.records.writeChannel({ id: i + 1, schemaId: i + 1, topic: name, messageEncoding: encoding, metadata });
    });
  }

  async #writeChunk(): Promise<void> {
    const [chunk, chunkStartOffset] = [this.#chunk, this.#position];
    this.#chunk = new OpenChunk();
    await this.#flush([chunk.head(), ...chunk.pieces]);
    const chunkEnd = this.#position;
    const messageIndexOffsets = new Map<number, bigint>();
    for (const [channelId, records] of chunk.indexes) {
      messageIndexOffsets.set(channelId, this.#position);
      this.records.writeMessageIndex({ channelId, records });
    }
    this.#chunks.push({
      messageStartTime: chunk.startNs,
      messageEndTime: chunk.endNs,
      chunkStartOffset,
      chunkLength: chunkEnd - chunkStartOffset,
      messageIndexOffsets,
      messageIndexLength: this.#position - chunkEnd,
      compression: '',
      compressedSize: BigInt(chunk.sizeBytes),
      uncompressedSize: BigInt(chunk.sizeBytes),
    });
  }

  #statistics(): McapTypes.Statistics {
    const chunks = this.#chunks;
    return {
      messageCount: [...this.#counts.values()].reduce((sum, count) => sum + count, 0n),
      schemaCount: this.topics.length,
      channelCount: this.topics.length,
      attachmentCount: 0,
      metadataCount: this.#metadataIndex ? 1 : 0,
      chunkCount: chunks.length,
      messageStartTime: chunks.reduce(
        (min, c) => (c.messageStartTime < min ? c.messageStartTime : min),
        chunks[0]?.messageStartTime ?? 0n,
      ),
      messageEndTime: chunks.reduce((max, c) => (c.messageEndTime > max ? c.messageEndTime : max), 0n),
      channelMessageCounts: this.#counts,
    };
  }

  #addSummary(): void {
    const summaryStart = this.#position;
    const groups: [number, () => unknown][] = [
      [OP.schema, () => this.#addSchemas()],
      [OP.channel, () => this.#addChannels()],
      [OP.statistics, () => this.records.writeStatistics(this.#statistics())],
      [OP.chunkIndex, () => this.#chunks.forEach((index) => this.records.writeChunkIndex(index))],
      [OP.metadataIndex, () => this.#metadataIndex && this.records.writeMetadataIndex(this.#metadataIndex)],
    ];
    const offsets = groups.map(([groupOpcode, add]) => {
      const groupStart = this.#position;
      add();
      return { groupOpcode, groupStart, groupLength: this.#position - groupStart };
    });
    const summaryOffsetStart = this.#position;
    for (const offset of offsets) if (offset.groupLength > 0n) this.records.writeSummaryOffset(offset);
    this.records.writeFooter({ summaryStart, summaryOffsetStart, summaryCrc: 0 });
  }

  /** Writes the records built so far, then `pieces`. */
  async #flush(pieces: Uint8Array[]): Promise<void> {
    const all = [this.records.buffer, ...pieces];
    const sizeBytes = all.reduce((sum, piece) => sum + piece.length, 0);
    try {
      const { bytesWritten } = await this.handle.writev(all);
      if (bytesWritten < sizeBytes) throw new Error('the disk is full');
    } catch (error) {
      throw fileError(this.path, error);
    }
    this.#writtenBytes += sizeBytes;
    this.records.reset();
  }
}

/** Writes a whole file, or on any failure leaves none. */
export async function writeMcap(
  path: string,
  topics: readonly Topic[],
  messages: AsyncIterable<RawMessage> | Iterable<RawMessage>,
  metadata?: Readonly<Record<string, string>>,
): Promise<void> {
  const writer = await McapFileWriter.create(path, topics, metadata);
  try {
    for await (const message of messages) await writer.write(message);
    await writer.finish();
  } catch (error) {
    await writer.abort();
    throw error;
  }
}
