// A robot that turns on the spot carries its own tilt round with it, while the floor's slope stays with the room.
import { inverse, Matrix } from 'ml-matrix';
import { compose, fromTranslation, invert, rpyOf, transformPoint, type Pose } from '../../../shared/pose';
import { DEGREE, type Vec3 } from '../../../shared/vector';
import { transformed, type Points } from '../../numerics/points';
import { sum } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import { alignPair } from '../lidar/pair';
import { prepareViews } from '../lidar/view';

/** The floor as one station saw it, as slopes along the robot's x and y. */
export interface SlopeSample {
  headingRad: number;
  slope: readonly [number, number];
  sigma: number;
}

export interface Separation {
  /** The part that turns with the robot, and the part that stays, in the first station's axes. */
  tilt: [number, number];
  slope: [number, number];
  sigma: number;
}

const LEAST_TURN_RAD = 30 * DEGREE;

/**
 * Each station's heading relative to the first, from matching what they saw. Undefined where the scene does not tell.
 * `eye` is the point that the clouds were seen from.
 */
export function measureHeadings(
  workspace: Workspace,
  clouds: readonly Points[],
  T_footprint_frame: Pose,
  eye: Vec3,
): (number | undefined)[] {
  const T_eye_frame = compose(invert(fromTranslation(transformPoint(T_footprint_frame, eye))), T_footprint_frame);
  const [target, ...others] = prepareViews(
    workspace,
    clouds.map((cloud) => transformed(workspace, cloud, T_eye_frame)),
    clouds.map(() => true),
  );
  const headings = others.map((source) => {
    const { best, rivals } = alignPair(workspace, [{ target, source }], undefined, {
      search: 'always',
      maxBaselineM: 3,
    });
    const [roll, pitch, yaw] = rpyOf(best.T_target_source);
    const differs = rivals.some(
      ({ T_target_source }) => Math.cos(rpyOf(T_target_source)[2] - yaw) < Math.cos(5 * DEGREE),
    );
    return differs || best.conflict > 0.1 || Math.hypot(roll, pitch) > 5 * DEGREE ? undefined : yaw;
  });
  return [0, ...headings];
}

/** Undefined unless two of the headings differ enough. */
export function separateSlope(samples: readonly SlopeSample[]): Separation | undefined {
  if (!samples.some((a) => samples.some((b) => Math.cos(a.headingRad - b.headingRad) < Math.cos(LEAST_TURN_RAD))))
    return undefined;
  const design = new Matrix(
    samples.flatMap(({ headingRad }) => {
      const [cosine, sine] = [Math.cos(headingRad), Math.sin(headingRad)];
      return [
        [1, 0, cosine, sine],
        [0, 1, -sine, cosine],
      ];
    }),
  );
  const seen = Matrix.columnVector(samples.flatMap(({ slope }) => slope));
  const covariance = inverse(design.transpose().mmul(design));
  const solution = covariance.mmul(design.transpose()).mmul(seen);
  const misfit = design.mmul(solution).sub(seen).norm() ** 2 / Math.max(design.rows - 4, 1);
  const variance = Math.max(misfit, sum(samples.map(({ sigma }) => sigma ** 2)) / samples.length);
  const [a, b, c, d] = solution.to1DArray();
  return { tilt: [a, b], slope: [c, d], sigma: Math.sqrt(variance * covariance.get(0, 0)) };
}
