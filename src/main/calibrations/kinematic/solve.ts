import type { ParameterResult } from '../../../shared/kinematic-review';
import { conclude, verdictOf, type Finding, type Metrics, type Outcome } from '../../../shared/result';
import type { KinematicSettings } from '../../../shared/settings/kinematic';
import * as say from './findings';
import { allTogether, type PlannedStep } from './plan';
import { prepare, type KinematicData, type Prepared } from './prepare';
import { boardsBehindCameras, judgeParameters, stageOf, stepMetrics, weightedRms, type Stage } from './report';
import { finalStep, plainStep, robustStep, type FinalResult, type Run, type StepResult } from './steps';
import { wronglyHeld } from './suspects';
import { crossValidate, rmsRatio, validate } from './validation';

export interface KinematicContext {
  /** `cost` is per residual, and comes with each iteration. */
  progress: (fraction: number, stage: string, cost?: number) => void;
  signal?: AbortSignal;
}

export interface KinematicSolution {
  outcome: Outcome;
  /** None on failure. */
  parameters: ParameterResult[];
  prepared: Prepared;
  /** In order. Where two have one output name, the later one's files count. */
  stages: Stage[];
  rejected: number[];
}

/** The share of the default method's time that goes into the steps, and by when the last solve has ended. */
const SHARE = { steps: 0.3, final: 0.75 };

function runAt({ model, values }: Prepared, context: KinematicContext, fraction: number, step: PlannedStep): Run {
  const onCost = (cost: number): void => {
    context.signal?.throwIfAborted();
    context.progress(fraction, step.name, cost);
  };
  return { model, values, onCost };
}

interface Method {
  results: StepResult[];
  /** The steps whose analysis gives the sigmas. */
  judges: StepResult[];
  final?: FinalResult;
  findings: Finding[];
  metrics: Metrics;
}

function plainMethod(prepared: Prepared, context: KinematicContext): Method {
  const { steps, shots } = prepared;
  const results = steps.map((step, at) => plainStep(runAt(prepared, context, at / steps.length, step), step, shots));
  const weighted = results.findLast(({ step }) => step.useCov);
  const findings = [say.PLAIN_SIGMA, ...(weighted ? say.poorFit(weightedRms(weighted)) : [])];
  return { results, judges: results, findings, metrics: {} };
}

function ownMethod(prepared: Prepared, settings: KinematicSettings, context: KinematicContext): Method {
  const { steps, shots, values } = prepared;
  const start = values.slice();
  const results = steps
    .slice(0, settings.together ? undefined : -1)
    .map((step, at) => robustStep(runAt(prepared, context, (SHARE.steps * at) / steps.length, step), step, shots));

  const last = settings.together ? allTogether(steps) : { ...steps[steps.length - 1], useCov: true };
  const fallback = settings.together ? start : values.slice();
  const final = finalStep(runAt(prepared, context, SHARE.steps, last), last, shots, fallback, settings.rejectSamples);
  results.push(final);
  const findings = [...say.noisy(final.noise, prepared.model), ...say.rejectedSamples(final.rejected, shots.length)];
  const metrics: Metrics = { noise: Object.fromEntries(final.noise) };
  if (!settings.together)
    return { results, judges: results, final, findings: [...findings, say.STEPWISE_SIGMA], metrics };

  const folds = Math.min(settings.folds, final.shots.length);
  if (verdictOf(findings) !== 'failed') findings.push(...wronglyHeld(prepared.model, final));
  if (folds > 1 && verdictOf(findings) !== 'failed') {
    const rms = crossValidate(prepared, final, fallback, folds, (fold) => {
      context.signal?.throwIfAborted();
      context.progress(SHARE.final + ((1 - SHARE.final) * fold) / folds, 'Cross-validating');
    });
    metrics.crossValidationRms = rms;
    findings.push(...say.overfitted(rmsRatio(rms, stageOf(final, false).rms)));
  }
  return { results, judges: [final], final, findings, metrics };
}

/** Free of files and of chance: the same data and settings give the same numbers. */
export function solveKinematic(
  data: KinematicData,
  settings: KinematicSettings,
  context: KinematicContext,
): KinematicSolution {
  context.progress(0, 'Placing the boards');
  const prepared = prepare(data, settings);
  const { model, shots } = prepared;
  const findings = [...prepared.findings];
  const failure = (): KinematicSolution => {
    const outcome = conclude({ calibration: 'kinematic', findings, transforms: [], metrics: {} });
    return { outcome, parameters: [], prepared, stages: [], rejected: [] };
  };
  if (shots.length === 0) return failure();

  const method = settings.plain ? plainMethod(prepared, context) : ownMethod(prepared, settings, context);
  const stages = method.results.map((result) => stageOf(result, settings.plain));
  const last = stages[stages.length - 1];
  const rejected = method.final?.rejected.map(({ shot }) => shot.index).sort((a, b) => a - b) ?? [];
  findings.push(...stages.flatMap((stage) => say.stepProblems(stage, stage === last)));
  if (stages.some(({ adjustment }) => adjustment.status === 'invalid')) return failure();

  const { parameters, undetermined } = judgeParameters(method.judges, model);
  findings.push(
    ...method.findings,
    ...say.undeterminedFindings(undetermined, model),
    ...say.behindCamera(boardsBehindCameras(last)),
  );
  if (parameters.length === 0) findings.push(say.NOTHING_FREE);
  else if (parameters.every(({ status }) => status === 'held')) findings.push(say.NOTHING_SOLVED);
  const validation = data.validation && validate(prepared, last.values, data.validation);
  const rms = Object.fromEntries(stages.flatMap((stage) => Object.entries(stage.rms)));
  const metrics: Metrics = {
    rms,
    ...(validation && { validationRms: validation.rms }),
    ...method.metrics,
    units: Object.fromEntries(model.sensors.map(({ id, kind }) => [id, kind === 'camera' ? 'px' : 'm'])),
    samples: data.samples.length,
    usedSamples: shots.length - rejected.length,
    rejectedSamples: rejected,
    turnedSamples: [...prepared.turned.keys()],
    boardFrame: prepared.frame,
    steps: stages.map((stage) => stepMetrics(stage, model)),
  };
  if (validation) findings.push(...validation.findings, ...say.overfitted(rmsRatio(validation.rms, rms)));
  const outcome = conclude({ calibration: 'kinematic', findings, transforms: [], metrics });
  return { outcome, parameters: outcome.verdict === 'failed' ? [] : parameters, prepared, stages, rejected };
}
