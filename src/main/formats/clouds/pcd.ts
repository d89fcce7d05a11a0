import { quoted } from '../text';
import { checkHolds, Lines, parseCount, readTextPoints } from './ascii';
import { decompressLzf, LZF_MAX_RATIO } from './lzf';
import { isScalarType, SCALARS, type ScalarType } from './scalars';
import { checkHasAxes, type PointTable, type StoredCloud } from './table';

interface PcdField {
  name: string;
  type: ScalarType;
  count: number;
}

const MAX_HEADER_LINES = 1000;
const MAX_UNPACKED_BYTES = 2e9;
const KINDS: Record<string, string> = { F: 'float', I: 'int', U: 'uint' };

const bytesOf = (field: PcdField): number => SCALARS[field.type].sizeBytes * field.count;
const strideOf = (fields: PcdField[]): number => fields.reduce((sum, field) => sum + bytesOf(field), 0);

function readHeader(lines: Lines): Map<string, string[]> {
  const header = new Map<string, string[]>();
  while (!header.has('DATA')) {
    const line = lines.next();
    if (line === undefined || lines.number > MAX_HEADER_LINES) throw new Error('its PCD header has no DATA line');
    const [key, ...words] = line.replace(/#.*/, '').trim().split(/\s+/);
    header.set(key.toUpperCase(), words);
  }
  return header;
}

function fieldsOf(header: Map<string, string[]>): PcdField[] {
  const names = header.get('FIELDS') ?? header.get('COLUMNS') ?? [];
  checkHasAxes(names);
  const [sizes, kinds, counts] = [
    ['SIZE', '4'],
    ['TYPE', 'F'],
    ['COUNT', '1'],
  ].map(([key, fallback]) => {
    const words = header.get(key) ?? names.map(() => fallback);
    if (words.length !== names.length)
      throw new Error(`its header has ${names.length} FIELDS but ${words.length} ${key}`);
    return words;
  });
  const fields = names.map((name, i) => {
    const type = `${KINDS[kinds[i].toUpperCase()]}${8 * Number(sizes[i])}`;
    if (!isScalarType(type)) throw new Error(`the field ${quoted(name)} has the unknown type ${kinds[i]}${sizes[i]}`);
    return { name, type, count: parseCount(counts[i], 'COUNT') };
  });
  return fields.filter((field) => field.count > 0);
}

function pointCountOf(header: Map<string, string[]>): number {
  const read = (key: string): number => parseCount(header.get(key)?.[0], key);
  return header.has('POINTS') ? read('POINTS') : read('WIDTH') * (header.has('HEIGHT') ? read('HEIGHT') : 1);
}

function binaryTable(bytes: Uint8Array, fields: PcdField[], count: number): PointTable {
  let strideBytes = 0;
  const placed = fields.map((field) => {
    const offset = strideBytes;
    strideBytes += bytesOf(field);
    return { name: field.name, type: field.type, offset };
  });
  checkHolds(count, count * strideBytes, bytes.length);
  return { bytes: bytes.subarray(0, count * strideBytes), count, strideBytes, littleEndian: true, fields: placed };
}

/** Compressed data is stored field by field, not point by point. */
function compressedTable(data: Buffer, declared: PcdField[], count: number): PointTable {
  if (count === 0) return binaryTable(data, declared, 0);
  checkHolds(count, 8, data.length);
  const [packedBytes, sizeBytes] = [data.readUInt32LE(0), data.readUInt32LE(4)];
  checkHolds(count, 8 + Math.max(packedBytes, sizeBytes / LZF_MAX_RATIO), data.length);
  if (sizeBytes > MAX_UNPACKED_BYTES) throw new Error('unpacks to more than the limit of 2000 MB');
  // Some writers declare padding but leave it out of the data.
  const fields = [declared, declared.filter(({ name }) => name !== '_')].find((f) => count * strideOf(f) === sizeBytes);
  if (!fields) throw new Error(`its data unpacks to ${sizeBytes} bytes, which does not fit its ${count} points`);
  const columns = decompressLzf(data.subarray(8, 8 + packedBytes), sizeBytes);
  const table = binaryTable(new Uint8Array(sizeBytes), fields, count);
  const { bytes, strideBytes } = table;
  table.fields.forEach(({ offset }, i) => {
    const width = bytesOf(fields[i]);
    for (let from = offset * count, to = offset; to < sizeBytes; from += width, to += strideBytes) {
      for (let byte = 0; byte < width; byte++) bytes[to + byte] = columns[from + byte];
    }
  });
  return table;
}

/** VIEWPOINT is not applied, as in PCL. */
export function parsePcd(bytes: Buffer): StoredCloud {
  const lines = new Lines(bytes);
  const header = readHeader(lines);
  const [fields, count] = [fieldsOf(header), pointCountOf(header)];
  const names = fields.map((field) => field.name);
  checkHasAxes(names);
  const encoding = header.get('DATA')?.[0]?.toLowerCase() ?? '';
  if (encoding === 'binary') return { names, table: binaryTable(bytes.subarray(lines.at), fields, count) };
  if (encoding === 'binary_compressed')
    return { names, table: compressedTable(bytes.subarray(lines.at), fields, count) };
  if (encoding !== 'ascii') throw new Error(`its DATA is ${quoted(encoding)}, not ascii, binary or binary_compressed`);
  return { names, table: readTextPoints(lines, fields, count) };
}
