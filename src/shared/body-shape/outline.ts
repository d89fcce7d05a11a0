export type Point2 = readonly [number, number];

/** The hull of two circles. A circle is one whose ends coincide. */
export interface Capsule {
  x1: number;
  y1: number;
  r1: number;
  x2: number;
  y2: number;
  r2: number;
}

/** Half axes `a` and `b`; `a` lies at `angleRad` from x. */
export interface Ellipse {
  x: number;
  y: number;
  a: number;
  b: number;
  angleRad: number;
}

/** The robot seen from above. */
export type Outline = Capsule | Ellipse;

const length = (x: number, y: number): number => Math.sqrt(x * x + y * y);

/** Signed: negative inside. */
export function capsuleDistance({ x1, y1, r1, x2, y2, r2 }: Capsule, x: number, y: number): number {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const span = length(dx, dy);
  if (span <= Math.abs(r1 - r2)) return r1 >= r2 ? length(x - x1, y - y1) - r1 : length(x - x2, y - y2) - r2;
  const along = ((x - x1) * dx + (y - y1) * dy) / span;
  const across = Math.abs((x - x1) * dy - (y - y1) * dx) / span;
  const sine = (r1 - r2) / span;
  const cosine = Math.sqrt(1 - sine * sine);
  const onSide = along * cosine - across * sine;
  if (onSide < 0) return length(along, across) - r1;
  return onSide > span * cosine ? length(along - span, across) - r2 : across * cosine + along * sine - r1;
}

function ellipseDistance(ellipse: Ellipse, x: number, y: number): number {
  const [cos, sin] = [Math.cos(ellipse.angleRad), Math.sin(ellipse.angleRad)];
  const [a, b] = [Math.max(ellipse.a, 1e-9), Math.max(ellipse.b, 1e-9)];
  const [u, v] = [(x - ellipse.x) * cos + (y - ellipse.y) * sin, (y - ellipse.y) * cos - (x - ellipse.x) * sin];
  if (length(u / a, v / b) <= 1) return 0;
  // The nearest point is (a²u / (t + a²), b²v / (t + b²)). Newton's steps rise to t from below.
  let t = Math.max(0, Math.abs(a * u) - a * a, Math.abs(b * v) - b * b);
  for (let round = 0, step = 1; round < 40 && step > 1e-12; round++, t += step) {
    const [p, q] = [((a * u) / (t + a * a)) ** 2, ((b * v) / (t + b * b)) ** 2];
    step = (p + q - 1) / ((2 * p) / (t + a * a) + (2 * q) / (t + b * b));
  }
  return t * length(u / (t + a * a), v / (t + b * b));
}

/** 0 inside and on the boundary. */
export const distanceOutside = (outline: Outline, x: number, y: number): number =>
  'r1' in outline ? Math.max(0, capsuleDistance(outline, x, y)) : ellipseDistance(outline, x, y);

export function areaOf(outline: Outline): number {
  if (!('r1' in outline)) return Math.PI * outline.a * outline.b;
  const { x1, y1, r1, x2, y2, r2 } = outline;
  const span = length(x2 - x1, y2 - y1);
  if (span <= Math.abs(r1 - r2)) return Math.PI * Math.max(r1, r2) ** 2;
  const tilt = Math.asin((r1 - r2) / span);
  return r1 * r1 * (Math.PI / 2 + tilt) + r2 * r2 * (Math.PI / 2 - tilt) + (r1 + r2) * span * Math.cos(tilt);
}

/** How far the outline reaches in the direction at `angleRad`. */
export function reachOf(outline: Outline, angleRad: number): number {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  if ('r1' in outline)
    return Math.max(outline.x1 * cos + outline.y1 * sin + outline.r1, outline.x2 * cos + outline.y2 * sin + outline.r2);
  const turn = angleRad - outline.angleRad;
  return outline.x * cos + outline.y * sin + length(outline.a * Math.cos(turn), outline.b * Math.sin(turn));
}

/** A counter-clockwise polygon round all the outlines, each grown by a margin. Its sides touch them and never cut them. */
export function polygonAround(outlines: readonly Outline[], marginM: number, corners: number): Point2[] {
  const step = (2 * Math.PI) / corners;
  const reaches = Array.from(
    { length: corners },
    (_, side) => marginM + outlines.reduce((most, each) => Math.max(most, reachOf(each, side * step)), -Infinity),
  );
  return reaches.map((reach, side) => {
    const [next, from, to] = [reaches[(side + 1) % corners], side * step, (side + 1) * step];
    return [
      (reach * Math.sin(to) - next * Math.sin(from)) / Math.sin(step),
      (next * Math.cos(from) - reach * Math.cos(to)) / Math.sin(step),
    ];
  });
}
