// The corner where four squares of a board meet.
import type { GreyImage } from '../../shared/image';
import type { Pixel } from '../../shared/target';
import { Symmetric } from '../numerics/bundle/symmetric';
import { blur, sample, type Plane } from './image';
import { distance, lengthOf, plus, wedge } from './pixels';

export interface Crossing {
  at: Pixel;
  /** To the next corners along the board's two axes. */
  across: Pixel;
  down: Pixel;
}

/** Places within a square, as shares of the reach. */
const PROBES = [
  [0.5, 0.5],
  [1, 1],
  [0.5, 1],
  [1, 0.5],
];

/**
 * By how much both squares along the diagonal `across + down` are darker than the other two; negative if both are
 * lighter, and 0 where this is no crossing. It looks `reach` squares far.
 */
export function crossingContrast(image: GreyImage | Plane, { at, across, down }: Crossing, reach: number): number {
  const greyOf = (x: number, y: number): number => {
    let total = 0;
    for (const [a, b] of PROBES) total += sample(image, ...plus(plus(at, across, a * x), down, b * y));
    return total / PROBES.length;
  };
  const [first, second] = [1, -1].map((side) => [greyOf(reach, side * reach), greyOf(-reach, -side * reach)]);
  const gap = Math.max(Math.min(...second) - Math.max(...first), Math.min(...first) - Math.max(...second));
  const range = Math.max(...first, ...second) - Math.min(...first, ...second);
  return gap > 0.25 * range ? gap * Math.sign(second[0] - first[0]) : 0;
}

function patchAround({ width, height, data }: GreyImage | Plane, left: number, top: number, side: number): Plane {
  const patch = new Float32Array(side * side);
  for (let y = 0; y < side; y++) {
    const row = Math.min(height - 1, Math.max(0, top + y)) * width;
    for (let x = 0; x < side; x++) patch[y * side + x] = data[row + Math.min(width - 1, Math.max(0, left + x))];
  }
  return { width: side, height: side, data: patch };
}

/** Half of a window that follows the squares' shape, as u, v and a weight. */
function windowOf({ across, down }: Crossing, reach: number, radiusPx: number, step: number): number[][] {
  const offsets: number[][] = [];
  const area = wedge(across, down) * reach;
  const far = Math.floor(radiusPx / step) * step;
  for (let v = 0; v <= far; v += step) {
    for (let u = v ? -far : step; u <= far; u += step) {
      const out = Math.max(
        (wedge([u, v], down) / area) ** 2,
        (wedge(across, [u, v]) / area) ** 2,
        (u * u + v * v) / radiusPx ** 2,
      );
      if (out < 1) offsets.push([u, v, 1 - out * out]);
    }
  }
  return offsets;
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
): Pixel | undefined {
  const { at, across, down } = crossing;
  const roomPx = Math.min(at[0], at[1], image.width - 1 - at[0], image.height - 1 - at[1]) - 1;
  const radiusPx = Math.min(mostPx, roomPx, 1.4 * reach * Math.max(lengthOf(across), lengthOf(down)));
  if (!(radiusPx >= 2)) return undefined;
  const sigmaPx = Math.max(
    0.7,
    Math.min(radiusPx, (reach * Math.abs(wedge(across, down))) / Math.max(lengthOf(across), lengthOf(down))) / 10,
  );
  const half = Math.ceil(1.6 * radiusPx + 2);
  const [left, top] = [Math.round(at[0]) - half, Math.round(at[1]) - half];
  const patch = blur(patchAround(image, left, top, 2 * half + 1), sigmaPx);
  const offsets = windowOf(crossing, reach, radiusPx, Math.max(1, Math.floor(sigmaPx)));
  const slope = (u: number, v: number, du: number, dv: number): number =>
    sample(patch, u + du, v + dv) - sample(patch, u - du, v - dv);

  let [x, y] = [at[0] - left, at[1] - top];
  const row = new Float64Array(5);
  for (let iteration = 0; iteration < 20; iteration++) {
    const normal = new Symmetric(4);
    for (const [u, v, weight] of offsets) {
      const [one, other] = [sample(patch, x + u, y + v), sample(patch, x - u, y - v)];
      row[0] = slope(x + u, y + v, 0.5, 0) - slope(x - u, y - v, 0.5, 0);
      row[1] = slope(x + u, y + v, 0, 0.5) - slope(x - u, y - v, 0, 0.5);
      row[2] = u * (one + other);
      row[3] = v * (one + other);
      row[4] = other - one;
      for (let i = 0; i < 4; i++) for (let j = i; j < 5; j++) normal.cells[5 * i + j] += weight * row[i] * row[j];
    }
    const [dx, dy] = normal.eliminate(4, () => 1e-9).substitute(4, new Float64Array(4));
    if (normal.isHeld(0) || normal.isHeld(1)) return undefined;
    [x, y] = [x + dx, y + dy];
    if (!(distance([x + left, y + top], at) < Math.max(1.5, 0.6 * radiusPx))) return undefined;
    if (dx * dx + dy * dy < 1e-5) break;
  }
  return [x + left, y + top];
}

/** Lens distortion bends the edges, which limits a window in proportion to the image. */
export const widestWindowPx = ({ width, height }: GreyImage): number => Math.max(10, Math.max(width, height) / 64);
