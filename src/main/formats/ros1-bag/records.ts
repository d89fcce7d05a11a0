import type { RawMessage, Topic } from '../recording';

export const ROS1_MAGIC = '#ROSBAG V2.0\n';
export const OP = { message: 2, bagHeader: 3, chunk: 5, chunkInfo: 6, connection: 7 } as const;

/** The `name=value` fields that head each record, and that describe a connection. */
export class Header {
  readonly #fields = new Map<string, Buffer>();

  constructor(bytes: Buffer) {
    for (let at = 0; at < bytes.length;) {
      const end = at + 4 + bytes.readUInt32LE(at);
      const equals = bytes.indexOf(0x3d, at + 4);
      if (end > bytes.length || equals < 0 || equals >= end) throw new Error('a record header is damaged');
      this.#fields.set(bytes.toString('latin1', at + 4, equals), bytes.subarray(equals + 1, end));
      at = end;
    }
  }

  get opcode(): number {
    return this.#field('op')[0];
  }

  uint32(name: string): number {
    return this.#field(name).readUInt32LE(0);
  }

  offset(name: string): number {
    return Number(this.#field(name).readBigUInt64LE(0));
  }

  time(name: string): bigint {
    const bytes = this.#field(name);
    return BigInt(bytes.readUInt32LE(0)) * 1_000_000_000n + BigInt(bytes.readUInt32LE(4));
  }

  text(name: string): string {
    return this.#fields.get(name)?.toString('utf8') ?? '';
  }

  #field(name: string): Buffer {
    const bytes = this.#fields.get(name);
    if (!bytes) throw new Error(`a record has no "${name}"`);
    return bytes;
  }
}

/** Visits the whole records in `bytes`, and gives the offset at which they end. */
export function forEachRecord(bytes: Buffer, visit: (header: Header, data: Buffer) => void): number {
  let at = 0;
  while (at + 8 <= bytes.length) {
    const headerEnd = at + 4 + bytes.readUInt32LE(at);
    if (headerEnd === at + 4 || headerEnd + 4 > bytes.length) break;
    const end = headerEnd + 4 + bytes.readUInt32LE(headerEnd);
    if (end > bytes.length) break;
    visit(new Header(bytes.subarray(at + 4, headerEnd)), bytes.subarray(headerEnd + 4, end));
    at = end;
  }
  return at;
}

/** Channels by connection number. */
export type Connections = Map<number, Topic>;

export function addConnection(connections: Connections, header: Header, data: Buffer): void {
  if (connections.has(header.uint32('conn'))) return;
  const details = new Header(data);
  const text = details.text('message_definition');
  const topic: Topic = { name: header.text('topic'), type: details.text('type'), count: 0, encoding: 'ros1' };
  if (text.trim()) topic.definition = { encoding: 'ros1msg', text };
  connections.set(header.uint32('conn'), topic);
}

/** The wanted messages among `records`, as views. Unless `mayBeCut`, the records must fill the bytes. */
export function messagesIn(
  records: Buffer,
  connections: Connections,
  wanted: ReadonlySet<Topic>,
  mayBeCut = false,
): RawMessage[] {
  const messages: RawMessage[] = [];
  const end = forEachRecord(records, (header, data) => {
    const channel = header.opcode === OP.message ? connections.get(header.uint32('conn')) : undefined;
    if (channel && wanted.has(channel)) messages.push({ topic: channel.name, logTimeNs: header.time('time'), data });
  });
  if (end < records.length && !mayBeCut) throw new Error('its records are damaged');
  return messages;
}
