import { add, norm, scale, subtract, ZERO, type Vec3 } from './vector';

/** A rigid transform: the 16 numbers of its 4 x 4 matrix, row by row. `T_a_b` takes points from frame b to frame a. */
export type Pose = readonly number[];
/** x, y, z, w. */
export type Quaternion = readonly [number, number, number, number];

export const IDENTITY: Pose = fromAxes([1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]);

/** The pose of a frame whose axes and origin are given in the parent. */
export function fromAxes(x: Vec3, y: Vec3, z: Vec3, origin: Vec3): Pose {
  return [x[0], y[0], z[0], origin[0], x[1], y[1], z[1], origin[1], x[2], y[2], z[2], origin[2], 0, 0, 0, 1];
}

export const axisOf = (T: Pose, axis: number): Vec3 => [T[axis], T[4 + axis], T[8 + axis]];
export const translationOf = (T: Pose): Vec3 => axisOf(T, 3);
export const withTranslation = (T: Pose, t: Vec3): Pose => fromAxes(axisOf(T, 0), axisOf(T, 1), axisOf(T, 2), t);
export const fromTranslation = (t: Vec3): Pose => withTranslation(IDENTITY, t);

export function rotate(T: Pose, [x, y, z]: Vec3): Vec3 {
  return [T[0] * x + T[1] * y + T[2] * z, T[4] * x + T[5] * y + T[6] * z, T[8] * x + T[9] * y + T[10] * z];
}

export const transformPoint = (T: Pose, point: Vec3): Vec3 => add(rotate(T, point), translationOf(T));

/** `compose(T_a_b, T_b_c, ...)` is `T_a_c`. */
export function compose(...chain: Pose[]): Pose {
  return chain.reduce((A, B) => {
    const C = [0, 0, 0, A[3], 0, 0, 0, A[7], 0, 0, 0, A[11], 0, 0, 0, 1];
    for (let row = 0; row < 12; row += 4) {
      for (let column = 0; column < 4; column++) {
        C[row + column] += A[row] * B[column] + A[row + 1] * B[4 + column] + A[row + 2] * B[8 + column];
      }
    }
    return C;
  });
}

export function invert(T: Pose): Pose {
  const R = fromAxes([T[0], T[1], T[2]], [T[4], T[5], T[6]], [T[8], T[9], T[10]], ZERO);
  return withTranslation(R, scale(rotate(R, translationOf(T)), -1));
}

/** URDF order: R = Rz(yaw) Ry(pitch) Rx(roll). */
export function fromXyzRpy(xyz: Vec3, rpy: Vec3): Pose {
  const [sr, sp, sy] = rpy.map(Math.sin);
  const [cr, cp, cy] = rpy.map(Math.cos);
  return fromAxes(
    [cy * cp, sy * cp, -sp],
    [cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr],
    [cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr],
    xyz,
  );
}

/** At a pitch of 90 degrees roll and yaw turn about one axis; all of that turn is then given as roll. */
export function rpyOf(T: Pose): Vec3 {
  const cosPitch = Math.hypot(T[0], T[4]);
  const yaw = cosPitch < 1e-12 ? 0 : Math.atan2(T[4], T[0]);
  const [sy, cy] = [Math.sin(yaw), Math.cos(yaw)];
  return [Math.atan2(sy * T[2] - cy * T[6], cy * T[5] - sy * T[1]), Math.atan2(-T[8], cosPitch), yaw];
}

/** The quaternion need not have unit length. */
export function fromQuaternion(xyz: Vec3, quaternion: Quaternion): Pose {
  const length = Math.hypot(...quaternion);
  const [x, y, z, w] = quaternion.map((value) => value / length);
  return fromAxes(
    [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)],
    [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)],
    [2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)],
    xyz,
  );
}

/** Unit length, with w not negative. */
export function quaternionOf(T: Pose): Quaternion {
  // Each row is the quaternion times one of its own components; the largest component loses the least precision.
  const rows = [
    [1 + T[0] - T[5] - T[10], T[1] + T[4], T[2] + T[8], T[9] - T[6]],
    [T[1] + T[4], 1 - T[0] + T[5] - T[10], T[6] + T[9], T[2] - T[8]],
    [T[2] + T[8], T[6] + T[9], 1 - T[0] - T[5] + T[10], T[4] - T[1]],
    [T[9] - T[6], T[2] - T[8], T[4] - T[1], 1 + T[0] + T[5] + T[10]],
  ];
  const best = rows[rows.reduce((top, row, index) => (row[index] > rows[top][top] ? index : top), 0)];
  const factor = (best[3] < 0 ? -1 : 1) / Math.hypot(...best);
  return [best[0] * factor, best[1] * factor, best[2] * factor, best[3] * factor];
}

/** A turn about `rotation`'s direction by its length in radians. */
export function fromRotationVector(rotation: Vec3, xyz: Vec3 = ZERO): Pose {
  const angle = norm(rotation);
  const factor = angle < 1e-12 ? 0.5 : Math.sin(angle / 2) / angle;
  return fromQuaternion(xyz, [...scale(rotation, factor), Math.cos(angle / 2)]);
}

export function rotationVectorOf(T: Pose): Vec3 {
  const [x, y, z, w] = quaternionOf(T);
  const sine = Math.hypot(x, y, z);
  return scale([x, y, z], sine < 1e-12 ? 2 : (2 * Math.atan2(sine, w)) / sine);
}

/** A small change of pose, along and about the parent's axes. The turn is about the child's origin. */
export interface PoseStep {
  translation: Vec3;
  rotation: Vec3;
}

export function stepBetween(from: Pose, to: Pose): PoseStep {
  return {
    translation: subtract(translationOf(to), translationOf(from)),
    rotation: rotationVectorOf(compose(to, invert(from))),
  };
}

export function applyStep(T: Pose, step: PoseStep): Pose {
  return withTranslation(compose(fromRotationVector(step.rotation), T), add(translationOf(T), step.translation));
}

export function poseError(a: Pose, b: Pose): { distanceM: number; angleRad: number } {
  const step = stepBetween(a, b);
  return { distanceM: norm(step.translation), angleRad: norm(step.rotation) };
}

/** Straight-line translation and shortest-arc rotation; `fraction` 0 gives `from`. */
export function interpolate(from: Pose, to: Pose, fraction: number): Pose {
  const step = stepBetween(from, to);
  return applyStep(from, { translation: scale(step.translation, fraction), rotation: scale(step.rotation, fraction) });
}

/** Makes the rotation block orthonormal, for matrices that were rounded or typed. */
export const orthonormalize = (T: Pose): Pose => fromQuaternion(translationOf(T), quaternionOf(T));

export const toRows = (T: Pose): number[][] => [0, 4, 8, 12].map((start) => T.slice(start, start + 4));
export const fromRows = (rows: readonly (readonly number[])[]): Pose => rows.flat();
