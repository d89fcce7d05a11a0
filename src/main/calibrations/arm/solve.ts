import type { Result } from '../../../shared/project';
import { conclude, verdictOf, type Finding, type Outcome } from '../../../shared/result';
import type { ArmSettings } from '../../../shared/settings/arm';
import type { SolveContext } from '../solver';
import type { ArmData } from './data';
import { LEAST_SAMPLES, sampleFindings, tooFew } from './findings';
import { fitStep, type Fit } from './fit';
import { makePlan, type Plan } from './plan';
import { isUnplaced } from './problem';
import { metricsOf, parametersOf, transformsOf, validationMetrics } from './report';
import { runSteps } from './steps';
import { fitFindings } from './verdict';

export interface ArmSolution {
  outcome: Outcome & Pick<Result, 'parameters'>;
  /** Absent where there were too few samples to plan with. */
  plan?: Plan;
  /** The URDF as it is, with only what it lacks taken from the data. */
  nominal?: Float64Array;
  fit?: Fit;
}

const failure = (findings: Finding[], samples: number): Outcome =>
  conclude({ calibration: 'arm', findings, transforms: [], metrics: { samples } });

export function solveArm(data: ArmData, settings: ArmSettings, context: SolveContext): ArmSolution {
  const total = data.samples.length;
  const usable = data.samples.filter(({ index, views }) => views.length && !data.exclude?.includes(index)).length;
  if (usable < LEAST_SAMPLES) return { outcome: failure([tooFew(usable, total)], total) };
  context.progress(0, 'Placing the camera and the target');
  const plan = makePlan(data, settings);
  const before = sampleFindings(data, plan);
  if (verdictOf(before) === 'failed') return { outcome: failure(before, total), plan };

  const { model, start } = plan;
  const run = runSteps(plan, settings, !data.given, context);
  const { fit } = run.done[run.done.length - 1];
  const unplaced = fit.free.filter((at) => isUnplaced(model, at));
  const startValues = start.values.map((value, at) => (isUnplaced(model, at) ? value : model.parameters[at].initial));
  const nominal = fitStep(model, fit.used, unplaced, { ...start, values: startValues }, { rounds: 2 }).values;
  const findings = [...before, ...fitFindings(plan, run)];
  if (findings.some(({ code }) => code === 'diverged')) return { outcome: failure(findings, total), plan };
  const outcome = conclude({
    calibration: 'arm',
    findings,
    transforms: transformsOf(model, run, fit.values),
    metrics: {
      ...metricsOf(plan, run, nominal, total),
      ...validationMetrics(model, data.validation ?? [], fit.values),
    },
  });
  const parameters = outcome.verdict === 'failed' ? undefined : parametersOf(model, run, fit.values);
  return { outcome: { ...outcome, parameters }, plan, nominal, fit };
}
