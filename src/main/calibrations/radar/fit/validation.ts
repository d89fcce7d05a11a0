import { transformPoint, type Pose } from '../../../../shared/pose';
import type { Pair } from '../../../../shared/radar';
import { isPlanar } from '../../../../shared/settings/radar';
import { DEGREE, norm, subtract } from '../../../../shared/vector';
import { Random } from '../../../numerics/random';
import { sum } from '../../../numerics/statistics';
import { turnBetween } from './closed-form';
import { fitPose, gaussNewtonStep, isClosedForm, type Fit } from './least-squares';
import { MODELS } from './models';
import type { Problem } from './problem';

export type Errors = { distanceM: number; yawDeg: number };
type Scatter = Errors & { distanceStdM: number; yawStdDeg: number };

/** Fits to `size` pairs, scored on the pairs left out and, as TIER IV scores them, on all. */
export type Fold = { size: number; subsets: number; heldOut: Scatter; allPairs: Scatter };

const SMALLEST_FOLD = 3;
/** All sizes together score this many pairs for each subset that the setting allows. */
const SCORES_PER_SAMPLE = 40;
/** The learning curve is refitted at no more than this many sizes. */
const CURVE_FITS = 60;

export function pairError({ lidar, radar }: Pair, T: Pose, { estimator }: Pick<Problem, 'estimator'>): Errors {
  const moved = transformPoint(T, lidar);
  const [x, y, z] = subtract(moved, radar);
  const distanceM = norm([x, y, isPlanar(estimator) ? 0 : z]);
  return { distanceM, yawDeg: Math.abs(turnBetween(moved, radar)) / DEGREE };
}

function meanErrors(errors: readonly Errors[]): Errors {
  let [distanceM, yawDeg] = [0, 0];
  for (const error of errors) {
    distanceM += error.distanceM;
    yawDeg += error.yawDeg;
  }
  return { distanceM: distanceM / errors.length, yawDeg: yawDeg / errors.length };
}

export const errorsOf = (pairs: readonly Pair[], T: Pose, problem: Problem): Errors =>
  meanErrors(pairs.map((pair) => pairError(pair, T, problem)));

function scatterOf(errors: readonly Errors[]): Scatter {
  const mean = meanErrors(errors);
  const std = (key: keyof Errors): number =>
    Math.sqrt(sum(errors.map((error) => (error[key] - mean[key]) ** 2)) / errors.length);
  return { ...mean, distanceStdM: std('distanceM'), yawStdDeg: std('yawDeg') };
}

function combinations(count: number, size: number): number {
  let ways = 1;
  for (let i = 1; i <= Math.min(size, count - size); i++) ways = (ways * (count - i + 1)) / i;
  return Math.round(ways);
}

/** Every subset if there are at most `limit`, else that many seeded draws. None is listed before it is needed. */
function* subsets(count: number, size: number, limit: number): Generator<number[]> {
  if (combinations(count, size) <= limit) {
    const chosen = Array.from({ length: size }, (_, i) => i);
    for (;;) {
      yield chosen;
      const at = chosen.findLastIndex((index, i) => index < count - size + i);
      if (at < 0) return;
      chosen[at]++;
      for (let i = at + 1; i < size; i++) chosen[i] = chosen[i - 1] + 1;
    }
  }
  const random = new Random(count, size);
  const order = Array.from({ length: count }, (_, i) => i);
  for (let draw = 0; draw < limit; draw++) {
    for (let i = 0; i < size; i++) {
      const other = i + random.index(count - i);
      [order[i], order[other]] = [order[other], order[i]];
    }
    yield order.slice(0, size);
  }
}

/** An iterated fit is replaced by one Gauss-Newton step from the full fit, which is as good for so small a change. */
function subsetFitter(pairs: readonly Pair[], fit: Fit, problem: Problem): (indices: number[]) => Pose {
  const { start, move } = MODELS[problem.estimator];
  return (indices) => {
    const pick = <Item>(items: readonly Item[]): Item[] => indices.map((i) => items[i]);
    return isClosedForm(problem) ? start(pick(pairs), problem) : move(fit.T, gaussNewtonStep(pick(fit.terms)), problem);
  };
}

/** One fold for each size from 3 to all but one. The last, leave-one-out, is the headline figure. */
export function crossValidate(pairs: readonly Pair[], fit: Fit, problem: Problem): Fold[] {
  const count = pairs.length;
  const cap = problem.settings.max_number_of_combination_samples;
  const share = Math.ceil((cap * SCORES_PER_SAMPLE) / (count * (count - SMALLEST_FOLD)));
  const fitSubset = subsetFitter(pairs, fit, problem);
  const folds: Fold[] = [];
  for (let size = SMALLEST_FOLD; size < count; size++) {
    const [heldOut, allPairs]: Errors[][] = [[], []];
    for (const indices of subsets(count, size, size === count - 1 ? cap : Math.min(cap, share))) {
      const T = fitSubset(indices);
      const errors = pairs.map((pair) => pairError(pair, T, problem));
      const trained = new Uint8Array(count);
      for (const index of indices) trained[index] = 1;
      heldOut.push(meanErrors(errors.filter((_, i) => !trained[i])));
      allPairs.push(meanErrors(errors));
    }
    folds.push({ size, subsets: heldOut.length, heldOut: scatterOf(heldOut), allPairs: scatterOf(allPairs) });
  }
  return folds;
}

/** The errors of the fit to the first `pairs` pairs, as they grew. */
export function learningCurve(pairs: readonly Pair[], problem: Problem): (Errors & { pairs: number })[] {
  const stride = Math.ceil(pairs.length / CURVE_FITS);
  const curve = [];
  for (let count = pairs.length; count >= MODELS[problem.estimator].leastPairs; count -= stride) {
    const first = pairs.slice(0, count);
    curve.unshift({ pairs: count, ...errorsOf(first, fitPose(first, problem), problem) });
  }
  return curve;
}
