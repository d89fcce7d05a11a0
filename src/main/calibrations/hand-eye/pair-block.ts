import {
  compose,
  invert,
  stepBetween,
  transformPoint,
  translationOf,
  withTranslation,
  type Pose,
} from '../../../shared/pose';
import { add, cross, scale, subtract, ZERO, type Vec3 } from '../../../shared/vector';
import { trace, type Motion, type Twist } from '../../numerics/bundle/path';
import type { Block } from '../../numerics/bundle/problem';
import type { Mounts } from './closed-form';
import type { Moment } from './pairing';

/**
 * Places of the unknowns. Each mount has its translation, then a small turn about its parent's axes. `stretch` is the
 * share by which the camera's distances are too short.
 */
export const AT = { X: 0, Z: 6, offset: 12, stretch: 13, count: 14 };

/** The hand's speed is taken over this much to either side, which evens out its noise. */
const SPEED_SPAN_S = 0.03;

export interface Weighting {
  sigmaM: number;
  sigmaRad: number;
  /** Positions are compared at the origin of X's child or of Z's. A camera's errors turn about the target. */
  pivot: 'X' | 'Z';
}

export const valuesOf = ({ X, Z }: Mounts, offsetS: number): Float64Array =>
  Float64Array.from([...translationOf(X), ...ZERO, ...translationOf(Z), ...ZERO, offsetS, 0]);

const mountPath = (at: number, start: Pose): Motion[] => [
  { kind: 'transform', at },
  { kind: 'fixed', pose: withTranslation(start, ZERO) },
];

export const mountsAt = (values: Float64Array, start: Mounts): Mounts => ({
  X: trace(mountPath(AT.X, start.X), values),
  Z: trace(mountPath(AT.Z, start.Z), values),
});

/** How far the way through the hand ends from the way through the camera: three rows of position, three of turn. */
export function pairBlock({ B: given, handAt }: Moment, start: Mounts, { sigmaM, sigmaRad, pivot }: Weighting): Block {
  const [toX, toZ] = [mountPath(AT.X, start.X), mountPath(AT.Z, start.Z)];
  const write = (into: Float64Array | undefined, position: Vec3, turn: Vec3, factor = 1): void =>
    into?.set([...scale(position, factor / sigmaM), ...scale(turn, factor / sigmaRad)]);
  return {
    rows: 6,
    parameters: [...Array(AT.count).keys()],
    evaluate(values, residuals, jacobian) {
      const stretched = (by: number): Pose => withTranslation(given, scale(translationOf(given), 1 + by));
      const [A, B] = [handAt(values[AT.offset]), stretched(values[AT.stretch])];
      const twists: Twist[] = [];
      const byHand = trace([{ kind: 'fixed', pose: A }, ...toX], values, jacobian && twists);
      const byCamera = trace([...toZ, { kind: 'fixed', pose: B }], values, jacobian && twists);
      const point = pivot === 'X' ? ZERO : translationOf(invert(B));
      const ends = [transformPoint(byHand, point), transformPoint(byCamera, point)];
      write(residuals, subtract(ends[0], ends[1]), stepBetween(byCamera, byHand).rotation);
      if (!jacobian) return;

      twists.forEach(({ v, w }, k) => write(jacobian[k], add(v, cross(w, ends[k < 6 ? 0 : 1])), w, k < 6 ? 1 : -1));
      if (jacobian[AT.offset]) {
        const [before, after] = [-1, 1].map((side) => handAt(values[AT.offset] + side * SPEED_SPAN_S));
        const { translation, rotation } = stepBetween(before, after);
        const moved = add(translation, cross(rotation, subtract(ends[0], translationOf(A))));
        write(jacobian[AT.offset], moved, rotation, 1 / (2 * SPEED_SPAN_S));
      }
      if (jacobian[AT.stretch]) {
        const through = pivot === 'X' ? byCamera : byHand;
        const origin = translationOf(compose(through, invert(given)));
        write(jacobian[AT.stretch], subtract(origin, translationOf(through)), ZERO);
      }
    },
  };
}
