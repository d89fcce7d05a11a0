import type { ParameterResult } from '../../../shared/kinematic-review';
import type { Metrics } from '../../../shared/result';
import { invert, transformPoint } from '../../../shared/pose';
import { ZERO } from '../../../shared/vector';
import { poseAt } from '../../numerics/bundle/path';
import type { Undetermined } from '../../numerics/bundle/uncertainty';
import type { Model } from './model';
import { RmsTally, withBoardsFitted, type Recipe } from './problem';
import { sensorPose } from './start';
import type { StepResult } from './steps';

/** A step whose values hold the boards as the joint readings place them, with its RMS by sensor. */
export interface Stage extends StepResult {
  rms: Record<string, number>;
}

export const statedWeights = ({ step }: StepResult): Recipe => ({
  sensors: step.sensors,
  weighting: step.useCov ? 'corner' : 'raw',
});

/** Fitted joint errors would flatter the RMS, so the boards are fitted again without them. */
export function stageOf(result: StepResult, plain: boolean): Stage {
  const values = plain ? result.values : withBoardsFitted(result.values, result.shots, statedWeights(result));
  return { ...result, values, rms: new RmsTally().add(values, result.shots, result.step.sensors).rms };
}

export const weightedRms = ({ adjustment: { cost, rows } }: StepResult): number => Math.sqrt(cost / Math.max(1, rows));

export function stepMetrics(stage: Stage, model: Model): Metrics {
  const { step, adjustment, analysis, rms } = stage;
  return {
    name: step.name,
    output: step.output,
    rows: adjustment.rows,
    iterations: adjustment.costs.length - 1,
    weightedRms: step.useCov ? weightedRms(stage) : null,
    rms,
    undetermined: analysis.undetermined.map(({ parameter }) => model.parameters[parameter].name),
  };
}

/** Each parameter is judged by the last of these steps whose samples depend on it. */
export function judgeParameters(
  results: readonly StepResult[],
  model: Model,
): { parameters: ParameterResult[]; undetermined: Undetermined[] } {
  const judged = new Map<number, { sigma?: number; held?: Undetermined }>();
  for (const { step, analysis, sigmaFactor } of results) {
    for (const at of step.free) {
      const [held, sigma] = [analysis.undetermined.find(({ parameter }) => parameter === at), analysis.sigma.get(at)];
      if (held?.reason !== 'unseen' || !judged.has(at)) judged.set(at, { held, sigma: sigma && sigma * sigmaFactor });
    }
  }
  const { values } = results[results.length - 1];
  const parameters = [...judged]
    .sort(([a], [b]) => a - b)
    .map(([at, { held, sigma }]): ParameterResult => {
      const { name, unit, initial } = model.parameters[at];
      return {
        name,
        unit,
        initial,
        value: values[at],
        sigma: sigma ?? null,
        status: held ? 'held' : sigma === undefined ? 'tied' : 'determined',
      };
    });
  return { parameters, undetermined: [...judged.values()].flatMap(({ held }) => held ?? []) };
}

/** A projection fits as well from behind, which is a classic false answer. */
export function boardsBehindCameras({ shots, values, step }: StepResult): number[] {
  const behind = shots.filter(({ views, at }) => {
    const board = transformPoint(poseAt(values, at), ZERO);
    const cameras = views.filter(({ sensor }) => sensor.kind === 'camera' && step.sensors.includes(sensor.id));
    return cameras.some((view) => transformPoint(invert(sensorPose(view, values)), board)[2] <= 0);
  });
  return behind.map(({ index }) => index);
}
