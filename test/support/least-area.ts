// The least area of each family round a hull, by a slow search that shares nothing with the product's fits.
import { Random } from '../../src/main/numerics/random';

type Hull = readonly (readonly [number, number])[];
const DIRECTIONS = Array.from({ length: 720 }, (_, step) => [
  Math.cos((step * Math.PI) / 360),
  Math.sin((step * Math.PI) / 360),
]);

/** The centre, the shape and the turn are given, and the size follows. */
function ellipseArea(hull: Hull, x: number, y: number, log: number, angle: number) {
  const [cos, sin, stretch] = [Math.cos(angle), Math.sin(angle), Math.exp(log)];
  let most = 0;
  for (const [u, v] of hull)
    most = Math.max(
      most,
      (((u - x) * cos + (v - y) * sin) / stretch) ** 2 + (((v - y) * cos - (u - x) * sin) * stretch) ** 2,
    );
  return Math.PI * most;
}

/** By how far it reaches in each direction. */
function capsuleArea(reaches: number[], [x1, y1, x2, y2, taper]: number[]) {
  const r1 = DIRECTIONS.reduce(
    (most, [c, s], i) => Math.max(most, reaches[i] - Math.max(x1 * c + y1 * s, x2 * c + y2 * s - taper)),
    Math.max(0, taper),
  );
  const [r2, span] = [r1 - taper, Math.hypot(x2 - x1, y2 - y1)];
  if (span <= Math.abs(taper)) return Math.PI * Math.max(r1, r2) ** 2;
  const half = Math.acos(taper / span);
  return r1 * r1 * (Math.PI - half) + r2 * r2 * half + (r1 + r2) * span * Math.sin(half);
}

export function leastArea(shape: string, hull: Hull, starts = 12) {
  const random = new Random(5);
  const reaches = DIRECTIONS.map(([c, s]) => Math.max(...hull.map(([x, y]) => x * c + y * s)));
  const cost = (p: number[]) =>
    shape === 'tapered_capsule'
      ? capsuleArea(reaches, p)
      : ellipseArea(hull, p[0], p[1], shape === 'circle' ? 0 : p[2], shape === 'ellipse_min_enclosing' ? 3 * p[3] : 0);
  const inside = () =>
    hull[(random.bits() >>> 0) % hull.length].map((value, axis) => (value + hull[(random.bits() >>> 0) % hull.length][axis]) / 2);
  let least = Infinity;
  for (let start = 0; start < starts; start++) {
    let best = [...inside(), ...inside(), 0];
    let area = cost(best);
    for (let step = 0.2; step > 2e-4; step *= 0.996) {
      const tried = best.map((value) => value + random.gaussian(step));
      if (cost(tried) < area) [best, area] = [tried, cost(tried)];
    }
    least = Math.min(least, area);
  }
  return least;
}
