import type { Pixel } from '../../../shared/target';
import { sample, type Plane } from '../image';

/** A place where two edges cross. */
export interface Saddle {
  at: Pixel;
  /** Along each edge, in radians. */
  edges: [number, number];
  /** Between its dark and light sectors, in grey levels. */
  contrast: number;
}

const RING = { radiusPx: 3.5, pairs: 12 };
const LEAST_CONTRAST = 3;
/** Opposite sides of the ring may differ by this share of the contrast. */
const MOST_ASYMMETRY = 0.3;
const MOST_SADDLES = 12_000;

/** Minus the determinant of the Hessian. */
function response({ width, height, data }: Plane): Float32Array {
  const out = new Float32Array(data.length);
  for (let at = width + 1; at < (height - 1) * width - 1; at++) {
    const xy = (data[at + width + 1] + data[at - width - 1] - data[at + width - 1] - data[at - width + 1]) / 4;
    out[at] =
      xy * xy - (data[at - 1] + data[at + 1] - 2 * data[at]) * (data[at - width] + data[at + width] - 2 * data[at]);
  }
  return out;
}

/** One Newton step to where the gradient vanishes. */
function centred({ width, data }: Plane, x: number, y: number): Pixel | undefined {
  const at = y * width + x;
  const [gx, gy] = [(data[at + 1] - data[at - 1]) / 2, (data[at + width] - data[at - width]) / 2];
  const [xx, yy] = [data[at - 1] + data[at + 1] - 2 * data[at], data[at - width] + data[at + width] - 2 * data[at]];
  const xy = (data[at + width + 1] + data[at - width - 1] - data[at + width - 1] - data[at - width + 1]) / 4;
  const determinant = xx * yy - xy * xy;
  const [dx, dy] = [(xy * gy - yy * gx) / determinant, (xy * gx - xx * gy) / determinant];
  return dx * dx + dy * dy < 6 ? [x + dx, y + dy] : undefined;
}

const SPOKES = Array.from({ length: RING.pairs }, (_, k) => (k * Math.PI) / RING.pairs).map((angle) => [
  RING.radiusPx * Math.cos(angle),
  RING.radiusPx * Math.sin(angle),
]);
const ring = new Float32Array(RING.pairs);

/** A ring round a crossing looks the same after a half turn, and in each half passes from dark to light once. */
function crossingAt(plane: Plane, at: Pixel): Saddle | undefined {
  let [low, high, odd] = [Infinity, -Infinity, 0];
  for (let k = 0; k < RING.pairs; k++) {
    const one = sample(plane, at[0] + SPOKES[k][0], at[1] + SPOKES[k][1]);
    const other = sample(plane, at[0] - SPOKES[k][0], at[1] - SPOKES[k][1]);
    ring[k] = (one + other) / 2;
    odd += Math.abs(one - other) / RING.pairs;
    low = Math.min(low, ring[k]);
    high = Math.max(high, ring[k]);
  }
  const [contrast, middle] = [high - low, (high + low) / 2];
  if (contrast < LEAST_CONTRAST || odd > MOST_ASYMMETRY * contrast) return undefined;
  const edges: number[] = [];
  ring.forEach((grey, k) => {
    const next = ring[(k + 1) % RING.pairs];
    if (grey > middle !== next > middle) edges.push(((k + (middle - grey) / (next - grey)) * Math.PI) / RING.pairs);
  });
  return edges.length === 2 ? { at, edges: [edges[0], edges[1]], contrast } : undefined;
}

/** In an image that has been blurred by a pixel or so. The strongest come first. */
export function findSaddles(plane: Plane): Saddle[] {
  const { width, height } = plane;
  const strength = response(plane);
  const around = [-1, 1, -width, width, -width - 1, -width + 1, width - 1, width + 1];
  const saddles: Saddle[] = [];
  for (let y = 3; y < height - 3; y++) {
    for (let x = 3, index = y * width + 3; x < width - 3; x++, index++) {
      const own = strength[index];
      if (own < 0.03 || own < strength[index - 1] || own <= strength[index + 1]) continue;
      let k = 2;
      while (k < 8 && own >= strength[index + around[k]]) k++;
      const at = k === 8 && centred(plane, x, y);
      const saddle = at && crossingAt(plane, at);
      if (saddle) saddles.push(saddle);
    }
  }
  return saddles.sort((a, b) => b.contrast - a.contrast).slice(0, MOST_SADDLES);
}
