import { decompress, salvage } from '../bags/compression';
import { checkRecordSize, cutOffWarning, locatedRead, Tally, type Block, type Container } from '../bags/container';
import type { Allocate, InputFile } from '../files';
import { addConnection, forEachRecord, Header, messagesIn, OP, ROS1_MAGIC, type Connections } from './records';

/** The headers of records outside chunks are a few short fields and, at most, a topic name. */
const HEADER_BYTES = 4096;

interface Located {
  header: Header;
  dataStart: number;
  dataBytes: number;
}

async function recordAt(file: InputFile, position: number): Promise<Located> {
  const bytes = await file.read(position, HEADER_BYTES);
  const headerEnd = bytes.length < 4 ? Infinity : 4 + bytes.readUInt32LE(0);
  if (headerEnd + 4 > bytes.length) throw new Error('a record header is damaged');
  const header = new Header(bytes.subarray(4, headerEnd));
  return { header, dataStart: position + headerEnd + 4, dataBytes: bytes.readUInt32LE(headerEnd) };
}

/** The recorder fills in a chunk's sizes only when it closes the chunk. */
const isUnfinished = (file: InputFile, chunk: Located): boolean =>
  chunk.dataBytes === 0 || chunk.dataStart + chunk.dataBytes > file.size;

async function chunkRecords(file: InputFile, chunk: Located, allocate?: Allocate): Promise<Buffer> {
  const [compression, sizeBytes] = [chunk.header.text('compression'), chunk.header.uint32('size')];
  if (isUnfinished(file, chunk)) {
    const rest = await file.read(chunk.dataStart, checkRecordSize(file.size - chunk.dataStart), allocate);
    return salvage(compression, rest, sizeBytes || undefined);
  }
  return decompress(
    compression,
    await file.read(chunk.dataStart, checkRecordSize(chunk.dataBytes), allocate),
    sizeBytes,
  );
}

function chunkReader(file: InputFile, connections: Connections, position: number): Block['read'] {
  return locatedRead(file, position, async (wanted, allocate) => {
    const chunk = await recordAt(file, position);
    return messagesIn(await chunkRecords(file, chunk, allocate), connections, wanted, isUnfinished(file, chunk));
  });
}

/** Opens a bag by the index at its end. Undefined where that is missing or incomplete. */
async function readIndex(file: InputFile): Promise<Container | undefined> {
  const { header: bag } = await recordAt(file, ROS1_MAGIC.length);
  const indexStart = bag.offset('index_pos');
  if (indexStart === 0 || indexStart > file.size) return undefined;
  const connections: Connections = new Map();
  const infos: { header: Header; counts: Buffer }[] = [];
  forEachRecord(await file.read(indexStart, checkRecordSize(file.size - indexStart)), (header, data) => {
    if (header.opcode === OP.connection) addConnection(connections, header, data);
    else if (header.opcode === OP.chunkInfo) infos.push({ header, counts: data });
  });
  if (infos.length < bag.uint32('chunk_count') || connections.size < bag.uint32('conn_count')) return undefined;
  const blocks = infos.map(({ header, counts }, i): Block => {
    const channels = Array.from({ length: counts.length >> 3 }, (_, entry) => {
      const channel = connections.get(counts.readUInt32LE(8 * entry));
      if (!channel) throw new Error('the index names an unknown connection');
      channel.count += counts.readUInt32LE(8 * entry + 4);
      return channel;
    });
    const position = header.offset('chunk_pos');
    // The index gives no size once decompressed, so the stored size stands in.
    const sizeBytes = Math.abs((infos[i + 1]?.header.offset('chunk_pos') ?? indexStart) - position);
    const [startNs, endNs] = [header.time('start_time'), header.time('end_time')];
    return { startNs, endNs, channels, sizeBytes, read: chunkReader(file, connections, position) };
  });
  return {
    channels: [...connections.values()],
    blocks: blocks.filter((b) => b.channels?.length),
    warnings: [],
    metadata: {},
  };
}

async function scanChunk(
  file: InputFile,
  connections: Connections,
  position: number,
  chunk: Located,
): Promise<Block[]> {
  const records = await chunkRecords(file, chunk);
  const tally = new Tally();
  forEachRecord(records, (header, data) => {
    if (header.opcode === OP.connection) addConnection(connections, header, data);
    const channel = header.opcode === OP.message ? connections.get(header.uint32('conn')) : undefined;
    if (channel) tally.add(channel, header.time('time'));
  });
  return tally.isEmpty
    ? []
    : [{ ...tally.take(), sizeBytes: records.length, read: chunkReader(file, connections, position) }];
}

/** Builds the index that the recorder never wrote. */
async function scanBag(file: InputFile): Promise<Container> {
  const connections: Connections = new Map();
  const blocks: Block[] = [];
  try {
    for (let position = ROS1_MAGIC.length; position < file.size;) {
      const record = await recordAt(file, position);
      if (record.header.opcode === OP.chunk) {
        blocks.push(...(await scanChunk(file, connections, position, record)));
        if (isUnfinished(file, record)) break;
      }
      position = record.dataStart + record.dataBytes;
    }
  } catch {
    // Everything before the damage is kept, and the warning below reports it.
  }
  const channels = [...connections.values()];
  return { channels, blocks, warnings: [cutOffWarning(file.name, channels)], metadata: {} };
}

/** The rosbag library needs the index, which is what a bag that was cut off lacks; hence our own reader. */
export async function readRos1Bag(file: InputFile): Promise<Container> {
  const bag = await recordAt(file, ROS1_MAGIC.length).catch(() => undefined);
  if (bag?.header.text('encryptor').match(/aes/i)) throw new Error('is encrypted; run "rosbag decrypt" on it first');
  return (await readIndex(file).catch(() => undefined)) ?? scanBag(file);
}
