import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Pose } from '../../../../shared/pose';
import type { Pair } from '../../../../shared/radar';
import { sum } from '../../../numerics/statistics';
import { MODELS } from './models';
import type { Problem } from './problem';
import { residualOf, squared } from './residual';

const DELTA = 1e-6;
const MOST_ITERATIONS = 30;
/** Keeps the normal equations solvable where the pairs leave a parameter free: a prior sigma of 1000. */
const RIDGE = 1e-6;
/** The radar's stated noise counts for as much as this many residuals, so that a few lucky pairs cannot shrink sigma. */
export const PRIOR_DOF = 4;

/** One pair near one pose: its residual, and that residual's derivative by each parameter. */
export interface Term {
  residual: number[];
  columns: number[][];
}

export interface Fit {
  T: Pose;
  terms: Term[];
  /** Of the parameters, if the noise is as stated. */
  covariance: Matrix;
  chiSquared: number;
  dof: number;
}

/** The pose after a tiny step of each parameter. */
export function nudged(T: Pose, problem: Problem): { poses: Pose[]; delta: number } {
  const { axes, move } = MODELS[problem.estimator];
  const step = (axis: number): number[] => axes.map((_, i) => (i === axis ? DELTA : 0));
  return { poses: axes.map((_, axis) => move(T, step(axis), problem)), delta: DELTA };
}

export function linearise(pairs: readonly Pair[], T: Pose, problem: Problem): Term[] {
  const { poses } = nudged(T, problem);
  return pairs.map((pair) => {
    const at = residualOf(pair, problem);
    const residual = at(T);
    return { residual, columns: poses.map((pose) => at(pose).map((value, i) => (value - residual[i]) / DELTA)) };
  });
}

export function normalEquations(terms: readonly Term[], size: number): { information: Matrix; gradient: Matrix } {
  const information = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  const gradient = new Array<number>(size).fill(0);
  for (const { residual, columns } of terms) {
    for (let a = 0; a < size; a++) {
      for (let row = 0; row < residual.length; row++) {
        gradient[a] += columns[a][row] * residual[row];
        for (let b = 0; b < size; b++) information[a][b] += columns[a][row] * columns[b][row];
      }
    }
  }
  for (let a = 0; a < size; a++) information[a][a] += RIDGE;
  return { information: new Matrix(information), gradient: Matrix.columnVector(gradient) };
}

/** Zeros where the equations have no solution. */
export function solveSymmetric(matrix: Matrix, rightSide: Matrix): Matrix {
  const symmetric = Matrix.add(matrix, matrix.transpose()).mul(0.5);
  const cholesky = new CholeskyDecomposition(symmetric);
  return cholesky.isPositiveDefinite() ? cholesky.solve(rightSide) : Matrix.zeros(rightSide.rows, rightSide.columns);
}

export function gaussNewtonStep(terms: readonly Term[]): number[] {
  const { information, gradient } = normalEquations(terms, terms[0].columns.length);
  return solveSymmetric(information, gradient.neg()).to1DArray();
}

function refine(pairs: readonly Pair[], start: Pose, problem: Problem): Pose {
  const { move } = MODELS[problem.estimator];
  const residuals = pairs.map((pair) => residualOf(pair, problem));
  const cost = (T: Pose): number => sum(residuals.map((at) => squared(at(T))));
  let T = start;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const step = gaussNewtonStep(linearise(pairs, T, problem));
    const before = cost(T);
    const tries = [1, 0.25, 0.05].map((share) => step.map((value) => value * share));
    const better = tries.map((shorter) => move(T, shorter, problem)).find((pose) => cost(pose) < before);
    if (!better) break;
    T = better;
    if (squared(step) < 1e-16) break;
  }
  return T;
}

export const isClosedForm = ({ estimator, settings }: Problem): boolean => settings.plain && MODELS[estimator].exact;

export function fitPose(pairs: readonly Pair[], problem: Problem): Pose {
  const start = MODELS[problem.estimator].start(pairs, problem);
  return isClosedForm(problem) ? start : refine(pairs, start, problem);
}

export function fitPairs(pairs: readonly Pair[], problem: Problem): Fit {
  const T = fitPose(pairs, problem);
  const terms = linearise(pairs, T, problem);
  const size = MODELS[problem.estimator].axes.length;
  const covariance = solveSymmetric(normalEquations(terms, size).information, Matrix.eye(size));
  const residuals = terms.flatMap(({ residual }) => residual);
  return { T, terms, covariance, chiSquared: squared(residuals), dof: residuals.length - size };
}

/** By how much the stated noise's variance must be multiplied to explain the residuals. */
export const varianceFactor = ({ chiSquared, dof }: Pick<Fit, 'chiSquared' | 'dof'>): number =>
  (PRIOR_DOF + chiSquared) / (PRIOR_DOF + dof);
