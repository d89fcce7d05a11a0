import type { GreyImage } from '../../../shared/image';

export const MOST_MEGAPIXELS = 64;

export function checkSize(width: number, height: number): void {
  if (!(width >= 2 && height >= 2)) throw new Error(`the image has only ${width} × ${height} pixels`);
  if (width * height > MOST_MEGAPIXELS * 1e6)
    throw new Error(`the image is larger than the limit of ${MOST_MEGAPIXELS} megapixels`);
}

export const luma = (red: number, green: number, blue: number): number => 0.299 * red + 0.587 * green + 0.114 * blue;

/**
 * `levelAt` gives a pixel's brightness. With `stretch` the brightest becomes white, since 16-bit and floating-point
 * cameras use any part of their range.
 */
export function greyImage(
  width: number,
  height: number,
  levelAt: (x: number, y: number) => number,
  stretch = false,
): GreyImage {
  const levels = stretch ? new Float32Array(width * height) : new Uint8ClampedArray(width * height);
  for (let y = 0, at = 0; y < height; y++) for (let x = 0; x < width; x++) levels[at++] = levelAt(x, y);
  if (levels instanceof Uint8ClampedArray) return { width, height, data: new Uint8Array(levels.buffer) };
  // A few hot pixels must not darken the rest.
  const stride = Math.ceil(levels.length / 20_000);
  const some = Float32Array.from({ length: Math.floor(levels.length / stride) }, (_, k) => levels[k * stride])
    .filter(Number.isFinite)
    .sort();
  const gain = 250 / (some[Math.floor(0.999 * some.length)] || 1);
  return greyImage(width, height, (x, y) => gain * levels[y * width + x]);
}
