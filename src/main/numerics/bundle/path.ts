// A kinematic chain as a product of elementary motions, with the exact derivative of its pose by each parameter.
import { axisOf, IDENTITY, rotate, translationOf, type Pose } from '../../../shared/pose';
import { cross, norm, scale, vectorAt, ZERO, type Vec3 } from '../../../shared/vector';

/** `factor` times the parameter at `at`; with no `at`, a constant. */
export interface Summand {
  at?: number;
  factor: number;
}

export type Motion =
  | { kind: 'fixed'; pose: Pose }
  /** Six parameters from `at` on: x, y, z, then a rotation vector. */
  | { kind: 'transform'; at: number }
  /** About or along a unit axis, by a sum such as offset + gearing × reading + error. */
  | { kind: 'turn' | 'slide'; axis: Vec3; amount: readonly Summand[] };

/** A rate of motion in the path's root frame: a point p of the tip moves at `v + w × p`. */
export interface Twist {
  v: Vec3;
  w: Vec3;
}

export const sixFrom = (at: number): number[] => [at, at + 1, at + 2, at + 3, at + 4, at + 5];

export const poseAt = (values: ArrayLike<number>, at: number): Pose =>
  rodrigues(vectorAt(values, at + 3), vectorAt(values, at));

/** In the order of `trace`'s twists. */
export const parametersOf = (path: readonly Motion[]): number[] =>
  path.flatMap((motion) => {
    if (motion.kind === 'fixed') return [];
    return motion.kind === 'transform' ? sixFrom(motion.at) : motion.amount.flatMap(({ at }) => at ?? []);
  });

const STILL: Twist = { v: ZERO, w: ZERO };
const turnAbout = (w: Vec3, pose: Pose): Twist => ({ v: cross(translationOf(pose), w), w });

/** I + a [r]× + b [r]×², placed at `t`. Both a rotation and its derivative have this form. */
function series(x: number, y: number, z: number, a: number, b: number, t: Vec3): Pose {
  // prettier-ignore
  return [
    1 - b * (y * y + z * z), b * x * y - a * z, b * x * z + a * y, t[0],
    b * x * y + a * z, 1 - b * (x * x + z * z), b * y * z - a * x, t[1],
    b * x * z - a * y, b * y * z + a * x, 1 - b * (x * x + y * y), t[2],
    0, 0, 0, 1,
  ];
}

/** `compose` for two, written out. */
function follow(A: Pose, B: Pose): Pose {
  // prettier-ignore
  return [
    A[0] * B[0] + A[1] * B[4] + A[2] * B[8], A[0] * B[1] + A[1] * B[5] + A[2] * B[9],
    A[0] * B[2] + A[1] * B[6] + A[2] * B[10], A[0] * B[3] + A[1] * B[7] + A[2] * B[11] + A[3],
    A[4] * B[0] + A[5] * B[4] + A[6] * B[8], A[4] * B[1] + A[5] * B[5] + A[6] * B[9],
    A[4] * B[2] + A[5] * B[6] + A[6] * B[10], A[4] * B[3] + A[5] * B[7] + A[6] * B[11] + A[7],
    A[8] * B[0] + A[9] * B[4] + A[10] * B[8], A[8] * B[1] + A[9] * B[5] + A[10] * B[9],
    A[8] * B[2] + A[9] * B[6] + A[10] * B[10], A[8] * B[3] + A[9] * B[7] + A[10] * B[11] + A[11],
    0, 0, 0, 1,
  ];
}

const versine = (angle: number): number => (angle < 1e-6 ? 1 / 2 : 2 * (Math.sin(angle / 2) / angle) ** 2);

/** `fromRotationVector` without its detour through a quaternion, since a solve spends its time here. */
function rodrigues(r: Vec3, t: Vec3): Pose {
  const angle = norm(r);
  return series(r[0], r[1], r[2], angle < 1e-8 ? 1 : Math.sin(angle) / angle, versine(angle), t);
}

/** Its columns are the turns that changes in the rotation vector's components make: the left Jacobian of SO(3). */
function turnRates(r: Vec3): Pose {
  const angle = norm(r);
  return series(r[0], r[1], r[2], versine(angle), angle < 1e-4 ? 1 / 6 : (angle - Math.sin(angle)) / angle ** 3, ZERO);
}

/**
 * `T_root_tip`. Given a list, it also appends the twist of each of `parametersOf(path)`. Twists that `isWanted`
 * refuses, by their place in the list, may be left zero.
 */
export function trace(
  path: readonly Motion[],
  values: ArrayLike<number>,
  twists?: Twist[],
  isWanted: (place: number) => boolean = () => true,
): Pose {
  let pose = IDENTITY;
  for (const motion of path) {
    const parent = pose;
    if (motion.kind === 'fixed') pose = follow(parent, motion.pose);
    else if (motion.kind === 'transform') {
      const own = poseAt(values, motion.at);
      pose = parent === IDENTITY ? own : follow(parent, own);
      let rates: Pose | undefined;
      for (let k = 0; twists && k < 6; k++) {
        if (!isWanted(twists.length)) twists.push(STILL);
        else if (k < 3) twists.push({ v: axisOf(parent, k), w: ZERO });
        else {
          rates ??= turnRates(vectorAt(values, motion.at + 3));
          twists.push(turnAbout(rotate(parent, axisOf(rates, k - 3)), pose));
        }
      }
    } else {
      let amount = 0;
      for (const { at, factor } of motion.amount) {
        amount += at === undefined ? factor : factor * values[at];
        if (!twists || at === undefined) continue;
        const rate = isWanted(twists.length) ? rotate(parent, scale(motion.axis, factor)) : undefined;
        twists.push(!rate ? STILL : motion.kind === 'turn' ? turnAbout(rate, parent) : { v: rate, w: ZERO });
      }
      const move = scale(motion.axis, amount);
      if (amount !== 0) pose = follow(parent, motion.kind === 'turn' ? rodrigues(move, ZERO) : rodrigues(ZERO, move));
    }
  }
  return pose;
}
