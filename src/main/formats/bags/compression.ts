import type Bzip2 from '@foxglove/wasm-bz2';
import type * as Fzstd from 'fzstd';
import { asBuffer, startsWith } from '../files';
import { loadPackage } from '../load-package';
import { checkRecordSize, MAX_RECORD_BYTES } from './container';
import { salvageLz4 } from './lz4-salvage';

type Decompress = (bytes: Uint8Array, sizeBytes: number) => Uint8Array;

/** These libraries keep one instance, which damaged data can spoil for good. */
function loadAfresh(name: string): unknown {
  Reflect.deleteProperty(loadPackage.cache, loadPackage.resolve(name));
  return loadPackage(name);
}

const LOADERS: Record<string, () => Promise<Decompress>> = {
  async zstd() {
    const zstd = loadAfresh('@foxglove/wasm-zstd') as { isLoaded: Promise<void>; decompress: Decompress };
    await zstd.isLoaded;
    return zstd.decompress;
  },
  async lz4() {
    const lz4 = loadAfresh('@foxglove/wasm-lz4') as Decompress & { isLoaded: Promise<void> };
    await lz4.isLoaded;
    return lz4;
  },
  async bz2() {
    const bzip2 = await (loadPackage('@foxglove/wasm-bz2') as typeof Bzip2).init();
    return (bytes, sizeBytes) => bzip2.decompress(bytes, sizeBytes);
  },
};

const loaded = new Map<string, Promise<Decompress>>();

export const isUncompressed = (method: string): boolean => method === '' || method === 'none';
export const isKnownCompression = (method: string): boolean => isUncompressed(method) || Object.hasOwn(LOADERS, method);
export const isZstd = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x28 && startsWith(asBuffer(bytes), '\x28\xb5\x2f\xfd');

function loadDecompressor(method: string): Promise<Decompress> {
  const promise = loaded.get(method) ?? LOADERS[method]();
  loaded.set(method, promise);
  return promise;
}

export async function decompress(method: string, bytes: Buffer, sizeBytes: number): Promise<Buffer> {
  if (isUncompressed(method)) return bytes;
  if (!isKnownCompression(method)) throw new Error(`its compression "${method}" is not supported`);
  checkRecordSize(sizeBytes);
  if (sizeBytes === 0) return Buffer.alloc(0);
  const run = await loadDecompressor(method);
  try {
    const output = run(bytes, sizeBytes);
    if (output.length === sizeBytes) return asBuffer(output);
  } catch {
    // The libraries' messages add nothing to ours.
  }
  loaded.delete(method);
  throw new Error(`its ${method} data is damaged`);
}

/** Slower than `decompress`, but takes its input piece by piece and needs no size. */
export function createZstdStream(onData: (bytes: Uint8Array) => void): Fzstd.Decompress {
  return new (loadPackage('fzstd') as typeof Fzstd).Decompress(onData);
}

function streamZstd(bytes: Buffer, maxBytes: number, isWhole: boolean): Buffer {
  const pieces: Buffer[] = [];
  let sizeBytes = 0;
  try {
    createZstdStream((piece) => {
      sizeBytes += piece.length;
      if (sizeBytes > maxBytes) throw new Error('too long');
      pieces.push(Buffer.from(piece));
    }).push(bytes, isWhole);
  } catch {
    if (isWhole) throw new Error('its zstd data is damaged');
  }
  return Buffer.concat(pieces);
}

/** As much as can be had from a chunk that was cut off. bz2 gives nothing until a block of 900 kB is whole. */
export function salvage(method: string, bytes: Buffer, maxBytes = MAX_RECORD_BYTES): Buffer {
  if (isUncompressed(method)) return bytes;
  const limit = Math.min(maxBytes, MAX_RECORD_BYTES);
  if (method === 'lz4') return salvageLz4(bytes, limit);
  return method === 'zstd' ? streamZstd(bytes, limit, false) : Buffer.alloc(0);
}

/** The size that a zstd frame's header declares, if it does (RFC 8878, 3.1.1.1). */
function zstdContentSize(frame: Buffer): number | undefined {
  const descriptor = frame[4];
  const singleSegment = (descriptor >> 5) & 1;
  const at = 6 - singleSegment + [0, 1, 2, 4][descriptor & 3];
  const width = [singleSegment, 2, 4, 8][descriptor >> 6];
  if (!width || at + width > frame.length) return undefined;
  return frame.readUIntLE(at, Math.min(width, 6)) + (width === 2 ? 256 : 0);
}

/** A message that rosbag2 compressed on its own. */
export async function decompressZstdFrame(frame: Buffer): Promise<Buffer> {
  const sizeBytes = zstdContentSize(frame);
  return sizeBytes === undefined ? streamZstd(frame, MAX_RECORD_BYTES, true) : decompress('zstd', frame, sizeBytes);
}
