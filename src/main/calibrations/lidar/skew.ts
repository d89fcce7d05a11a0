// A single sweep cannot show that the robot stood still. If it did not, each sweep is skewed, and the lidars saw the
// same surface at different moments. Patches all round a room rule that out; a few along a street do not.
import { inverse, Matrix } from 'ml-matrix';
import { DEGREE, dot, type Vec3 } from '../../../shared/vector';
import { sum } from '../../numerics/statistics';
import type { LidarState } from './part-sums';
import type { PatchTerm } from './patch-term';

/** Before the patches are asked, the motion during one sweep is that of 1 m/s and 5°/s at 10 Hz. */
const MOTION = { metres: 0.1, radians: 0.5 * DEGREE };
/** Where the shared surfaces are nearer than this, the motion to expect shrinks with the area that they enclose. */
const OPEN_SPACE_M = 15;
/** A robot on the ground heaves, rolls and pitches by this share of that. */
const OFF_LEVEL = 0.1;
/** The information that holds a pose where patches do not. */
const POSE_PRIOR = Matrix.diag([0.02, 0.2 * DEGREE].flatMap((sigma) => Array<number>(3).fill(sigma ** -2)));
/** In sweeps: lidars that are not synchronised are anywhere within half a sweep of each other. */
const LAG_SIGMA = 1 / Math.sqrt(12);

function motionPrior(up: Vec3, centres: readonly Vec3[]): Matrix {
  const spaceM = Math.sqrt(sum(centres.map((centre) => dot(centre, centre))) / centres.length);
  const pace = spaceM < OPEN_SPACE_M ? (spaceM / OPEN_SPACE_M) ** 2 : 1;
  const vertical = Matrix.columnVector([...up]).mmul(Matrix.rowVector([...up]));
  const level = Matrix.eye(3).sub(vertical);
  const mostly = (free: Matrix, held: Matrix, sigma: number): Matrix =>
    Matrix.div(held, OFF_LEVEL ** 2)
      .add(free)
      .div((pace * sigma) ** 2);
  return Matrix.zeros(6, 6)
    .setSubMatrix(mostly(level, vertical, MOTION.metres), 0, 0)
    .setSubMatrix(mostly(vertical, level, MOTION.radians), 3, 3);
}

/** When each patch was swept, in sweeps. Where a sweep starts is not known, so its seam is put where it tells least. */
function phasesOf(centres: readonly Vec3[]): number[] {
  const azimuths = centres.map(([x, y]) => Math.atan2(y, x));
  const middle = Math.atan2(sum(azimuths.map(Math.sin)), sum(azimuths.map(Math.cos)));
  return azimuths.map((azimuth) => Math.atan2(Math.sin(azimuth - middle), Math.cos(azimuth - middle)) / (2 * Math.PI));
}

/** What steady motion, as large as the patches show or cannot rule out, does to each of a lidar's six pose unknowns. */
export function skewSigma(lidar: LidarState, terms: readonly PatchTerm[], up: Vec3): number[] {
  const shared = terms.flatMap((term) => {
    const part = term.parts.length > 1 && term.parts.find((each) => each.lidar === lidar);
    return part ? [{ centre: term.patch.plane.centre, equations: term.poseEquations(part) }] : [];
  });
  const centres = shared.map(({ centre }) => centre);
  const phases = phasesOf(centres);
  // To a patch, motion is a change of pose that grows with its phase.
  const [pose, mixed, motion] = [0, 1, 2].map((power) => {
    const total = (row: number, column: number): number =>
      sum(shared.map(({ equations }, index) => equations[row][column] * phases[index] ** power));
    const both = Matrix.zeros(6, 7);
    for (let row = 0; row < 6; row++)
      for (let column = 0; column < 7; column++) both.set(row, column, total(row, column));
    return { hessian: both.subMatrix(0, 5, 0, 5), gradient: both.getColumnVector(6) };
  });

  const poseByMotion = inverse(pose.hessian.add(POSE_PRIOR)).mmul(mixed.hessian);
  const absorbed = poseByMotion.transpose();
  const covariance = inverse(motion.hessian.sub(absorbed.mmul(mixed.hessian)).add(motionPrior(up, centres)));
  const shown = covariance.mmul(mixed.gradient.sub(absorbed.mmul(pose.gradient)));
  const squares = covariance.add(shown.mmul(shown.transpose()));
  const bySkew = poseByMotion.mmul(squares).mmul(absorbed).diag();
  return squares.diag().map((square, axis) => Math.sqrt(bySkew[axis] + LAG_SIGMA ** 2 * square));
}
