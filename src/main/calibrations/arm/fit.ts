// One step: solves for some parameters while it measures the noise and sets bad samples aside.
import { adjust, type Adjustment } from '../../numerics/bundle/adjust';
import { residualsOf } from '../../numerics/bundle/problem';
import { analyse, type Analysis } from '../../numerics/bundle/uncertainty';
import { median, sum } from '../../numerics/statistics';
import { reestimated, worstSamples, type Misfit } from '../kinematic/noise';
import type { ArmSample } from './data';
import type { ArmModel } from './model';
import { buildProblem, isUnplaced, limitOf, type ArmProblem, type State } from './problem';
import { missesOf, type Miss } from './residuals';

const MAX_ROUNDS = 12;
const SETTLED_NOISE = 0.1;
/** While the noise is unknown, a pull of this many limits keeps ill-determined parameters from running off. */
const LOOSE_LIMITS = 20;
const SIGNIFICANT = 4;
const TOLERANCE = 1e-4;
const MAX_ITERATIONS = 30;

export interface Fit extends State {
  free: readonly number[];
  analysis: Analysis;
  adjustment: Adjustment;
  used: ArmSample[];
  /** How many more numbers were measured than solved for. */
  redundancy: number;
}

export interface FitOptions {
  reject?: boolean;
  /** Of measuring the noise and solving again. */
  rounds?: number;
}

const squaresOf = (values: Float64Array): number => sum(values.map((value) => value * value));

function misfitsOf({ sampled, values }: ArmProblem, leverages: number[][]): Misfit<ArmSample>[] {
  return sampled.flatMap(({ sample, blocks, sources }, group) =>
    blocks.map((block, at) => ({
      shot: sample,
      source: sources[at],
      squares: squaresOf(residualsOf(block, values)),
      expected: Math.max(0, block.rows - leverages[group][at]),
    })),
  );
}

/** The estimator caps each misfit, so it would take many rounds to climb to a noise far above the stated one. */
function raised(noise: State['noise'], misfits: readonly Misfit<ArmSample>[]): State['noise'] {
  const next = new Map(reestimated(noise, misfits));
  for (const [source, factor] of next) {
    const ratio = median(
      misfits.filter((each) => each.source === source).map(({ squares, expected }) => squares / Math.max(1, expected)),
    );
    if (ratio > 4) next.set(source, Math.max(factor, (noise.get(source) ?? 1) * Math.sqrt(ratio)));
  }
  return next;
}

function solve(
  model: ArmModel,
  samples: readonly ArmSample[],
  free: readonly number[],
  state: State,
): { problem: ArmProblem; adjustment: Adjustment; values: Float64Array } {
  const problem = buildProblem(model, samples, free, state);
  const adjustment = adjust(problem, { tolerance: TOLERANCE, maxIterations: MAX_ITERATIONS });
  return { problem, adjustment, values: problem.values.slice(0, model.parameters.length) };
}

export function fitStep(
  model: ArmModel,
  samples: readonly ArmSample[],
  free: readonly number[],
  from: State,
  { reject, rounds = MAX_ROUNDS }: FitOptions = {},
): Fit {
  const loose = free.filter((at) => !isUnplaced(model, at) && model.parameters[at].family !== 'sensor');
  const priors = new Map([...loose.map((at) => [at, LOOSE_LIMITS * limitOf(model, at)] as const), ...from.priors]);
  let [{ values, noise }, used, redundancy] = [from, [...samples], 0];
  for (let round = 0; round < rounds; round++) {
    const solved = solve(model, used, free, { values, noise, priors });
    if (solved.adjustment.status === 'invalid') break;
    const misfits = misfitsOf(
      solved.problem,
      analyse(solved.problem, { limitOf: () => 1, unweighted: true }).leverages(),
    );
    const next = raised(noise, misfits);
    const change = Math.max(
      ...Array.from(next, ([source, factor]) => Math.log(factor / (noise.get(source) ?? 1))).map(Math.abs),
    );
    // Only once the noise is about right can a sample be said to lie outside it.
    const bad = new Set(
      reject && change < 3 * SETTLED_NOISE ? worstSamples(noise, misfits).map(({ shot }) => shot) : [],
    );
    [values, noise, redundancy] = [solved.values, next, sum(misfits.map(({ expected }) => expected))];
    if (bad.size < used.length) used = used.filter((sample) => !bad.has(sample));
    if (change < SETTLED_NOISE && bad.size === 0) break;
  }

  // A value that is plainly not the nominal one is better solved roughly than held.
  const moved = (at: number): number => Math.abs(values[at] - model.parameters[at].initial) / SIGNIFICANT;
  const options = {
    limitOf: (at: number): number =>
      Math.max(limitOf(model, at), Math.min(moved(at), SIGNIFICANT * limitOf(model, at))),
  };
  const state = { values: values.slice(), noise, priors: from.priors };
  const { determined, undetermined } = analyse(buildProblem(model, used, free, state), options);
  for (const { parameter } of undetermined)
    if (!isUnplaced(model, parameter)) state.values[parameter] = model.parameters[parameter].initial;
  const last = solve(model, used, determined, state);
  // Every parameter goes back in, so that the doubt about the held ones reaches the others' sigmas.
  const whole = buildProblem(model, used, free, state);
  whole.values.set(last.problem.values);
  const wasHeld = new Set(undetermined.map(({ parameter }) => parameter));
  const analysis = analyse(whole, { ...options, solved: true });
  for (const at of wasHeld) analysis.sigma.delete(at);
  return {
    ...state,
    values: last.values,
    free,
    used,
    redundancy,
    analysis: { ...analysis, determined, undetermined },
    adjustment: last.adjustment,
  };
}

/** Each share of the used samples, as a solve without it predicts it. */
export function crossValidate(model: ArmModel, fit: Fit, folds: number): Miss[] | undefined {
  const count = Math.min(folds, fit.used.length);
  if (count < 2) return undefined;
  return Array.from({ length: count }, (_, fold) => {
    const [kept, left] = [false, true].map((isLeft) => fit.used.filter((_, n) => (n % count === fold) === isLeft));
    // From the nominal robot, so that nothing that the left-out samples taught is carried over.
    const values = fit.values.map((value, at) =>
      fit.analysis.determined.includes(at) && !['target', 'sensor'].includes(model.parameters[at].family)
        ? model.parameters[at].initial
        : value,
    );
    return missesOf(model, left, solve(model, kept, fit.analysis.determined, { ...fit, values }).values);
  }).flat();
}
