import type { StopZoneSettings } from '../settings/body-shape';
import { outlineOf, type BodyModel } from './model';
import type { SweepPose } from './sweep';
import { areaOf, distanceOutside, polygonAround, reachOf, type Outline, type Point2 } from './outline';

/** A point's label is its place in this list. */
export const ZONE_CLASSES = ['other', 'body', 'obstacle', 'drop'] as const;

/** `xyz` is in base_footprint. A boundary counts as inside. */
export function classifyPoints(xyz: Float32Array, minimum: Outline, settings: StopZoneSettings): Uint8Array {
  const { marginM, stopZoneM, minObstacleHeightM, maxObstacleHeightM, dropHeightM } = settings;
  const outerM = marginM + stopZoneM;
  const [right, top, left, bottom] = [0, 1, 2, 3].map((quarter) => reachOf(minimum, (quarter * Math.PI) / 2) + outerM);
  const labels = new Uint8Array(xyz.length / 3);
  for (let i = 0; i < labels.length; i++) {
    const [x, y, z] = [xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]];
    const standing = z > minObstacleHeightM && z < maxObstacleHeightM;
    if (!((standing || z < dropHeightM) && x <= right && -x <= left && y <= top && -y <= bottom)) continue;
    const distanceM = distanceOutside(minimum, x, y);
    if (distanceM <= marginM) labels[i] = standing ? 1 : 0;
    else if (distanceM <= outerM) labels[i] = standing ? 2 : 3;
  }
  return labels;
}

export type Boundaries = Record<'minimum' | 'inner' | 'outer', Point2[]>;

export function boundariesOf(
  outlines: readonly Outline[],
  { marginM, stopZoneM }: StopZoneSettings,
  corners = 60,
): Boundaries {
  const [minimum, inner, outer] = [0, marginM, marginM + stopZoneM].map((grownM) =>
    polygonAround(outlines, grownM, corners),
  );
  return { minimum, inner, outer };
}

/** Triangles, corner by corner, between two boundaries; with no hole, of the whole inside. */
export function fillBetween(boundary: readonly Point2[], hole?: readonly Point2[]): Point2[] {
  return boundary.flatMap((corner, i) => {
    const next = (i + 1) % boundary.length;
    return hole
      ? [hole[i], corner, boundary[next], hole[i], boundary[next], hole[next]]
      : [boundary[0], corner, boundary[next]];
  });
}

/** x, y, z of the points of each class, from `firstClass` on. */
export function pointsOfClass(xyz: Float32Array, labels: Uint8Array, firstClass = 0): number[][] {
  const classes = ZONE_CLASSES.map((): number[] => []);
  for (let i = 0; i < labels.length; i++)
    if (labels[i] >= firstClass) classes[labels[i]].push(xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]);
  return classes;
}

/** In words. Hello Robot's tool writes zeros where its fit failed. */
export function emptyEntries({ shape_fitting_method: shape, parameters }: BodyModel): string | undefined {
  const count = parameters.filter((entry) => areaOf(outlineOf(shape, entry)) === 0).length;
  return count
    ? `${count} of the model's ${parameters.length} entries have no size, so the zones are too small near those poses.`
    : undefined;
}

/** In words, the joints that a model follows and the joint states lack. Zones drawn without them would be wrong. */
export function unreportedAxes(model: BodyModel, axes: Partial<SweepPose>): string | undefined {
  const missing = [
    model.arm_dependent && axes.arm === undefined && 'arm',
    model.yaw_dependent && axes.wrist_yaw === undefined && 'wrist yaw',
  ].filter(Boolean);
  return missing.length ? `The joint states do not give the ${missing.join(' and the ')}.` : undefined;
}
