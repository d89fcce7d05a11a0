import { areaOf, capsuleDistance, type Capsule, type Point2 } from '../../../shared/body-shape/outline';
import { minimise } from '../../numerics/simplex';
import { leastCircle } from './fit-round';

const DIRECTIONS = 8;
const [FINALISTS, ROUND_FINALISTS] = [2, 8];
/** Of the least circle's area. */
const ROUND_SHARE = 0.7;
const COARSE_POINTS = 24;

type Found = ReturnType<typeof minimise>;

const byCost = (a: Found, b: Found): number => a.cost - b.cost;

/** The centres and the taper are free. The radii then follow, as the least that hold the hull. */
function enclosing(hull: readonly Point2[], [x1, y1, x2, y2, taper]: readonly number[]): Capsule {
  const capsule = { x1, y1, r1: Math.max(0, taper), x2, y2, r2: Math.max(0, -taper) };
  let growth = 0;
  for (const point of hull) growth = Math.max(growth, capsuleDistance(capsule, point[0], point[1]));
  capsule.r1 += growth;
  capsule.r2 += growth;
  return capsule;
}

/** The hull's farthest point in each of a few directions. */
function extremes(hull: readonly Point2[]): Point2[] {
  const found = Array.from({ length: COARSE_POINTS }, (_, index) => {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((2 * Math.PI * index) / COARSE_POINTS));
    return hull.reduce((best, point) => ((point[0] - best[0]) * cos + (point[1] - best[1]) * sin > 0 ? point : best));
  });
  return [...new Set(found)];
}

/** The area has several local minima, so the search starts along every direction and refines the best. */
export function leastCapsule(hull: readonly Point2[]): Capsule {
  const { x, y, r } = leastCircle(hull);
  const costOn = (points: readonly Point2[]) => (values: readonly number[]) => areaOf(enclosing(points, values));
  const [coarse, exact] = [costOn(extremes(hull)), costOn(hull)];
  const roughFrom = (turn: number, [back, ahead, taper]: readonly number[]): Found[] =>
    Array.from({ length: DIRECTIONS }, (_, index) => {
      const [dx, dy] = [Math.cos, Math.sin].map((of) => r * of((2 * Math.PI * (index + turn)) / DIRECTIONS));
      return minimise(coarse, [x - back * dx, y - back * dy, x + ahead * dx, y + ahead * dy, taper * r], 0.25 * r, 90);
    });
  const rough = roughFrom(0, [0.3, 0.7, 0.35]).sort(byCost);
  // A hull that is nearly round has no direction that stands out.
  const isRound = rough[0].cost > ROUND_SHARE * Math.PI * r * r;
  const finalists = isRound
    ? [...rough, ...roughFrom(0.5, [0.15, 0.8, 0.7]), ...roughFrom(0.25, [0.25, 0.25, 0.05])]
        .sort(byCost)
        .slice(0, ROUND_FINALISTS)
    : rough.slice(0, FINALISTS);
  // A simplex collapses along the cost's ridges, and a fresh one moves on.
  const polish = (start: Found): Found =>
    [0.15, -0.06, 0.02].reduce((best, step) => minimise(exact, best.x, step * r, 130), start);
  const [first] = finalists.map(polish).sort(byCost);
  const best = enclosing(hull, polish(first).x);
  if (areaOf(best) >= Math.PI * r * r) return { x1: x, y1: y, r1: r, x2: x, y2: y, r2: r };
  return best.x1 <= best.x2 ? best : { x1: best.x2, y1: best.y2, r1: best.r2, x2: best.x1, y2: best.y1, r2: best.r1 };
}
