import { quoted } from '../text';
import { checkHolds, Lines, parseCount, readTextPoints, type TextField } from './ascii';
import { isScalarType, SCALARS, type ScalarType } from './scalars';
import { checkHasAxes, type PointTable, type StoredCloud } from './table';

interface Property {
  name: string;
  type: ScalarType;
  /** The type of a list's length. */
  lengthType?: ScalarType;
}

interface Element {
  name: string;
  count: number;
  properties: Property[];
}

const MAX_HEADER_LINES = 10_000;
const OLD_TYPE_NAMES = new Map(
  Object.entries({
    char: 'int8',
    uchar: 'uint8',
    short: 'int16',
    ushort: 'uint16',
    int: 'int32',
    uint: 'uint32',
    float: 'float32',
    double: 'float64',
  }),
);

function typeOf(word = ''): ScalarType {
  const type = OLD_TYPE_NAMES.get(word.toLowerCase()) ?? word.toLowerCase();
  if (!isScalarType(type)) throw new Error(`a property has the unknown type ${quoted(word)}`);
  return type;
}

function propertyOf(words: string[]): Property {
  if (words[0]?.toLowerCase() !== 'list') return { type: typeOf(words[0]), name: words.slice(1).join(' ') };
  return { lengthType: typeOf(words[1]), type: typeOf(words[2]), name: words.slice(3).join(' ') };
}

function readHeader(lines: Lines): { format: string; elements: Element[] } {
  let format = '';
  const elements: Element[] = [];
  for (let line = lines.next(); line !== undefined && lines.number <= MAX_HEADER_LINES; line = lines.next()) {
    const [keyword, ...words] = line.split(/\s+/);
    const [key, first = ''] = [keyword.toLowerCase(), words[0]?.toLowerCase()];
    if (key === 'end_header') return { format, elements };
    if (key === 'format') format = first;
    if (key === 'element')
      elements.push({ name: first, count: parseCount(words[1], `${first} count`), properties: [] });
    if (key === 'property') elements.at(-1)?.properties.push(propertyOf(words));
  }
  throw new Error('its PLY header has no end_header line');
}

/** An element's single values as a table, and the number of bytes that the element takes with its lists. */
function readBinaryElement(bytes: Buffer, { count, properties }: Element, littleEndian: boolean): [PointTable, number] {
  let strideBytes = 0;
  const fields = properties
    .filter((property) => !property.lengthType)
    .map(({ name, type }) => {
      const offset = strideBytes;
      strideBytes += SCALARS[type].sizeBytes;
      return { name, type, offset };
    });
  checkHolds(count, count * (strideBytes + properties.length - fields.length), bytes.length);
  const table = { bytes: bytes.subarray(0, count * strideBytes), count, strideBytes, littleEndian, fields };
  if (fields.length === properties.length) return [table, count * strideBytes];

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const packed = Buffer.alloc(count * strideBytes);
  let [from, to] = [0, 0];
  for (let row = 0; row < count; row++) {
    for (const { type, lengthType } of properties) {
      const { sizeBytes, read } = SCALARS[lengthType ?? type];
      checkHolds(count, from + sizeBytes, bytes.length);
      if (lengthType) from += (read(view, from, littleEndian) >>> 0) * SCALARS[type].sizeBytes;
      else to += bytes.copy(packed, to, from, from + sizeBytes);
      from += sizeBytes;
    }
  }
  return [{ ...table, bytes: packed }, from];
}

/** Reads the vertices. Faces and other elements are skipped, wherever they stand. */
export function parsePly(bytes: Buffer): StoredCloud {
  const lines = new Lines(bytes);
  const { format, elements } = readHeader(lines);
  const vertices = elements.find((element) => element.name === 'vertex');
  if (!vertices) throw new Error('has no vertex element');
  const earlier = elements.slice(0, elements.indexOf(vertices)).filter(({ properties }) => properties.length > 0);
  checkHasAxes(vertices.properties.filter((property) => !property.lengthType).map((property) => property.name));
  const names = vertices.properties.map((property) => property.name);
  if (format === 'ascii') {
    for (const { count } of earlier) for (let row = 0; row < count && lines.remaining > 0; row++) lines.next();
    const fields = vertices.properties.map(({ name, lengthType }): TextField => ({
      name,
      count: lengthType ? 'list' : 1,
    }));
    return { names, table: readTextPoints(lines, fields, vertices.count) };
  }
  if (!/^binary_(little|big)_endian$/.test(format)) throw new Error(`has the unknown PLY format ${quoted(format)}`);
  const littleEndian = format.includes('little');
  let at = lines.at;
  for (const element of earlier) at += readBinaryElement(bytes.subarray(at), element, littleEndian)[1];
  return { names, table: readBinaryElement(bytes.subarray(at), vertices, littleEndian)[0] };
}
