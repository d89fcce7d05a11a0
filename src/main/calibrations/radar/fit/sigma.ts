import { Matrix } from 'ml-matrix';
import { stepBetween } from '../../../../shared/pose';
import type { Pair } from '../../../../shared/radar';
import { AXES, type Sigma } from '../../../../shared/result';
import { DEGREE } from '../../../../shared/vector';
import { gaussNewtonStep, nudged, varianceFactor, type Fit } from './least-squares';
import { MODELS } from './models';
import type { Problem } from './problem';
import { noiseAt } from './residual';

/** 1-sigma of a range error that all pairs share, such as the depth of the reflector's corner. No scatter shows it. */
const SHARED_RANGE_M = 0.02;
/** Beyond these the pairs say nothing about an axis. */
const UNDETERMINED = { metres: 2, radians: 20 * DEGREE };

/** Along and about the radar's axes. What the estimator does not solve for is null. */
export function sigmaOf(fit: Fit, pairs: readonly Pair[], problem: Problem): Sigma {
  const { poses, delta } = nudged(fit.T, problem);
  const steps = poses.map((pose) => stepBetween(fit.T, pose));
  const toAxes = new Matrix(steps.map(({ translation, rotation }) => [...translation, ...rotation]))
    .div(delta)
    .transpose();
  const variances = toAxes.mmul(fit.covariance).mmul(toAxes.transpose()).mul(varianceFactor(fit)).diag();

  const allFarther = fit.terms.map(({ columns, residual }, i) => ({
    columns,
    residual: residual.map((_, row) => (row === 0 ? SHARED_RANGE_M / noiseAt(pairs[i].radar, problem.settings)[0] : 0)),
  }));
  const shifts = toAxes.mmul(Matrix.columnVector(gaussNewtonStep(allFarther))).to1DArray();

  const entries = AXES.map((axis, i) => {
    const sigma = Math.sqrt(variances[i] + shifts[i] ** 2);
    const determined = sigma > 0 && sigma < (i < 3 ? UNDETERMINED.metres : UNDETERMINED.radians);
    return [axis, determined && MODELS[problem.estimator].axes.includes(axis) ? sigma : null];
  });
  return Object.fromEntries(entries) as Sigma;
}
