import { Matrix, pseudoInverse } from 'ml-matrix';
import type { Ellipse, Point2 } from '../../../shared/body-shape/outline';
import { Random } from '../../numerics/random';
import { sum } from '../../numerics/statistics';

export interface Circle {
  x: number;
  y: number;
  r: number;
}

const gap = ({ x, y }: Pick<Circle, 'x' | 'y'>, point: Point2): number =>
  Math.sqrt((point[0] - x) ** 2 + (point[1] - y) ** 2);

function circleThrough(a: Point2, b: Point2, c?: Point2): Circle {
  let centre = { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2 };
  if (c) {
    const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
    const [b2, c2, twice] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
    if (twice) centre = { x: a[0] + (cy * b2 - by * c2) / twice, y: a[1] + (bx * c2 - cx * b2) / twice };
  }
  return { ...centre, r: gap(centre, a) };
}

function shuffled(points: readonly Point2[]): Point2[] {
  const random = new Random(1);
  return points
    .map((point) => ({ point, key: random.bits() }))
    .sort((a, b) => a.key - b.key)
    .map(({ point }) => point);
}

/** Welzl's method, which is quick on points in random order. */
function circleOfShuffled(points: readonly Point2[]): Circle {
  let circle = circleThrough(points[0], points[0]);
  const outside = (i: number): boolean => gap(circle, points[i]) > circle.r + 1e-10;
  for (let i = 1; i < points.length; i++) {
    if (!outside(i)) continue;
    circle = circleThrough(points[i], points[i]);
    for (let j = 0; j < i; j++) {
      if (!outside(j)) continue;
      circle = circleThrough(points[i], points[j]);
      for (let k = 0; k < j; k++) if (outside(k)) circle = circleThrough(points[i], points[j], points[k]);
    }
  }
  return circle;
}

export const leastCircle = (hull: readonly Point2[]): Circle => circleOfShuffled(shuffled(hull));

/** A stretch that keeps areas turns the ellipse into a circle, so only the stretch has to be searched for. */
export function leastAlignedEllipse(hull: readonly Point2[]): Ellipse {
  const points = shuffled(hull);
  const circleAt = (log: number): Circle =>
    circleOfShuffled(points.map(([x, y]) => [x * Math.exp(log), y / Math.exp(log)]));
  let [low, high] = [-2, 2];
  while (high - low > 1e-4) {
    const [first, second] = [0.45, 0.55].map((share) => low + share * (high - low));
    if (circleAt(first).r < circleAt(second).r) high = second;
    else low = first;
  }
  const [{ x, y, r }, stretch] = [circleAt(low), Math.exp(low)];
  return { x: x / stretch, y: y * stretch, a: r / stretch, b: r * stretch, angleRad: 0 };
}

/** The ellipse xx u² + 2 xy u v + yy v² = 1 about a centre. */
function ellipseOf(x: number, y: number, xx: number, xy: number, yy: number): Ellipse {
  const [mean, spread] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
  const [a, b] = [mean - spread, mean + spread].map((value) => 1 / Math.sqrt(Math.abs(value)));
  return { x, y, a, b, angleRad: Math.atan2(-2 * xy, yy - xx) / 2 };
}

const AREA_TOLERANCE = 1e-4;
const MAX_ROUNDS = 20_000;

/** Khachiyan's method with Wolfe's away steps. However early it stops, the ellipse is scaled to hold every point. */
export function leastEllipse(hull: readonly Point2[]): Ellipse {
  const weights = hull.map(() => 1 / hull.length);
  for (let round = 0; ; round++) {
    let [x, y, xx, xy, yy] = [0, 0, 1e-14, 0, 1e-14];
    hull.forEach((point, i) => {
      x += weights[i] * point[0];
      y += weights[i] * point[1];
    });
    hull.forEach((point, i) => {
      xx += weights[i] * (point[0] - x) ** 2;
      xy += weights[i] * (point[0] - x) * (point[1] - y);
      yy += weights[i] * (point[1] - y) ** 2;
    });
    const determinant = xx * yy - xy * xy;
    const reach = hull.map(
      (p) => (yy * (p[0] - x) ** 2 - 2 * xy * (p[0] - x) * (p[1] - y) + xx * (p[1] - y) ** 2) / determinant,
    );
    const far = reach.reduce((best, value, i) => (value > reach[best] ? i : best), 0);
    const near = reach.reduce((best, value, i) => (weights[i] > 1e-12 && value < reach[best] ? i : best), far);
    if (!(reach[far] > 2 * (1 + AREA_TOLERANCE)) || round === MAX_ROUNDS) {
      const scale = determinant * reach[far];
      return ellipseOf(x, y, yy / scale, -xy / scale, xx / scale);
    }
    const chosen = reach[far] - 2 > 2 - reach[near] ? far : near;
    const step = Math.max((reach[chosen] - 2) / (3 * reach[chosen]), -weights[chosen] / (1 - weights[chosen]));
    weights.forEach((weight, i) => (weights[i] = weight * (1 - step) + (i === chosen ? step : 0)));
  }
}

/** The coefficients with which each row's terms add up most nearly to 1. */
function unitFit(rows: number[][]): number[] {
  const terms = new Matrix(rows);
  const transposed = terms.transpose();
  return pseudoInverse(transposed.mmul(terms))
    .mmul(transposed.mmul(Matrix.ones(rows.length, 1)))
    .to1DArray();
}

/** As OpenCV's fitEllipse: a conic by algebraic least squares, then its axes again about its centre. It need not enclose. */
export function algebraicEllipse(points: readonly Point2[]): Ellipse {
  const [meanX, meanY] = [0, 1].map((axis) => sum(points.map((point) => point[axis])) / points.length);
  const centred = points.map(([x, y]) => [x - meanX, y - meanY]);
  const [a, b, c, d, e] = unitFit(centred.map(([x, y]) => [x * x, y * y, x * y, x, y]));
  const [x0, y0] = [(c * e - 2 * b * d) / (4 * a * b - c * c), (c * d - 2 * a * e) / (4 * a * b - c * c)];
  if (!Number.isFinite(x0 + y0)) return { x: meanX, y: meanY, a: 0, b: 0, angleRad: 0 };
  const [xx, yy, xy] = unitFit(centred.map(([x, y]) => [(x - x0) ** 2, (y - y0) ** 2, 2 * (x - x0) * (y - y0)]));
  return ellipseOf(meanX + x0, meanY + y0, xx, xy, yy);
}
