import type { Point2 } from '../../../shared/body-shape/outline';

const turn = (o: Point2, a: Point2, b: Point2): number => (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);

function chainOf(sorted: readonly Point2[]): Point2[] {
  const chain: Point2[] = [];
  for (const point of sorted) {
    while (chain.length > 1 && turn(chain[chain.length - 2], chain[chain.length - 1], point) <= 0) chain.pop();
    chain.push(point);
  }
  return chain.slice(0, -1);
}

/** Counter-clockwise (Andrew's monotone chain). */
export function convexHull(points: readonly Point2[]): Point2[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return sorted.length < 2 ? sorted : [...chainOf(sorted), ...chainOf(sorted.toReversed())];
}

const STRIPS = 256;

/** A test in constant time that is true only inside a hull, and false in a thin band along its edge too. */
export function wellInside(hull: readonly Point2[]): (x: number, y: number) => boolean {
  if (hull.length < 3) return () => false;
  const xs = hull.map(([x]) => x);
  const [left, width] = [Math.min(...xs), (Math.max(...xs) - Math.min(...xs)) / STRIPS];
  const [low, high] = [new Float64Array(STRIPS + 1).fill(Infinity), new Float64Array(STRIPS + 1).fill(-Infinity)];
  hull.forEach(([x1, y1], corner) => {
    const [x2, y2] = hull[(corner + 1) % hull.length];
    if (x1 === x2) return;
    for (let line = Math.ceil((Math.min(x1, x2) - left) / width); left + line * width <= Math.max(x1, x2); line++) {
      (x1 < x2 ? low : high)[line] = y1 + ((y2 - y1) * (left + line * width - x1)) / (x2 - x1);
    }
  });
  return (x, y) => {
    const strip = Math.floor((x - left) / width);
    return (
      strip >= 0 && strip < STRIPS && y > low[strip] && y > low[strip + 1] && y < high[strip] && y < high[strip + 1]
    );
  };
}

const FIRST_GUESS_POINTS = 300;

/** The hull, from above, of many points (x, y, z). Only those near its edge are sorted. */
export function hullFromAbove(xyz: ArrayLike<number>): Point2[] {
  const stride = 3 * Math.ceil(xyz.length / 3 / FIRST_GUESS_POINTS);
  const points: Point2[] = [];
  for (let i = 0; i < xyz.length; i += stride) points.push([xyz[i], xyz[i + 1]]);
  const isInside = wellInside(convexHull(points));
  points.length = 0;
  for (let i = 0; i < xyz.length; i += 3) if (!isInside(xyz[i], xyz[i + 1])) points.push([xyz[i], xyz[i + 1]]);
  return convexHull(points);
}
