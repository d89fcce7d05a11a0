import { inflateSync } from 'node:zlib';
import { decode as decodePng } from 'fast-png';
import type * as Jpeg from 'jpeg-js';
import { InputError } from '../../../shared/errors';
import type { GreyImage } from '../../../shared/image';
import { causeOf, asBuffer, readWholeFile, startsWith } from '../files';
import { loadPackage } from '../load-package';
import { checkSize, greyImage, luma, MOST_MEGAPIXELS } from './grey';

const FILE_LIMIT_MB = 256;

/** Exif's orientation is ignored: a lens belongs to the sensor's rows and columns, however the camera was held. */
function jpeg(bytes: Buffer): GreyImage {
  const options = { formatAsRGBA: false, maxResolutionInMP: MOST_MEGAPIXELS, maxMemoryUsageInMB: 2048 };
  const { width, height, data } = (loadPackage('jpeg-js') as typeof Jpeg).decode(bytes, {
    ...options,
    useTArray: true,
  });
  checkSize(width, height);
  return greyImage(width, height, (x, y) => {
    const at = 3 * (y * width + x);
    return luma(data[at], data[at + 1], data[at + 2]);
  });
}

/** The library unpacks whatever a file holds, so it gets only the chunks that make pixels, once their size is known. */
function checkedPng(bytes: Buffer): Buffer {
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  checkSize(width, height);
  const [kept, packed] = [[bytes.subarray(0, 8)], [] as Buffer[]];
  for (let at = 8; at + 12 <= bytes.length;) {
    const chunk = bytes.subarray(at, (at += 12 + bytes.readUInt32BE(at)));
    const type = chunk.toString('latin1', 4, 8);
    if (['IHDR', 'PLTE', 'IDAT', 'IEND'].includes(type)) kept.push(chunk);
    if (type === 'IDAT') packed.push(chunk.subarray(8, -4));
  }
  inflateSync(Buffer.concat(packed), { maxOutputLength: (8 * width + 8) * (height + 8) });
  return Buffer.concat(kept);
}

/** What is transparent is taken to lie on white paper. */
function png(bytes: Buffer): GreyImage {
  const { width, height, data, depth, channels, palette } = decodePng(checkedPng(bytes));
  const top = 2 ** depth - 1;
  const rowBytes = Math.ceil((width * depth) / 8);
  const packedAt = (x: number, y: number): number =>
    (data[y * rowBytes + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) % 8))) & top;
  const greys = palette?.map(([red, green, blue]) => luma(red, green, blue));
  if (greys || depth < 8)
    return greyImage(width, height, (x, y) => greys?.[packedAt(x, y)] ?? (255 * packedAt(x, y)) / top);
  const levelAt = (x: number, y: number): number => {
    const at = channels * (y * width + x);
    const level = channels < 3 ? data[at] : luma(data[at], data[at + 1], data[at + 2]);
    return channels % 2 ? level : top + ((level - top) * data[at + channels - 1]) / top;
  };
  return greyImage(width, height, levelAt, depth === 16);
}

/** JPEG or PNG, told by the contents. */
export function decodeImage(data: Uint8Array, name: string): GreyImage {
  const bytes = asBuffer(data);
  const kind = startsWith(bytes, '\xff\xd8') ? 'JPEG' : startsWith(bytes, '\x89PNG') ? 'PNG' : undefined;
  if (!kind) throw new InputError(`${name}: is not a JPEG or PNG image`);
  try {
    return kind === 'JPEG' ? jpeg(bytes) : png(bytes);
  } catch (error) {
    throw new InputError(`${name}: cannot be read as a ${kind} image (${causeOf(error)})`);
  }
}

export const readImageBytes = (path: string): Promise<Buffer> => readWholeFile(path, FILE_LIMIT_MB);
