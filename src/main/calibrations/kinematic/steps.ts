import type { Unit } from '../../../shared/kinematic-review';
import { adjust, type Adjustment } from '../../numerics/bundle/adjust';
import { analyse, type Analysis } from '../../numerics/bundle/uncertainty';
import type { Model } from './model';
import { misfitsOf, reestimated, worstSamples, type Misfit } from './noise';
import type { PlannedStep } from './plan';
import { clearJointErrors, problemOf, type KinematicProblem, type Noise, type Recipe } from './problem';
import type { Shot } from './views';

/** A sigma beyond these is worse than the robot's drawings, so the parameter is better left alone. */
const LIMITS: Record<Unit, number> = { m: 0.05, rad: 0.1, s: 0.1, px: 50, 'px·m': 5, '': 0.05 };
const SPACING_LIMIT_M = 0.002;
const MOST_ROUNDS = 25;
/** A solve that still runs out of iterations in this round will not settle. */
const PATIENT_ROUNDS = 8;
/** The noise has settled when no source changes by more than this factor. */
const SETTLED = 1.05;

export interface Run {
  model: Model;
  /** Each step leaves its answer here. */
  values: Float64Array;
  /** Hears the cost per residual after each iteration. */
  onCost?: (cost: number) => void;
}

export interface StepResult {
  step: PlannedStep;
  shots: readonly Shot[];
  /** As the step left them. */
  values: Float64Array;
  adjustment: Adjustment;
  analysis: Analysis;
  /** What the analysis' sigmas must be multiplied by. */
  sigmaFactor: number;
}

export const limitsOf =
  (model: Model) =>
  (at: number): number => {
    const { section, unit } = model.parameters[at];
    return section === 'checkerboards' ? SPACING_LIMIT_M : LIMITS[unit];
  };

function solve({ onCost }: Run, problem: KinematicProblem, tolerance: number): Adjustment {
  const rows = problem.groups.reduce((all, { blocks }) => blocks.reduce((some, block) => some + block.rows, all), 0);
  return adjust(problem, { tolerance, maxIterations: 200, onIteration: (cost) => onCost?.(cost / Math.max(1, rows)) });
}

function finished(run: Run, step: PlannedStep, problem: KinematicProblem, adjustment: Adjustment): StepResult {
  const analysis = analyse(problem, { limitOf: limitsOf(run.model), unweighted: !step.useCov, solved: step.useCov });
  const spare = adjustment.rows - 6 * problem.groups.length - analysis.determined.length;
  const shots = problem.groups.map(({ shot }) => shot);
  return {
    step,
    shots,
    values: run.values.slice(),
    adjustment,
    analysis,
    sigmaFactor: step.useCov ? 1 : Math.sqrt(adjustment.cost / Math.max(1, spare)),
  };
}

/** The PR2 estimator's step: squared loss, and nothing held but what no residual depends on. */
export function plainStep(run: Run, step: PlannedStep, shots: readonly Shot[]): StepResult {
  const problem = problemOf(run.values, step.free, shots, {
    sensors: step.sensors,
    weighting: step.useCov ? 'corner' : 'raw',
  });
  return finished(run, step, problem, solve(run, problem, 1e-7));
}

export const recipeOf = ({ sensors, useCov }: PlannedStep, noise?: Noise): Recipe => ({
  sensors,
  weighting: useCov ? 'shared' : 'raw',
  robust: useCov,
  noise,
});

export function robustStep(run: Run, step: PlannedStep, shots: readonly Shot[]): StepResult {
  if (!step.useCov) clearJointErrors(run.values, shots);
  const problem = problemOf(run.values, step.free, shots, recipeOf(step));
  const { determined } = analyse(problem, { limitOf: limitsOf(run.model), unweighted: !step.useCov });
  return finished(run, step, problem, solve(run, { ...problem, free: determined }, 1e-5));
}

/** Solves for what the samples determine. The rest goes back to `fallback`, since whatever moved it was noise. */
export function solveDetermined(
  run: Run,
  step: PlannedStep,
  shots: readonly Shot[],
  noise: Noise,
  fallback: Float64Array,
): { problem: KinematicProblem; adjustment: Adjustment } {
  const problem = problemOf(run.values, step.free, shots, recipeOf(step, noise));
  const { determined, undetermined } = analyse(problem, { limitOf: limitsOf(run.model) });
  for (const { parameter } of undetermined) run.values[parameter] = fallback[parameter];
  return { problem, adjustment: solve(run, { ...problem, free: determined }, 1e-6) };
}

export interface FinalResult extends StepResult {
  noise: Noise;
  rejected: Misfit[];
}

/** Solves, measures the noise and drops bad samples in turn, until none of them changes. */
export function finalStep(
  run: Run,
  step: PlannedStep,
  all: readonly Shot[],
  fallback: Float64Array,
  reject: boolean,
): FinalResult {
  let [shots, noise]: [readonly Shot[], Noise] = [all, new Map()];
  const [rejected, costs]: [Misfit[], number[]] = [[], []];
  for (let round = 1; ; round++) {
    const { problem, adjustment } = solveDetermined(run, step, shots, noise, fallback);
    costs.push(...adjustment.costs);
    const analysis = analyse(problem, { limitOf: limitsOf(run.model), solved: true });
    const misfits = misfitsOf(problem, analysis);
    const [before, next] = [noise, reestimated(noise, misfits)];
    const settled = [...next].every(
      ([source, factor]) => Math.abs(Math.log(factor / (before.get(source) ?? 1))) < Math.log(SETTLED),
    );
    const bad = reject && settled ? worstSamples(noise, misfits) : [];
    const hopeless = round >= (adjustment.status === 'converged' ? MOST_ROUNDS : PATIENT_ROUNDS);
    if ((settled && bad.length === 0) || hopeless) {
      const solved = { shots: problem.groups.map(({ shot }) => shot), values: run.values.slice(), analysis };
      return { step, ...solved, adjustment: { ...adjustment, costs }, sigmaFactor: 1, noise, rejected };
    }
    rejected.push(...bad);
    shots = shots.filter((shot) => !bad.some((misfit) => misfit.shot === shot));
    noise = next;
  }
}
