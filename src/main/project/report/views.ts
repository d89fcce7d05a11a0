// Flat views of a review, chosen so that a change of millimetres shows on paper.
import { BASE_FOOTPRINT } from '../../../shared/frames';
import { transformPoint } from '../../../shared/pose';
import type { Picture, PictureLayer, Review, ReviewCloud } from '../../../shared/review';
import { vectorAt, type Vec3 } from '../../../shared/vector';
import { bestBy, quantile } from '../../numerics/statistics';
import { rangeOf, type Range } from './chart';

export interface View extends Omit<Picture, 'unit' | 'axes'> {
  x: Range;
  y: Range;
  xLabel: string;
  yLabel: string;
  /** Whether a unit is as long on one axis as on the other. */
  isTrueToScale: boolean;
}

type Moment = 'before' | 'after';
type Placed = { label: string } & Record<Moment, Vec3[]>;

const CLOSE_UP_M = 0.6;
const FINE_M = 0.01;
const SMALL_M = 0.5;

function placed({ name, xyz, before, after }: ReviewCloud, keep: (index: number) => boolean = () => true): Placed {
  const points: Vec3[] = [];
  for (let index = 0; 3 * index < xyz.length; index++) if (keep(index)) points.push(vectorAt(xyz, 3 * index));
  return {
    label: name,
    before: points.map((point) => transformPoint(before, point)),
    after: points.map((point) => transformPoint(after, point)),
  };
}

function layersOf(clouds: readonly Placed[], flat: (point: Vec3) => [number, number]): Record<Moment, PictureLayer[]> {
  const at = (moment: Moment): PictureLayer[] =>
    clouds.map((cloud) => ({ label: cloud.label, kind: 'points', xy: Float32Array.from(cloud[moment].flatMap(flat)) }));
  return { before: at('before'), after: at('after') };
}

/** Without the farthest few points of a large set, which would shrink the rest. */
function bulkOf(layers: readonly PictureLayer[], axis: number): Range {
  const ends = layers.flatMap(({ xy }) => {
    const values = xy.filter((value, at) => at % 2 === axis && Number.isFinite(value));
    const share = values.length > 2000 ? 0.01 : 0;
    return [quantile(values, share), quantile(values, 1 - share)];
  });
  const [low, high] = rangeOf(ends);
  return [low - 0.06 * (high - low), high + 0.06 * (high - low)];
}

/** Floor and ceiling would cover the walls. */
function withoutFloorAndCeiling(clouds: readonly Placed[]): Placed[] {
  const heights = clouds.flatMap(({ after }) => after.map(([, , z]) => z));
  const [low, high] = [quantile(heights, 0.02), quantile(heights, 0.98)];
  const isBetween = ([, , z]: Vec3): boolean => Math.abs(z - (low + high) / 2) < 0.38 * (high - low);
  return clouds.map(({ label, before, after }) => {
    const keep = (_: Vec3, index: number): boolean => after.length < 2000 || isBetween(after[index]);
    return { label, before: before.filter(keep), after: after.filter(keep) };
  });
}

/** The square in which the clouds, seen from above, cover the most ground before and the least after. */
function sharpestSpot(clouds: readonly Placed[]): [number, number] | undefined {
  const squares = new Map<
    string,
    { centre: [number, number]; seenBy: Map<string, number> } & Record<Moment, Set<string>>
  >();
  for (const { label, before, after } of clouds) {
    after.forEach((point, index) => {
      const [x, y] = point.map((value) => (Math.round((2 * value) / CLOSE_UP_M) * CLOSE_UP_M) / 2);
      const square = squares.get(`${x} ${y}`) ?? {
        centre: [x, y],
        seenBy: new Map(),
        before: new Set(),
        after: new Set(),
      };
      squares.set(`${x} ${y}`, square);
      const fine = ([x, y]: Vec3): string => `${Math.round(x / FINE_M)} ${Math.round(y / FINE_M)}`;
      square.before.add(fine(before[index]));
      square.after.add(fine(point));
      square.seenBy.set(label, (square.seenBy.get(label) ?? 0) + 1);
    });
  }
  const shared = [...squares.values()].filter(
    ({ seenBy }) => [...seenBy.values()].filter((count) => count > 30).length > 1,
  );
  return bestBy(shared, ({ before, after }) => before.size - after.size)?.centre;
}

function fromAbove({ clouds, frame }: Review): View[] {
  const walls = withoutFloorAndCeiling(clouds.map((cloud) => placed(cloud)));
  const layers = layersOf(walls, ([x, y]) => [x, y]);
  const common = { ...layers, xLabel: 'x, m', yLabel: 'y, m', isTrueToScale: true };
  const whole = { ...common, title: `From above, in ${frame}`, x: bulkOf(layers.after, 0), y: bulkOf(layers.after, 1) };
  const spot = sharpestSpot(walls);
  if (!spot) return [whole];
  const [x, y] = spot.map((centre): Range => [centre - CLOSE_UP_M / 2, centre + CLOSE_UP_M / 2]);
  return [whole, { ...common, title: 'Close up, where the change shows most', x, y }];
}

/** Along the direction in which the fitted surface was tilted most, with its height stretched. */
function fromTheSide({ clouds, frame }: Review): View {
  const surface = clouds.map((cloud) => placed(cloud, (index) => cloud.inlier?.[index] === 1));
  const [{ before, after }] = clouds;
  const tilt = [0, 4].map((row) =>
    [0, 1, 2].reduce((sum, at) => sum + (before[8 + at] - after[8 + at]) * after[row + at], 0),
  );
  const heading = Math.atan2(tilt[1], tilt[0]);
  const layers = layersOf(surface, ([x, y, z]) => [x * Math.cos(heading) + y * Math.sin(heading), 1000 * z]);
  return {
    ...layers,
    title: `The floor from the side, in ${frame}`,
    x: bulkOf(layers.after, 0),
    y: bulkOf([...layers.before, ...layers.after], 1),
    xLabel: 'along the tilt, m',
    yLabel: 'height, mm',
    isTrueToScale: false,
  };
}

/** A picture of small misses reads in millimetres. */
function inHandyUnit(picture: Picture): Omit<Picture, 'unit'> & { unit: string } {
  const layers = [...picture.before, ...picture.after];
  if (picture.unit !== 'm' || [0, 1].some((axis) => bulkOf(layers, axis).some((end) => Math.abs(end) > SMALL_M)))
    return picture;
  const scaled = (layer: PictureLayer): PictureLayer => ({ ...layer, xy: layer.xy.map((value) => 1000 * value) });
  return { ...picture, unit: 'mm', before: picture.before.map(scaled), after: picture.after.map(scaled) };
}

function viewOf(given: Picture): View {
  const { unit, axes: [across, up] = ['x', 'y'], ...picture } = inHandyUnit(given);
  const layers = [...picture.before, ...picture.after];
  const [low, high] = bulkOf(layers, 1);
  const y: Range = unit === 'px' ? [high, low] : [low, high];
  return {
    ...picture,
    x: bulkOf(layers, 0),
    y,
    xLabel: `${across}, ${unit}`,
    yLabel: `${up}, ${unit}`,
    isTrueToScale: true,
  };
}

export function viewsOf(review: Review): View[] {
  if (review.pictures?.length) return review.pictures.map(viewOf);
  if (review.clouds.every(({ xyz }) => xyz.length === 0)) return [];
  const isFloor = review.frame === BASE_FOOTPRINT && review.clouds.some(({ inlier }) => inlier);
  return isFloor ? [fromTheSide(review)] : fromAbove(review);
}
