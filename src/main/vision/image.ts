import type { GreyImage, ImageView } from '../../shared/image';
import type { Detection } from '../../shared/target';

/** Grey levels from 0 to 255, with fractions. */
export interface Plane {
  width: number;
  height: number;
  data: Float32Array;
}

/** Means of blocks of `factor` pixels each way. Its pixel u lies at `(u + 0.5) * factor - 0.5` of the original. */
export function shrink({ width: wide, height: high, data: from }: GreyImage | Plane, factor: number): Plane {
  const [width, height] = [Math.floor(wide / factor), Math.floor(high / factor)];
  if (factor === 1) return { width, height, data: new Float32Array(from) };
  const data = new Float32Array(width * height);
  const share = 1 / (factor * factor);
  for (let y = 0; y < height * factor; y++) {
    const row = Math.floor(y / factor) * width;
    for (let x = 0, at = y * wide; x < width; x++) {
      let total = 0;
      for (let k = 0; k < factor; k++) total += from[at++];
      data[row + x] += total * share;
    }
  }
  return { width, height, data };
}

function convolve({ width, height, data: from }: Plane, kernel: Float32Array): Plane {
  const reach = kernel.length - 1;
  const [data, line] = [new Float32Array(from.length), new Float32Array(width + 2 * reach)];
  for (let y = 0, start = 0; y < height; y++, start += width) {
    for (let x = 0; x < width; x++) line[reach + x] = kernel[0] * from[start + x];
    for (let k = 1; k <= reach; k++) {
      const weight = kernel[k];
      const above = Math.max(0, y - k) * width;
      const below = Math.min(height - 1, y + k) * width;
      for (let x = 0; x < width; x++) line[reach + x] += weight * (from[above + x] + from[below + x]);
    }
    for (let k = 0; k < reach; k++) {
      line[k] = line[reach];
      line[reach + width + k] = line[reach + width - 1];
    }
    for (let x = 0; x < width; x++) {
      let total = kernel[0] * line[x + reach];
      for (let k = 1; k <= reach; k++) total += kernel[k] * (line[x + reach - k] + line[x + reach + k]);
      data[start + x] = total;
    }
  }
  return { width, height, data };
}

export function blur(plane: Plane, sigmaPx: number): Plane {
  if (sigmaPx <= 0) return plane;
  const bell = Float32Array.from({ length: Math.ceil(2.5 * sigmaPx) + 1 }, (_, k) =>
    Math.exp(-0.5 * (k / sigmaPx) ** 2),
  );
  const total = 2 * bell.reduce((a, b) => a + b) - bell[0];
  const kernel = bell.map((value) => value / total);
  return convolve(plane, kernel);
}

/** Bilinear; the edge goes on for ever. */
export function sample({ width, height, data }: GreyImage | Plane, u: number, v: number): number {
  const x = Math.min(Math.max(u, 0), width - 1.001);
  const y = Math.min(Math.max(v, 0), height - 1.001);
  const a = x - (x | 0);
  const b = y - (y | 0);
  const at = (y | 0) * width + (x | 0);
  return (
    (1 - b) * ((1 - a) * data[at] + a * data[at + 1]) + b * ((1 - a) * data[at + width] + a * data[at + width + 1])
  );
}

export function toGrey({ width, height, data }: Plane): GreyImage {
  return { width, height, data: new Uint8Array(new Uint8ClampedArray(data).buffer) };
}

export function viewOf(image: GreyImage, detections: Detection[], maxWidth = 640): ImageView {
  const { width, height } = image;
  const factor = Math.min(Math.ceil(Math.max(width, height) / maxWidth), width, height);
  return { image: toGrey(shrink(image, factor)), width, height, detections };
}
