import type { RawMessage, Topic } from '../recording';

export const MCAP_MAGIC = '\x89MCAP0\r\n';
/** An opcode and a 64-bit length come before each record's body. */
export const PREFIX_BYTES = 9;
/** A message's channel, sequence number, log time and publish time come before its data. */
export const MESSAGE_HEAD_BYTES = 22;

export const OP = {
  header: 1,
  footer: 2,
  schema: 3,
  channel: 4,
  message: 5,
  chunk: 6,
  messageIndex: 7,
  chunkIndex: 8,
  statistics: 11,
  metadata: 12,
  metadataIndex: 13,
  dataEnd: 15,
} as const;

export const sizeAt = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;

/** Reads the fields of a record's body in order. Throws past its end. */
export class Fields {
  at = 0;

  constructor(private readonly body: Buffer) {}

  #take(sizeBytes: number): number {
    this.at += sizeBytes;
    if (this.at > this.body.length) throw new Error('a record ends before its fields do');
    return this.at - sizeBytes;
  }

  uint16(): number {
    return this.body.readUInt16LE(this.#take(2));
  }

  uint32(): number {
    return this.body.readUInt32LE(this.#take(4));
  }

  /** A 64-bit offset, length or count. */
  size(): number {
    return sizeAt(this.body, this.#take(8));
  }

  time(): bigint {
    return this.body.readBigUInt64LE(this.#take(8));
  }

  string(): string {
    return this.body.toString('utf8', this.#take(this.uint32()), this.at);
  }

  entries<K, V>(readKey: () => K, readValue: () => V): [K, V][] {
    const end = this.uint32() + this.at;
    const entries: [K, V][] = [];
    while (this.at < end) entries.push([readKey(), readValue()]);
    return entries;
  }
}

/** Visits the whole records in `bytes`, and gives the offset at which they end. */
export function forEachRecord(bytes: Buffer, visit: (opcode: number, body: Buffer) => void): number {
  let at = 0;
  while (at + PREFIX_BYTES <= bytes.length && bytes[at] !== 0) {
    const end = at + PREFIX_BYTES + sizeAt(bytes, at + 1);
    if (end > bytes.length) break;
    visit(bytes[at], bytes.subarray(at + PREFIX_BYTES, end));
    at = end;
  }
  return at;
}

export const logTimeOf = (messageBody: Buffer): bigint => messageBody.readBigUInt64LE(6);

/** The schemas, channels and metadata met so far. */
export class Catalogue {
  readonly channels = new Map<number, Topic>();
  readonly metadata: Record<string, string> = {};
  readonly #schemas = new Map<number, Pick<Topic, 'type' | 'definition'>>();

  /** Other kinds of record are ignored. */
  add(opcode: number, body: Buffer): void {
    if (opcode === OP.schema) this.#addSchema(new Fields(body));
    else if (opcode === OP.channel) this.#addChannel(new Fields(body));
    else if (opcode === OP.metadata) this.#addMetadata(new Fields(body));
  }

  channelOf(messageBody: Buffer): Topic | undefined {
    return this.channels.get(messageBody.readUInt16LE(0));
  }

  /** The wanted messages among `records`, as views. Unless `mayBeCut`, the records must fill the bytes. */
  messagesIn(records: Buffer, wanted: ReadonlySet<Topic>, mayBeCut = false): RawMessage[] {
    const messages: RawMessage[] = [];
    const end = forEachRecord(records, (opcode, body) => {
      const channel = opcode === OP.message ? this.channelOf(body) : undefined;
      if (!channel || !wanted.has(channel)) return;
      messages.push({ topic: channel.name, logTimeNs: logTimeOf(body), data: body.subarray(MESSAGE_HEAD_BYTES) });
    });
    if (end < records.length && !mayBeCut) throw new Error('its records are damaged');
    return messages;
  }

  #addSchema(fields: Fields): void {
    const [id, type, encoding, text] = [fields.uint16(), fields.string(), fields.string(), fields.string()];
    // rosbag2 writes an empty schema for a type whose definition it could not find.
    const isUsable = ['ros1msg', 'ros2msg', 'ros2idl'].includes(encoding) && text.trim() !== '';
    this.#schemas.set(id, { type, ...(isUsable && { definition: { encoding, text } }) });
  }

  #addChannel(fields: Fields): void {
    const [id, schemaId, name, encoding] = [fields.uint16(), fields.uint16(), fields.string(), fields.string()];
    if (this.channels.has(id)) return;
    this.channels.set(id, { name, type: '', count: 0, encoding, ...this.#schemas.get(schemaId) });
  }

  #addMetadata(fields: Fields): void {
    fields.string(); // The record's name: all records share one set of keys here.
    const readString = (): string => fields.string();
    Object.assign(this.metadata, Object.fromEntries(fields.entries(readString, readString)));
  }
}
