import { IDENTITY, transformPoint } from '../../shared/pose';
import { boundsOf } from '../../shared/solid';
import { add, vectorAt, type Vec3 } from '../../shared/vector';
import type { SceneCloud, SceneContent } from './content';

const SAMPLES_PER_CLOUD = 1500;
/** How much of its surroundings a view of the robot takes in. */
const AROUND_M = 0.3;
const CORNERS = [-1, 1].flatMap((x) => [-1, 1].flatMap((y) => [-1, 1].map((z) => [x, y, z])));

/** No part of a `whole` one is left out of the picture as a stray. */
type Bulk = SceneCloud & { whole?: boolean };

function sampled<Value>(count: number, read: (index: number) => Value): Value[] {
  const taken = Math.min(count, SAMPLES_PER_CLOUD);
  // The golden ratio keeps the sample out of step with a lidar's channels.
  return Array.from({ length: taken }, (_, i) =>
    read(taken === count ? i : Math.floor(((i * 0.6180339887) % 1) * count)),
  );
}

function quantile(values: number[], share: number): number | undefined {
  return values
    .filter(Number.isFinite)
    .sort((a, b) => a - b)
    .at(Math.floor(share * (values.length - 1)));
}

export interface Extent {
  min: Vec3;
  max: Vec3;
  /** A sample of the points in the box, and the robot; its corners where there are none. */
  points: Vec3[];
}

/** What the camera fits to: the clouds, and the figures and the robot where there are figures or no clouds. */
export function bulkOf({ clouds, figures = [], robot = [], nearRobot }: SceneContent): readonly Bulk[] {
  const isNear = nearRobot && robot.length + figures.length > 0;
  if (!isNear && figures.length === 0 && clouds.length > 0) return clouds;
  const corners = robot.flatMap(({ shape, pose }) => {
    const { centre, half } = boundsOf(shape);
    return CORNERS.flatMap((signs) =>
      transformPoint(
        pose,
        add(
          centre,
          vectorAt(
            signs.map((sign, axis) => sign * half[axis]),
            0,
          ),
        ),
      ),
    );
  });
  if (isNear)
    corners.push(
      ...corners.map((value, i) => (i % 3 < 2 ? value + Math.sign(value) * AROUND_M : value + AROUND_M / 2)),
    );
  const places = { name: 'robot', xyz: Float32Array.from(corners), whole: true };
  return [
    ...(isNear ? [] : clouds),
    ...[...figures.filter(({ faint }) => !faint), places].map((each) => ({ ...each, pose: IDENTITY })),
  ];
}

/** The box round the bulk of the points: a few far returns must not shrink the room to a dot. */
export function extentOf(clouds: readonly Bulk[]): Extent {
  const samples = clouds.map(({ xyz, pose }) =>
    sampled(xyz.length / 3, (i) => transformPoint(pose, vectorAt(xyz, 3 * i))),
  );
  const points = samples.flat();
  const corner = (share: number, fallback: number): Vec3 =>
    vectorAt(
      [0, 1, 2].map(
        (axis) =>
          quantile(
            points.map((point) => point[axis]),
            share,
          ) ?? fallback,
      ),
      0,
    );
  const [min, max] = [corner(0.015, -2), corner(0.985, 2)];
  const inside = points.filter((point) => point.every((value, axis) => value >= min[axis] && value <= max[axis]));
  const kept = [...inside, ...samples.filter((_, at) => clouds[at].whole).flat()];
  return { min, max, points: kept.length ? kept : [min, max] };
}

/** A round limit for the residual colours that leaves the noise in the middle of the ramp. */
export function residualLimitOf(clouds: readonly SceneCloud[]): number {
  const sizes = clouds.flatMap(({ residualM }) =>
    residualM ? sampled(residualM.length, (i) => Math.abs(residualM[i])) : [],
  );
  const typical = quantile(sizes.filter(Number.isFinite), 0.5) ?? 0;
  return [0.01, 0.02, 0.05].find((limit) => limit > 5 * typical) ?? 0.1;
}
