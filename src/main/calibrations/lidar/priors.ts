// What the joint adjustment knows besides the patches.
import { inverse, Matrix } from 'ml-matrix';
import { axisOf, compose, stepBetween, translationOf, type Pose } from '../../../shared/pose';
import type { AlignSettings } from '../../../shared/settings/align';
import { DEGREE, subtract } from '../../../shared/vector';
import type { Cholesky } from '../../numerics/cholesky';
import { median, robustSigma, sum } from '../../numerics/statistics';
import { constraintOf, departure, isTurn, type Freedom } from './observability';
import type { LidarState } from './part-sums';

/** Normal equations. Only the Hessian's lower triangle counts. */
export interface System {
  hessian: Float64Array;
  gradient: Float64Array;
}

/** A pose between two lidars, measured by GICP. */
export interface Link {
  target: number;
  source: number;
  T_target_source: Pose;
  covariance: Matrix;
}

export type ChannelPriors = Pick<AlignSettings, 'channelRangeSigmaM' | 'channelElevationSigmaDeg'>;

/** Besides their own errors, a lidar's channels share a range offset. Data sheets allow 1 to 3 cm. */
const SHARED_RANGE_SIGMA_M = 0.01;
/** The weight that holds an unknown where it is. */
const RIGID = 1e14;
const GUESS_SIGMA = { distanceM: 0.02, angleRad: DEGREE };

function addSquare(
  { hessian, gradient }: System,
  unknowns: readonly number[],
  jacobian: Matrix,
  information: Matrix,
  error: number[],
): void {
  const weighted = jacobian.transpose().mmul(information);
  const [square, pull] = [weighted.mmul(jacobian), weighted.mmul(Matrix.columnVector(error))];
  unknowns.forEach((row, i) => {
    gradient[row] += pull.get(i, 0);
    unknowns.forEach((column, j) => (hessian[row * gradient.length + column] += square.get(i, j)));
  });
}

export const poseUnknowns = ({ firstUnknown }: LidarState): number[] =>
  [0, 1, 2, 3, 4, 5].map((axis) => firstUnknown + axis);

export function holdStill(system: System, lidar: LidarState): void {
  for (const unknown of poseUnknowns(lidar)) system.hessian[unknown * (system.gradient.length + 1)] += RIGID;
}

export function holdAtGuess(system: System, lidar: LidarState, freedom: Freedom, guess: Pose): void {
  addSquare(system, poseUnknowns(lidar), Matrix.rowVector(constraintOf(freedom)), new Matrix([[RIGID]]), [
    departure(freedom, guess, lidar.pose),
  ]);
}

/** How far every unknown would move if the guess that a freedom is held at were off by as much as guesses are. */
export function guessInfluence(factor: Cholesky, size: number, lidar: LidarState, freedom: Freedom): Float64Array {
  const pull = new Float64Array(size);
  const error = isTurn(freedom) ? GUESS_SIGMA.angleRad : GUESS_SIGMA.distanceM;
  pull.set(
    constraintOf(freedom).map((part) => RIGID * error * part),
    lidar.firstUnknown,
  );
  return factor.solve(pull);
}

/** Keeps the problem well posed where there are few planes, and then makes it a pose graph. */
export function addLink(system: System, lidars: readonly LidarState[], link: Link): void {
  const [target, source] = [lidars[link.target], lidars[link.source]];
  const error = stepBetween(compose(target.pose, link.T_target_source), source.pose);
  const [x, y, z] = subtract(translationOf(source.pose), translationOf(target.pose));
  // A turn of the target swings the place where the source is expected.
  const jacobian = Matrix.zeros(6, 12).setSubMatrix(Matrix.eye(6), 0, 0).setSubMatrix(Matrix.eye(6).neg(), 0, 6);
  jacobian.setSubMatrix(
    [
      [0, -z, y],
      [z, 0, -x],
      [-y, x, 0],
    ],
    0,
    9,
  );
  const axes = [0, 1, 2].map((axis) => [...axisOf(target.pose, axis)]);
  const toTarget = Matrix.zeros(6, 6).setSubMatrix(axes, 0, 0).setSubMatrix(axes, 3, 3);
  const information = toTarget.transpose().mmul(inverse(link.covariance)).mmul(toTarget);
  addSquare(system, [...poseUnknowns(source), ...poseUnknowns(target)], jacobian, information, [
    ...error.translation,
    ...error.rotation,
  ]);
}

/** A lidar whose channels turn out worse than the prior expects gets a wider one. */
function scatterOf(errors: Float64Array): number {
  const middle = median(errors);
  return robustSigma(errors.map((error) => error - middle));
}

export function addChannelPriors(
  { hessian, gradient }: System,
  { firstUnknown, corrections }: LidarState,
  priors: ChannelPriors,
): void {
  const [size, channels] = [gradient.length, corrections.length / 2];
  const [ranges, elevations] = [0, 1].map((kind) => corrections.filter((_, index) => index % 2 === kind));
  const range = 1 / Math.max(priors.channelRangeSigmaM, scatterOf(ranges)) ** 2;
  const elevation = 1 / Math.max(priors.channelElevationSigmaDeg * DEGREE, scatterOf(elevations)) ** 2;
  // The inverse of (own variance) I + (shared variance) 1 1ᵀ is range I - shared 1 1ᵀ.
  const shared = range ** 2 / (1 / SHARED_RANGE_SIGMA_M ** 2 + channels * range);
  const total = sum(ranges);
  for (let channel = 0; channel < channels; channel++) {
    const unknown = firstUnknown + 6 + 2 * channel;
    hessian[unknown * (size + 1)] += range;
    hessian[(unknown + 1) * (size + 1)] += elevation;
    for (let other = 0; other <= channel; other++) hessian[unknown * size + firstUnknown + 6 + 2 * other] -= shared;
    gradient[unknown] += range * corrections[2 * channel] - shared * total;
    gradient[unknown + 1] += elevation * corrections[2 * channel + 1];
  }
}
