// The corner where four squares of a board meet.
import type { GreyImage } from '../../shared/image';
import type { Pixel } from '../../shared/target';
import { Symmetric } from '../numerics/bundle/symmetric';
import { blur, sample, type Plane } from './image';
import { distance, lengthOf, wedge } from './pixels';

export interface Crossing {
  at: Pixel;
  /** To the next corners along the board's two axes. */
  across: Pixel;
  down: Pixel;
}

/** Added to grey levels before their logarithm, so that noise in the dark counts for little. */
const DARK = 10;
/** Places within a square, as shares of the reach. */
const PROBES = [
  [0.5, 0.5],
  [1, 1],
  [0.5, 1],
  [1, 0.5],
];

/**
 * By how much both squares along the diagonal `across + down` are darker than the other two; negative if both are
 * lighter, and 0 where this is no crossing. It is a logarithm, so the light does not change it. It looks `reach` squares far.
 */
export function crossingContrast(image: GreyImage | Plane, { at, across, down }: Crossing, reach: number): number {
  const greyOf = (x: number, y: number): number => {
    let total = 0;
    for (const probe of PROBES) {
      const a = probe[0] * x;
      const b = probe[1] * y;
      total += sample(image, at[0] + a * across[0] + b * down[0], at[1] + a * across[1] + b * down[1]);
    }
    return Math.log(total / PROBES.length + DARK);
  };
  const [first, second] = [1, -1].map((side) => [greyOf(reach, side * reach), greyOf(-reach, -side * reach)]);
  const gap = Math.max(Math.min(...second) - Math.max(...first), Math.min(...first) - Math.max(...second));
  const range = Math.max(...first, ...second) - Math.min(...first, ...second);
  return gap > 0.2 * range ? gap * Math.sign(second[0] - first[0]) : 0;
}

function patchAround({ width, height, data }: GreyImage | Plane, left: number, top: number, side: number): Plane {
  const patch = new Float32Array(side * side);
  for (let y = 0; y < side; y++) {
    const row = Math.min(height - 1, Math.max(0, top + y)) * width;
    for (let x = 0; x < side; x++) patch[y * side + x] = data[row + Math.min(width - 1, Math.max(0, left + x))];
  }
  return { width: side, height: side, data: patch };
}

/** Half of a window that follows the squares' shape: u, v and a weight for each of its pixels. */
function windowOf({ across, down }: Crossing, reach: number, radiusPx: number, step: number): number[] {
  const offsets: number[] = [];
  const area = wedge(across, down) * reach;
  const far = Math.floor(radiusPx / step) * step;
  for (let v = 0; v <= far; v += step) {
    for (let u = v ? -far : step; u <= far; u += step) {
      const x = (u * down[1] - v * down[0]) / area;
      const y = (v * across[0] - u * across[1]) / area;
      const out = Math.max(x * x, y * y, (u * u + v * v) / (radiusPx * radiusPx));
      if (out < 1) offsets.push(u, v, 1 - out * out);
    }
  }
  return offsets;
}

const row = new Float64Array(5);

/** Normal equations for the shift of the centre and the slope of the light, from each pixel and its opposite. */
function asymmetry({ width, data }: Plane, x: number, y: number, offsets: readonly number[]): Symmetric {
  const [a, b, centre] = [x - Math.floor(x), y - Math.floor(y), Math.floor(y) * width + Math.floor(x)];
  const grey = (at: number): number =>
    (1 - b) * (data[at] + a * (data[at + 1] - data[at])) +
    b * (data[at + width] + a * (data[at + width + 1] - data[at + width]));
  const normal = new Symmetric(4);
  const { cells } = normal;
  for (let k = 0; k < offsets.length; k += 3) {
    const one = centre + offsets[k + 1] * width + offsets[k];
    const other = 2 * centre - one;
    const here = grey(one);
    const there = grey(other);
    row[0] = (grey(one + 1) - grey(one - 1) - grey(other + 1) + grey(other - 1)) / 2;
    row[1] = (grey(one + width) - grey(one - width) - grey(other + width) + grey(other - width)) / 2;
    row[2] = offsets[k] * (here + there);
    row[3] = offsets[k + 1] * (here + there);
    row[4] = there - here;
    for (let i = 0; i < 4; i++) for (let j = i; j < 5; j++) cells[5 * i + j] += offsets[k + 2] * row[i] * row[j];
  }
  return normal;
}

/**
 * The centre about which the window looks the same after a half turn, allowing for a slope in the light. Blur,
 * perspective, gamma and bloom all keep that symmetry, so none of them shifts the answer.
 */
export function refineCrossing(
  image: GreyImage | Plane,
  crossing: Crossing,
  reach: number,
  mostPx: number,
  smoothingPx = 0,
): Pixel | undefined {
  const { at, across, down } = crossing;
  const roomPx = Math.min(at[0], at[1], image.width - 1 - at[0], image.height - 1 - at[1]) - 1;
  const radiusPx = Math.min(mostPx, roomPx, 1.4 * reach * Math.max(lengthOf(across), lengthOf(down)));
  if (!(radiusPx >= 2)) return undefined;
  const narrowPx = (reach * Math.abs(wedge(across, down))) / Math.max(lengthOf(across), lengthOf(down));
  const sigmaPx = Math.max(0.7, Math.min(radiusPx, narrowPx) / 10, Math.min(smoothingPx, narrowPx / 4));
  const furthestPx = Math.max(1.5, 0.5 * radiusPx);
  const half = Math.ceil(radiusPx + furthestPx + 2.5);
  const [left, top] = [Math.round(at[0]) - half, Math.round(at[1]) - half];
  const patch = blur(patchAround(image, left, top, 2 * half + 1), sigmaPx);
  const offsets = windowOf(crossing, reach, radiusPx, Math.max(1, Math.floor(sigmaPx)));

  let [x, y] = [at[0] - left, at[1] - top];
  for (let iteration = 0; iteration < 20; iteration++) {
    const normal = asymmetry(patch, x, y, offsets);
    const [dx, dy] = normal.eliminate(4, () => 1e-9).substitute(4, new Float64Array(4));
    if (normal.isHeld(0) || normal.isHeld(1)) return undefined;
    [x, y] = [x + dx, y + dy];
    if (!(distance([x + left, y + top], at) < furthestPx)) return undefined;
    if (dx * dx + dy * dy < 1e-5) break;
  }
  return [x + left, y + top];
}

/** Lens distortion bends the edges, which limits a window in proportion to the image. */
export const widestWindowPx = ({ width, height }: GreyImage): number => Math.max(10, Math.max(width, height) / 64);
