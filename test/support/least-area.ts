// The least area of each family round a hull, by a slow search that shares nothing with the product's fits.
import { Random } from '../../src/main/numerics/random';

type Hull = readonly (readonly [number, number])[];
const POPULATION = 40;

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

/** The centres and the taper are given. Each point needs the radius of the nearest circle between the two. */
function capsuleArea(hull: Hull, [x1, y1, x2, y2, taper]: number[]) {
  const span = Math.hypot(x2 - x1, y2 - y1);
  if (span <= Math.abs(taper)) return Infinity;
  const half = Math.acos(taper / span);
  const [cos, sin, slope] = [(x2 - x1) / span, (y2 - y1) / span, 1 / Math.tan(half)];
  let r1 = Math.max(0, taper);
  for (const point of hull) {
    const along = (point[0] - x1) * cos + (point[1] - y1) * sin;
    const across = Math.abs((point[1] - y1) * cos - (point[0] - x1) * sin);
    const at = Math.max(0, Math.min(span, along - across * slope));
    r1 = Math.max(r1, Math.sqrt((along - at) ** 2 + across ** 2) + (taper * at) / span);
  }
  const r2 = r1 - taper;
  return r1 * r1 * (Math.PI - half) + r2 * r2 * half + (r1 + r2) * span * Math.sin(half);
}

/** Differential evolution. */
export function leastArea(shape: string, hull: Hull, generations = 600) {
  const random = new Random(5);
  const cost = (p: number[]) =>
    shape === 'tapered_capsule'
      ? capsuleArea(hull, p)
      : ellipseArea(hull, p[0], p[1], shape === 'circle' ? 0 : p[2], shape === 'ellipse_min_enclosing' ? 3 * p[3] : 0);
  const inside = () =>
    hull[random.index(hull.length)].map((value, axis) => (value + hull[random.index(hull.length)][axis]) / 2);
  const members = Array.from({ length: POPULATION }, () => [...inside(), ...inside(), random.gaussian(0.1)]);
  const areas = members.map(cost);
  for (let trial = 0; trial < generations * POPULATION; trial++) {
    const [a, b, c] = [0, 1, 2].map(() => members[random.index(POPULATION)]);
    const [index, tried] = [trial % POPULATION, a.map((value, i) => value + 0.65 * (b[i] - c[i]))];
    const area = cost(tried);
    if (area < areas[index]) [members[index], areas[index]] = [tried, area];
  }
  return Math.min(...areas);
}
