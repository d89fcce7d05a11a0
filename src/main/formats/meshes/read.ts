import { extname } from 'node:path';
import { fileError, readWholeFile } from '../files';
import { decodeAnyText, decodeText, parseDecimal, quoted } from '../text';
import { parseDae } from './dae';

const LIMIT_MB = 128;
const STL_HEADER_BYTES = 84;
const STL_FACET_BYTES = 50;

function coordinates(words: readonly string[]): number[] {
  const values = words.slice(0, 3).map(parseDecimal);
  if (values.length < 3 || values.includes(undefined)) throw new Error(`has the vertex ${quoted(words.join(' '))}`);
  return values as number[];
}

function parseStl(bytes: Buffer): Float32Array {
  const count = bytes.length >= STL_HEADER_BYTES ? bytes.readUInt32LE(80) : Infinity;
  // Binary files often begin with "solid" too, so the length decides.
  if (STL_HEADER_BYTES + count * STL_FACET_BYTES <= bytes.length && count > 0) {
    const triangles = new Float32Array(9 * count);
    for (let facet = 0, i = 0; facet < count; facet++) {
      const corners = STL_HEADER_BYTES + facet * STL_FACET_BYTES + 12;
      for (let offset = 0; offset < 36; offset += 4) triangles[i++] = bytes.readFloatLE(corners + offset);
    }
    return triangles;
  }
  const text = decodeAnyText(bytes);
  const values = [...text.matchAll(/\bvertex\s+(\S+)\s+(\S+)\s+(\S+)/gi)].flatMap((match) =>
    coordinates(match.slice(1)),
  );
  if (values.length % 9 !== 0 || !/endsolid/i.test(text)) throw new Error('is cut short, or is not an STL file');
  return Float32Array.from(values);
}

function parseObj(text: string): Float32Array {
  const vertices: number[][] = [];
  const values: number[] = [];
  for (const line of text.replaceAll('\\\n', ' ').split('\n')) {
    const [keyword, ...words] = line.replace(/#.*/, '').trim().toLowerCase().split(/\s+/);
    if (keyword === 'v') vertices.push(coordinates(words));
    if (keyword !== 'f') continue;
    const corners = words.map((word) => {
      const index = parseInt(word);
      const vertex = vertices[index < 0 ? vertices.length + index : index - 1] as number[] | undefined;
      if (!vertex) throw new Error(`has a face with the missing vertex ${quoted(word)}`);
      return vertex;
    });
    for (let i = 2; i < corners.length; i++) values.push(...corners[0], ...corners[i - 1], ...corners[i]);
  }
  return Float32Array.from(values);
}

function parseMesh(bytes: Buffer, path: string): Float32Array {
  const extension = extname(path).toLowerCase();
  if (extension === '.stl' || extension === '.stlb') return parseStl(bytes);
  if (extension === '.obj') return parseObj(decodeText(bytes, path));
  if (extension === '.dae') return parseDae(decodeText(bytes, path));
  throw new Error('is not an STL, DAE or OBJ mesh');
}

/** Nine numbers for each triangle. */
export async function readMesh(path: string): Promise<Float32Array> {
  const bytes = await readWholeFile(path, LIMIT_MB);
  try {
    const triangles = parseMesh(bytes, path);
    if (triangles.length === 0) throw new Error('has no triangles');
    if (!triangles.every(Number.isFinite)) throw new Error('has a vertex that is not a number');
    return triangles;
  } catch (error) {
    throw fileError(path, error);
  }
}
