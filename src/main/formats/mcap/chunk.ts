import { crc32 } from 'node:zlib';
import { decompress, isKnownCompression, isUncompressed, salvage } from '../bags/compression';
import { Fields } from './records';

export interface Chunk {
  compression: string;
  sizeBytes: number;
  crc: number;
  stored: Buffer;
  isCut: boolean;
}

/** Where an uncompressed chunk's records start in its body. */
export const PLAIN_CHUNK_HEAD_BYTES = 40;

export function parseChunk(body: Buffer): Chunk {
  const fields = new Fields(body);
  fields.at = 16; // The time span, which an index or a scan gives too.
  const [sizeBytes, crc, compression, storedBytes] = [fields.size(), fields.uint32(), fields.string(), fields.size()];
  const stored = body.subarray(fields.at, fields.at + storedBytes);
  return { compression, sizeBytes, crc, stored, isCut: stored.length < storedBytes };
}

/** The checksum of an uncompressed chunk is not verified: that would take about as long again as reading it. */
export async function chunkRecords({ compression, sizeBytes, crc, stored, isCut }: Chunk): Promise<Buffer> {
  if (isCut && isKnownCompression(compression)) return salvage(compression, stored, sizeBytes);
  const records = await decompress(compression, stored, sizeBytes);
  if (crc !== 0 && !isUncompressed(compression) && crc32(records) !== crc) throw new Error('its checksum is wrong');
  return records;
}
