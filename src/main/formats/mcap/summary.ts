import { crc32 } from 'node:zlib';
import { checkRecordSize, locatedRead, type Block, type Container } from '../bags/container';
import { startsWith, type InputFile } from '../files';
import type { Topic } from '../recording';
import { chunkRecords, parseChunk, PLAIN_CHUNK_HEAD_BYTES } from './chunk';
import { Catalogue, Fields, forEachRecord, MCAP_MAGIC, OP, PREFIX_BYTES, sizeAt } from './records';

const FOOTER_BYTES = PREFIX_BYTES + 20 + MCAP_MAGIC.length;
/** Below this size, reading a whole chunk is quicker than looking up its messages first. */
const LOOK_UP_BYTES = 1 << 18;

interface ChunkIndex {
  startNs: bigint;
  endNs: bigint;
  position: number;
  lengthBytes: number;
  channelIds: number[];
  messageIndexBytes: number;
  compression: string;
  recordBytes: number;
}

function parseChunkIndex(fields: Fields): ChunkIndex {
  const [startNs, endNs, position, lengthBytes] = [fields.time(), fields.time(), fields.size(), fields.size()];
  const channelIds = fields
    .entries(
      () => fields.uint16(),
      () => fields.size(),
    )
    .map(([id]) => id);
  const [messageIndexBytes, compression, , recordBytes] = [
    fields.size(),
    fields.string(),
    fields.size(),
    fields.size(),
  ];
  return { startNs, endNs, position, lengthBytes, channelIds, messageIndexBytes, compression, recordBytes };
}

/** The part of a chunk's records that holds the wanted messages, so that /tf is read without the clouds around it. */
async function wantedSpan(
  file: InputFile,
  index: ChunkIndex,
  isWanted: (id: number) => boolean,
): Promise<[number, number]> {
  const bytes = await file.read(index.position + index.lengthBytes, checkRecordSize(index.messageIndexBytes));
  let [first, last] = [Infinity, -1];
  const others: number[] = [];
  forEachRecord(bytes, (opcode, body) => {
    if (opcode !== OP.messageIndex) return;
    const wanted = isWanted(body.readUInt16LE(0));
    // Each entry is a log time and an offset.
    for (let at = 6; at + 16 <= 6 + body.readUInt32LE(2); at += 16) {
      const offset = sizeAt(body, at + 8);
      if (wanted) [first, last] = [Math.min(first, offset), Math.max(last, offset)];
      else others.push(offset);
    }
  });
  if (last < 0) return [0, index.recordBytes];
  return [first, others.reduce((end, offset) => (offset > last ? Math.min(end, offset) : end), index.recordBytes)];
}

function chunkBlock(file: InputFile, catalogue: Catalogue, index: ChunkIndex): Block {
  const { startNs, endNs, position, lengthBytes, recordBytes } = index;
  const channels = index.channelIds.flatMap((id) => catalogue.channels.get(id) ?? []);
  const canLookUp = index.compression === '' && recordBytes > LOOK_UP_BYTES;
  const read: Block['read'] = async (wanted, allocate) => {
    if (canLookUp && channels.some((channel) => !wanted.has(channel))) {
      const [from, to] = await wantedSpan(file, index, (id) => wanted.has(catalogue.channels.get(id) as Topic));
      const start = position + PREFIX_BYTES + PLAIN_CHUNK_HEAD_BYTES + from;
      return catalogue.messagesIn(await file.read(start, checkRecordSize(to - from), allocate), wanted);
    }
    const record = await file.read(position, checkRecordSize(lengthBytes), allocate);
    const chunk = parseChunk(record.subarray(PREFIX_BYTES));
    if (record[0] !== OP.chunk || chunk.isCut) throw new Error('the chunk is damaged');
    return catalogue.messagesIn(await chunkRecords(chunk), wanted);
  };
  return {
    startNs,
    endNs,
    channels: channels.length > 0 ? channels : undefined,
    sizeBytes: recordBytes,
    read: locatedRead(file, position, read),
  };
}

/** Sets each channel's count, and tells whether the channels account for every message. */
function applyStatistics(fields: Fields, catalogue: Catalogue): boolean {
  let unaccounted = fields.size();
  fields.at += 34; // Counts of other records, and the time span.
  for (const [id, count] of fields.entries(
    () => fields.uint16(),
    () => fields.size(),
  )) {
    const channel = catalogue.channels.get(id);
    if (!channel) continue;
    channel.count = count;
    unaccounted -= count;
  }
  return unaccounted === 0;
}

async function readSummaryBytes(file: InputFile): Promise<Buffer | undefined> {
  const footerStart = file.size - FOOTER_BYTES;
  if (footerStart < 0) return undefined;
  const footer = await file.read(footerStart, FOOTER_BYTES);
  if (footer[0] !== OP.footer || !startsWith(footer.subarray(-MCAP_MAGIC.length), MCAP_MAGIC)) return undefined;
  const [start, crc] = [sizeAt(footer, PREFIX_BYTES), footer.readUInt32LE(PREFIX_BYTES + 16)];
  if (start === 0 || start >= footerStart) return undefined;
  const summary = await file.read(start, checkRecordSize(footerStart - start));
  return crc === 0 || crc32(footer.subarray(0, PREFIX_BYTES + 16), crc32(summary)) === crc ? summary : undefined;
}

/** Opens a file by its summary alone. Undefined where that is missing or does not say enough. */
export async function readSummary(file: InputFile): Promise<Container | undefined> {
  const summary = await readSummaryBytes(file);
  if (!summary) return undefined;
  const bodies: Record<number, Buffer[]> = {};
  forEachRecord(summary, (opcode, body) => (bodies[opcode] ??= []).push(body));
  const catalogue = new Catalogue();
  for (const opcode of [OP.schema, OP.channel]) bodies[opcode]?.forEach((body) => catalogue.add(opcode, body));
  const [statistics] = bodies[OP.statistics] ?? [];
  if (!statistics || !bodies[OP.chunkIndex] || !bodies[OP.schema]) return undefined;
  const metadataIndexes = bodies[OP.metadataIndex] ?? [];
  const metadataCount = statistics.readUInt32LE(18);
  if (!applyStatistics(new Fields(statistics), catalogue) || metadataIndexes.length < metadataCount) return undefined;
  for (const index of metadataIndexes) {
    const record = await file.read(sizeAt(index, 0), checkRecordSize(sizeAt(index, 8)));
    catalogue.add(record[0], record.subarray(PREFIX_BYTES));
  }
  const blocks = bodies[OP.chunkIndex]
    .map((body) => parseChunkIndex(new Fields(body)))
    // A chunk that holds only schemas and channels has no times.
    .filter((index) => index.endNs > 0n || index.channelIds.length > 0 || statistics.readBigUInt64LE(26) === 0n)
    .map((index) => chunkBlock(file, catalogue, index));
  return { channels: [...catalogue.channels.values()], blocks, warnings: [], metadata: catalogue.metadata };
}
