import { promisify } from 'node:util';
import { crc32, inflateRaw, inflateRawSync } from 'node:zlib';
import yauzl from 'yauzl';
import { isScalarType, SCALARS } from '../clouds/scalars';
import { startsWith, withFile, type Allocate } from '../files';

const LIMIT_MB = 500;
const [STORED, DEFLATED] = [0, 8];
const TYPE_NAMES: Record<string, string> = { f: 'float', i: 'int', u: 'uint' };

/** The array `points`, or the only one. */
async function memberOf(archive: Buffer): Promise<{ entry: yauzl.Entry; packed: Buffer }> {
  const zip = await yauzl.fromBufferPromise(archive, { decodeStrings: false }).catch(() => {
    throw new Error('is not an npz archive, or is cut off');
  });
  for await (const entry of zip.eachEntry()) {
    if (zip.entryCount > 1 && entry.fileNameRaw.toString().toLowerCase() !== 'points.npy') continue;
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    return { entry, packed: archive.subarray(fileDataStart, fileDataStart + entry.compressedSize) };
  }
  throw new Error('holds no array named points');
}

/** In one piece, since a stream would hand a sweep's 500 MB over in 30,000 chunks and copy them again. */
async function unpack(entry: yauzl.Entry, packed: Buffer, inBackground: boolean): Promise<Buffer> {
  const { compressionMethod: method, uncompressedSize: sizeBytes } = entry;
  if (method === STORED) return Buffer.from(packed);
  if (method !== DEFLATED) throw new Error('is compressed in a way that NumPy does not use');
  if (sizeBytes > LIMIT_MB * 1e6) throw new Error(`unpacks to more than the limit of ${LIMIT_MB} MB`);
  const options = { chunkSize: sizeBytes + 64, maxOutputLength: sizeBytes + 64 };
  return inBackground ? promisify(inflateRaw)(packed, options) : inflateRawSync(packed, options);
}

/** The usual case, several times faster than reading number by number. */
function interleave(values: Float64Array, rowStep: number, columnStep: number, xyz: Float32Array): void {
  for (let i = 0, at = 0; i < xyz.length; i += 3, at += rowStep) {
    xyz[i] = values[at];
    xyz[i + 1] = values[at + columnStep];
    xyz[i + 2] = values[at + 2 * columnStep];
  }
}

/** The header is a Python literal. It is matched, never evaluated, and pickled objects are refused. */
function xyzOfNpy(npy: Buffer, allocate: Allocate): Float32Array {
  if (!startsWith(npy, '\x93NUMPY')) throw new Error('holds no NumPy array');
  const dataAt = npy[6] === 1 ? 10 + npy.readUInt16LE(8) : 12 + npy.readUInt32LE(8);
  const header = npy.toString('latin1', 10, Math.min(dataAt, 10_000));
  const [, order, kind, size] = /'descr':\s*'([<>=|])([fiu])(\d)'/.exec(header) ?? [];
  const type = `${TYPE_NAMES[kind]}${8 * Number(size)}`;
  if (!isScalarType(type)) throw new Error('its array does not hold plain numbers');
  if (/'shape':\s*\(0\b/.test(header)) return new Float32Array();
  const [count, columns] = /'shape':\s*\((\d+)L?,\s*(\d+)L?,?\s*\)/.exec(header)?.slice(1).map(Number) ?? [0, 0];
  if (columns < 3) throw new Error('its array does not have the shape (N, 3) or (N, 4)');
  const { sizeBytes, read } = SCALARS[type];
  if (dataAt + count * columns * sizeBytes > npy.length) throw new Error('its array is cut off');
  const [rowStep, columnStep] = (/'fortran_order':\s*True/.test(header) ? [1, count] : [columns, 1]).map(
    (step) => step * sizeBytes,
  );
  const room = allocate(12 * count);
  const [view, xyz, littleEndian] = [
    new DataView(npy.buffer, npy.byteOffset + dataAt),
    new Float32Array(room.buffer, room.byteOffset, 3 * count),
    order !== '>',
  ];
  if (type === 'float64' && littleEndian && view.byteOffset % 8 === 0) {
    interleave(new Float64Array(npy.buffer, view.byteOffset, count * columns), rowStep / 8, columnStep / 8, xyz);
    return xyz;
  }
  for (let axis = 0; axis < 3; axis++) {
    for (let i = axis, at = axis * columnStep; i < xyz.length; i += 3, at += rowStep)
      xyz[i] = read(view, at, littleEndian);
  }
  return xyz;
}

/** Reads NumPy archives one after another into the same memory, since fresh megabytes keep the collector busy. */
export class NpzReader {
  #memory = Buffer.alloc(0);

  constructor(private readonly inBackground = false) {}

  /** x, y, z of the array `points`, or of the only array. They last until the next call. */
  points(path: string): Promise<Float32Array> {
    return withFile(path, async (file) => {
      if (file.size > LIMIT_MB * 1e6) throw new Error(`is larger than the limit of ${LIMIT_MB} MB`);
      try {
        const { entry, packed } = await memberOf(await file.read(0, file.size, this.#allocate));
        const npy = await unpack(entry, packed, this.inBackground);
        if (crc32(npy) !== entry.crc32) throw new Error('is damaged');
        return xyzOfNpy(npy, this.#allocate);
      } catch (error) {
        throw error instanceof RangeError || (error instanceof Error && 'errno' in error)
          ? new Error('is damaged')
          : error;
      }
    });
  }

  readonly #allocate: Allocate = (sizeBytes) => {
    if (sizeBytes > this.#memory.length) this.#memory = Buffer.allocUnsafeSlow(Math.ceil(1.1 * sizeBytes));
    return this.#memory.subarray(0, sizeBytes);
  };
}
