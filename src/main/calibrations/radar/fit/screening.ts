import { Matrix } from 'ml-matrix';
import { poseError, type Pose } from '../../../../shared/pose';
import type { Pair } from '../../../../shared/radar';
import { Random } from '../../../numerics/random';
import { bestBy, median, sum } from '../../../numerics/statistics';
import { fitPairs, linearise, PRIOR_DOF, solveSymmetric, varianceFactor, type Fit, type Term } from './least-squares';
import { MODELS } from './models';
import type { Problem } from './problem';
import { residualOf, squared, type Residual } from './residual';

const HYPOTHESES = 250;
/** In squared sigmas: a pair that is farther off counts against a hypothesis no more than this. */
const CAP = 16;
/** The chance that a sound pair is rejected. */
const FALSE_ALARM = 5e-4;
const MOST_ROUNDS = 40;

export interface Screened {
  /** With the radar return that suits the estimate best. */
  pair: Pair;
  agrees: boolean;
  /** Its distance from where the other pairs put it, in sigmas. */
  sigmas: number;
}

/** A pair, once with each radar return that could be its reflector. */
type Readings = { pair: Pair; residual: Residual }[];

const readingsOf = (pair: Pair, problem: Problem): Readings =>
  [pair.radar, ...(pair.others ?? [])].map((radar) => {
    const reading = { ...pair, radar };
    return { pair: reading, residual: residualOf(reading, problem) };
  });

function closest(readings: Readings, T: Pose): { pair: Pair; cost: number } {
  const costs = readings.map(({ pair, residual }) => ({ pair, cost: squared(residual(T)) }));
  return bestBy(costs, ({ cost }) => -cost) ?? costs[0];
}

/** The pose from a few pairs that the most others bear out. Of equals, the one nearest the initial pose. */
function consensus(all: readonly Readings[], problem: Problem): Pose {
  const { leastPairs, start } = MODELS[problem.estimator];
  const random = new Random(all.length);
  let best = { T: problem.T0, cost: Infinity };
  for (let trial = 0; trial < HYPOTHESES; trial++) {
    const drawn = new Set<Readings>();
    while (drawn.size < leastPairs) drawn.add(all[random.index(all.length)]);
    const sample = [...drawn].map((readings) => readings[random.index(readings.length)].pair);
    const T = start(sample, problem);
    let cost = sum(all.map((readings) => Math.min(CAP, closest(readings, T).cost)));
    if (cost >= best.cost) continue;
    if (problem.hasGuess) cost += Math.min(CAP / 2, 2 * poseError(problem.T0, T).distanceM);
    if (cost < best.cost) best = { T, cost };
  }
  return best.T;
}

/** Tests a pair against the fit of all the others, whose own uncertainty and scatter are allowed for. */
function judge({ residual, columns }: Term, inFit: boolean, fit: Fit): { sigmas: number; agrees: boolean } {
  const jacobian = new Matrix(columns).transpose();
  const leverage = jacobian.mmul(fit.covariance).mmul(jacobian.transpose());
  const spread = Matrix.eye(residual.length).add(leverage.mul(inFit ? -1 : 1));
  const error = Matrix.columnVector(residual);
  const distance = Math.max(0, error.dot(solveSymmetric(spread, error)));
  const rest = inFit
    ? { chiSquared: Math.max(0, fit.chiSquared - distance), dof: Math.max(0, fit.dof - residual.length) }
    : fit;
  // The tail of the F distribution, which is exact for two coordinates and is widened for a third.
  const dof = PRIOR_DOF + rest.dof;
  const limit = dof * (FALSE_ALARM ** (-2 / dof) - 1) * (residual.length === 2 ? 1 : 1.2);
  const studentised = distance / varianceFactor(rest);
  return { sigmas: Math.sqrt(studentised), agrees: studentised <= limit };
}

/** Chooses each pair's radar return, and tells which pairs agree with the rest. */
export function screenPairs(pairs: readonly Pair[], given: Problem): Screened[] {
  // Yaw alone cannot explain a shifted radar, and would blame the pairs for it.
  const problem: Problem = given.estimator === 'yaw_only_rotation_2d' ? { ...given, estimator: 'svd_2d' } : given;
  const { leastPairs } = MODELS[problem.estimator];
  if (pairs.length < leastPairs) return pairs.map((pair) => ({ pair, agrees: true, sigmas: 0 }));
  const all = pairs.map((pair) => readingsOf(pair, problem));
  const start = consensus(all, problem);
  const first = all.map((readings) => closest(readings, start));
  const gate = Math.max(CAP, 6 * median(first.map(({ cost }) => cost)));
  let screened = first.map(({ pair, cost }) => ({ pair, agrees: cost <= gate, sigmas: Math.sqrt(cost) }));

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const members = screened.filter(({ agrees }) => agrees).map(({ pair }) => pair);
    if (members.length < leastPairs) break;
    const fit = fitPairs(members, problem);
    const chosen = all.map((readings) => closest(readings, fit.T).pair);
    const terms = linearise(chosen, fit.T, problem);
    const judged = chosen.map((pair, i) => ({ pair, ...judge(terms[i], members.includes(pair), fit) }));
    // One wrong member makes sound ones look wrong too, so only the worst leaves in a round.
    const failing = judged.filter(({ pair, agrees }) => !agrees && members.includes(pair));
    const worst = members.length > leastPairs ? bestBy(failing, ({ sigmas }) => sigmas) : undefined;
    const next = judged.map((each) => ({
      ...each,
      agrees: each !== worst && (members.includes(each.pair) || (each.agrees && !worst)),
    }));
    const settled = next.every(({ pair, agrees }, i) => pair === screened[i].pair && agrees === screened[i].agrees);
    screened = next;
    if (settled) break;
  }
  return screened;
}
