// A kinematic chain as a product of elementary motions, with the exact derivative of its pose by each parameter.
import {
  axisOf,
  compose,
  fromRotationVector,
  fromTranslation,
  IDENTITY,
  rotate,
  translationOf,
  type Pose,
} from '../../../shared/pose';
import { add, cross, norm, scale, vectorAt, ZERO, type Vec3 } from '../../../shared/vector';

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
  fromRotationVector(vectorAt(values, at + 3), vectorAt(values, at));

/** In the order of `trace`'s twists. */
export const parametersOf = (path: readonly Motion[]): number[] =>
  path.flatMap((motion) => {
    if (motion.kind === 'fixed') return [];
    return motion.kind === 'transform' ? sixFrom(motion.at) : motion.amount.flatMap(({ at }) => at ?? []);
  });

const AXES: Vec3[] = [0, 1, 2].map((axis) => axisOf(IDENTITY, axis));
const turnAbout = (w: Vec3, centre: Vec3): Twist => ({ v: cross(centre, w), w });

/** The turn that a change of rotation vector `r` along `direction` makes: the left Jacobian of SO(3). */
function turnRate(r: Vec3, direction: Vec3): Vec3 {
  const angle = norm(r);
  const first = angle < 1e-4 ? 1 / 2 : (1 - Math.cos(angle)) / angle ** 2;
  const second = angle < 1e-4 ? 1 / 6 : (angle - Math.sin(angle)) / angle ** 3;
  const across = cross(r, direction);
  return add(direction, add(scale(across, first), scale(cross(r, across), second)));
}

/** `T_root_tip`. Given a list, it also appends the twist of each of `parametersOf(path)`. */
export function trace(path: readonly Motion[], values: ArrayLike<number>, twists?: Twist[]): Pose {
  let pose = IDENTITY;
  for (const motion of path) {
    const parent = pose;
    if (motion.kind === 'fixed') pose = compose(parent, motion.pose);
    else if (motion.kind === 'transform') {
      pose = compose(parent, poseAt(values, motion.at));
      if (!twists) continue;
      const [r, centre] = [vectorAt(values, motion.at + 3), translationOf(pose)];
      for (const axis of AXES) twists.push({ v: rotate(parent, axis), w: ZERO });
      for (const axis of AXES) twists.push(turnAbout(rotate(parent, turnRate(r, axis)), centre));
    } else {
      const amount = motion.amount.reduce(
        (all, { at, factor }) => all + factor * (at === undefined ? 1 : values[at]),
        0,
      );
      const move = motion.kind === 'turn' ? fromRotationVector : fromTranslation;
      if (amount !== 0) pose = compose(parent, move(scale(motion.axis, amount)));
      for (const { at, factor } of motion.amount) {
        if (!twists || at === undefined) continue;
        const rate = rotate(parent, scale(motion.axis, factor));
        twists.push(motion.kind === 'turn' ? turnAbout(rate, translationOf(parent)) : { v: rate, w: ZERO });
      }
    }
  }
  return pose;
}
