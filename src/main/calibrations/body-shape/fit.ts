import type { Parameters, ShapeName } from '../../../shared/body-shape/model';
import type { Ellipse, Point2 } from '../../../shared/body-shape/outline';
import { DEGREE } from '../../../shared/vector';
import { bestBy } from '../../numerics/statistics';
import { leastCapsule } from './fit-capsule';
import { algebraicEllipse, leastAlignedEllipse, leastCircle, leastEllipse } from './fit-round';

/** What one shape is fitted to. */
export interface Footprint {
  hull: Point2[];
  /** The centres of the cells that the body fills, for the fit that does not enclose. */
  cells: Point2[];
}

const entryOf = ({ x, y, a, b, angleRad }: Ellipse): Parameters => ({
  center_x: x,
  center_y: y,
  axes_x: 2 * a,
  axes_y: 2 * b,
  angle: angleRad / DEGREE,
});

/** One ellipse has many spellings. Interpolation needs the one nearest to its neighbour's. */
function spelledLike(entry: Parameters, neighbour?: Parameters): Parameters {
  if (!neighbour) return entry;
  const spellings = [entry, { ...entry, axes_x: entry.axes_y, axes_y: entry.axes_x, angle: entry.angle + 90 }].map(
    (each): Parameters => ({
      ...each,
      angle: each.angle + 180 * Math.round((neighbour.angle - each.angle) / 180),
    }),
  );
  const gap = (each: Parameters): number =>
    Math.hypot(each.axes_x - neighbour.axes_x, each.axes_y - neighbour.axes_y, 0.01 * (each.angle - neighbour.angle));
  return bestBy(spellings, (each) => -gap(each)) ?? entry;
}

export function fitShape(shape: ShapeName, { hull, cells }: Footprint, neighbour?: Parameters): Parameters {
  if (shape === 'tapered_capsule') return { ...leastCapsule(hull) };
  if (shape === 'ellipse_axis_aligned') return entryOf(leastAlignedEllipse(hull));
  if (shape === 'circle') {
    const { x, y, r } = leastCircle(hull);
    return { center_x: x, center_y: y, radius: r };
  }
  const algebraic = shape === 'ellipse_opencv' && cells.length >= 5 ? algebraicEllipse(cells) : undefined;
  return spelledLike(
    entryOf(algebraic && Number.isFinite(algebraic.a + algebraic.b) ? algebraic : leastEllipse(hull)),
    neighbour,
  );
}

/** Makes a shape reach farther towards a point, by moving and enlarging it by half as much. It still holds what it held. */
export function grownTowards(entry: Parameters, [dx, dy]: Point2, byM: number, end?: 1 | 2): Parameters {
  const steps = (keys: string[], sizes: number[]): Parameters =>
    Object.fromEntries(keys.flatMap((key, i) => (key in entry ? [[key, entry[key] + (sizes[i] * byM) / 2]] : [])));
  const ends = (end ? [end] : [1, 2]).map((each) => steps([`x${each}`, `y${each}`, `r${each}`], [dx, dy, 1]));
  return Object.assign(
    { ...entry },
    ...ends,
    steps(['center_x', 'center_y', 'radius', 'axes_x', 'axes_y'], [dx, dy, 1, 2, 2]),
  ) as Parameters;
}
