// Residuals of the pixels, points, orientations and surfaces that a sensor measured.
import {
  axisOf,
  compose,
  IDENTITY,
  invert,
  rotate,
  rotationVectorOf,
  transformPoint,
  translationOf,
  type Pose,
} from '../../../shared/pose';
import { add, cross, dot, scale, subtract, ZERO, type Vec3 } from '../../../shared/vector';
import { parametersOf, trace, type Motion, type Twist } from '../../numerics/bundle/path';
import type { Block } from '../../numerics/bundle/problem';
import { projectWith, slopesFor } from '../../vision/lens';
import type { Depth, Measurement, Surface } from './data';

/** One residual. As the target moves by a twist in the sensor's frame, it changes by `v · twist.v + w · twist.w`. */
interface Row extends Twist {
  value: number;
  /** Its change with each of the lens's parameters. */
  lens?: number[];
}

export type Paths = readonly [sensor: Motion[], target: Motion[]];

/** A depth camera, and the places of its fx, fy, cx, cy, z_offset and z_scaling. */
export interface DepthLens extends Depth {
  places: number[];
}

const AXES = [0, 1, 2].map((axis) => axisOf(IDENTITY, axis));

export const meanOf = (points: readonly Vec3[]): Vec3 => scale(points.reduce(add, ZERO), 1 / points.length);

export const targetInSensor = ([sensor, target]: Paths, values: ArrayLike<number>): Pose =>
  compose(invert(trace(sensor, values)), trace(target, values));

function relativeBlock(
  paths: Paths,
  { rows, sigma, lens = [] }: { rows: number; sigma: number; lens?: number[] },
  rowsAt: (T_sensor_target: Pose, values: Float64Array) => Row[],
): Block {
  const [ofSensor, ofTarget] = paths.map(parametersOf);
  return {
    rows,
    parameters: [...ofSensor, ...ofTarget, ...lens],
    evaluate(values, residuals, jacobian) {
      const twists: Twist[] | undefined = jacobian && [];
      const T_root_sensor = trace(paths[0], values, twists);
      const T_sensor_root = invert(T_root_sensor);
      const found = rowsAt(compose(T_sensor_root, trace(paths[1], values, twists)), values);
      found.forEach(({ value }, row) => (residuals[row] = value / sigma));
      jacobian?.forEach((column, index) => {
        if (!column || !twists) return;
        const twist = twists.at(index);
        if (!twist)
          return found.forEach((each, row) => (column[row] = (each.lens?.[index - twists.length] ?? 0) / sigma));
        const v = rotate(T_sensor_root, add(twist.v, cross(twist.w, translationOf(T_root_sensor))));
        const w = rotate(T_sensor_root, twist.w);
        const factor = (index < ofSensor.length ? -1 : 1) / sigma;
        found.forEach((each, row) => (column[row] = factor * (dot(each.v, v) + dot(each.w, w))));
      });
    },
  };
}

/** A measured point turned back into a pixel and a raw depth and built anew, with its change by each lens parameter. */
export function rebuilt(
  point: Vec3,
  lens: DepthLens | undefined,
  values: ArrayLike<number>,
): { point: Vec3; rates: Vec3[] } {
  if (!lens) return { point, rates: [] };
  const { camera, places } = lens;
  const [fx, fy, cx, cy, offsetM, scaling] = places.map((at) => values[at]);
  const [u, v] = [(camera.fx * point[0]) / point[2] + camera.cx, (camera.fy * point[1]) / point[2] + camera.cy];
  const depthM = point[2] / lens.scaling - lens.offsetM + offsetM;
  const ray: Vec3 = [(u - cx) / fx, (v - cy) / fy, 1];
  const [x, y, z] = scale(ray, depthM * (1 + scaling));
  const rates: Vec3[] = [
    [-x / fx, 0, 0],
    [0, -y / fy, 0],
    [-z / fx, 0, 0],
    [0, -z / fy, 0],
    scale(ray, 1 + scaling),
    scale(ray, depthM),
  ];
  return { point: [x, y, z], rates };
}

/** The distance from a measured point to a point of the target, along a direction. */
function along(direction: Vec3, predicted: Vec3, { point, rates }: ReturnType<typeof rebuilt>): Row {
  return {
    value: dot(direction, subtract(predicted, point)),
    v: direction,
    w: cross(predicted, direction),
    lens: rates.map((rate) => -dot(direction, rate)),
  };
}

export const pointsBlock = (
  paths: Paths,
  { points, measured }: { points: readonly Vec3[]; measured: readonly Vec3[] },
  sigma: number,
  lens?: DepthLens,
): Block =>
  relativeBlock(paths, { rows: 3 * points.length, sigma, lens: lens?.places }, (pose, values) =>
    points.flatMap((point, n) => {
      const [predicted, seen] = [transformPoint(pose, point), rebuilt(measured[n], lens, values)];
      return AXES.map((axis) => along(axis, predicted, seen));
    }),
  );

/** The lens's values start at `lensAt`. Its distortion is never solved for here. */
export function pixelsBlock(
  paths: Paths,
  { points, pixels, camera }: Extract<Measurement, { kind: 'pixels' }>,
  sigma: number,
  lensAt: number,
): Block {
  const slopes = slopesFor(camera);
  const lens = [lensAt, lensAt + 1, lensAt + 2, lensAt + 3];
  return relativeBlock(paths, { rows: 2 * points.length, sigma, lens }, (pose, values) => {
    const rows: Row[] = [];
    points.forEach((point, n) => {
      const predicted = transformPoint(pose, point);
      const pixel = projectWith(camera.model, values, lensAt, predicted, slopes);
      for (let axis = 0; axis < 2; axis++) {
        const v: Vec3 = [slopes[axis], slopes[2 + axis], slopes[4 + axis]];
        const byLens = [slopes[6 + axis], slopes[8 + axis], slopes[10 + axis], slopes[12 + axis]];
        rows.push({ value: pixel[axis] - pixels[n][axis], v, w: cross(predicted, v), lens: byLens });
      }
    });
    return rows;
  });
}

/** In the sensor's frame, the place on the surface that is nearest to a point, and the normal there. */
export function footOf(surface: Surface, T_sensor_target: Pose, point: Vec3): { foot: Vec3; up: Vec3 } {
  const inTarget = transformPoint(invert(T_sensor_target), point);
  const { normal, offset } = surface(inTarget);
  const up = rotate(T_sensor_target, normal);
  return { foot: add(point, scale(up, offset - dot(normal, inTarget))), up };
}

export const surfaceBlock = (
  paths: Paths,
  { measured, surface }: { measured: readonly Vec3[]; surface: Surface },
  sigma: number,
  lens?: DepthLens,
): Block =>
  relativeBlock(paths, { rows: measured.length, sigma, lens: lens?.places }, (pose, values) =>
    measured.map((point) => {
      const seen = rebuilt(point, lens, values);
      const { foot, up } = footOf(surface, pose, seen.point);
      return along(up, foot, seen);
    }),
  );

/** The Jacobian is exact to second order in the residual, and the gradient exactly. */
export const turnBlock = (paths: Paths, measured: Pose, sigma: number): Block =>
  relativeBlock(paths, { rows: 3, sigma }, (pose) => {
    const turn = rotationVectorOf(compose(pose, invert(measured)));
    return AXES.map((axis, row) => ({ value: turn[row], v: ZERO, w: add(axis, scale(cross(turn, axis), 1 / 2)) }));
  });
