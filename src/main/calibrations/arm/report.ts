// A fit as parameters, transforms and metrics.
import type { ParameterResult } from '../../../shared/kinematic-review';
import { compose, IDENTITY, stepBetween, type Pose } from '../../../shared/pose';
import { AXES, describeTransform, type Metrics, type Sigma, type Transform } from '../../../shared/result';
import { poseAt, sixFrom } from '../../numerics/bundle/path';
import { spreadOut, sum } from '../../numerics/statistics';
import type { ArmSample } from './data';
import type { Fit } from './fit';
import type { ArmModel } from './model';
import type { Plan } from './plan';
import { missesOf, missOf, rmsBySensor, rmsMOf } from './residuals';
import { turnedRight } from './start';
import { withTiltSide } from './stretch';
import type { Run } from './steps';
import { leversOf, longestView, toolSigma, type ToolSigma } from './tool';

const STEP = 1e-6;
const TOOL_STANCES = 40;

/** A parameter that a later step leaves alone keeps the judgement of the last step that freed it. */
export const judgeOf = ({ done }: Run, at: number): Fit | undefined =>
  done.findLast(({ fit }) => fit.free.includes(at))?.fit;

export function parametersOf(model: ArmModel, run: Run, values: Float64Array): ParameterResult[] {
  return model.parameters.flatMap(({ name, unit, initial }, at) => {
    const analysis = judgeOf(run, at)?.analysis;
    if (!analysis) return [];
    const sigma = analysis.sigma.get(at) ?? null;
    const status = !analysis.determined.includes(at) ? 'held' : sigma === null ? 'tied' : 'determined';
    return [{ name, unit, initial, value: values[at], sigma, status } as const];
  });
}

/** The stated noise's covariance, widened to the sigmas that are reported. */
function covarianceOf({ analysis }: Fit): (a: number, b: number) => number {
  const widening = (at: number): number => (analysis.sigma.get(at) ?? 0) / Math.sqrt(analysis.covariance(at, at)) || 1;
  return (a, b) => analysis.covariance(a, b) * widening(a) * widening(b);
}

/** Along and about the parent's axes. An axis that leans on an undetermined parameter has none. */
function sigmaOf(fit: Fit | undefined, origin: Pose, at: number, values: Float64Array): Sigma {
  const places = sixFrom(at);
  const pose = compose(origin, poseAt(values, at));
  const rates = places.map((place) => {
    const { translation, rotation } = stepBetween(
      pose,
      compose(origin, poseAt(values.with(place, values[place] + STEP), at)),
    );
    return [...translation, ...rotation].map((change) => change / STEP);
  });
  const known = places.filter((place) => fit?.analysis.sigma.has(place));
  const along = (axis: number): number | null => {
    if (!fit || places.some((place, n) => !known.includes(place) && Math.abs(rates[n][axis]) > 0.2)) return null;
    const covariance = covarianceOf(fit);
    return Math.sqrt(
      sum(known.flatMap((a) => known.map((b) => rates[a - at][axis] * rates[b - at][axis] * covariance(a, b)))),
    );
  };
  return Object.fromEntries(AXES.map((name, axis) => [name, along(axis)])) as Sigma;
}

/** Each sensor's mount, then each target's. */
export function transformsOf(model: ArmModel, run: Run, values: Float64Array): Transform[] {
  const mounts = [
    ...model.sensors.values(),
    ...[...model.targets.values()].map((target) => ({ ...target, joint: undefined })),
  ];
  const unique = mounts.filter(({ at }, n) => mounts.findIndex((other) => other.at === at) === n);
  return unique.flatMap(({ mount, at, joint }) => {
    const fit = sixFrom(at)
      .map((place) => judgeOf(run, place))
      .find(Boolean);
    if (!fit) return [];
    const origin = joint?.origin ?? IDENTITY;
    const pose = compose(origin, poseAt(values, at));
    return [
      describeTransform(
        joint?.parent ?? mount.link,
        joint?.child ?? mount.name,
        pose,
        sigmaOf(fit, origin, at, values),
      ),
    ];
  });
}

/** Of the answer `values`, if `fit` holds the truth. */
export function toolSigmaOf(model: ArmModel, fit: Fit, values = fit.values): ToolSigma | undefined {
  const view = longestView(
    model,
    fit.used.flatMap(({ views }) => views),
  );
  const { determined } = fit.analysis;
  if (!view || fit.analysis.undetermined.length) return undefined;
  const covariance = covarianceOf(fit);
  const levers = leversOf(model, view, spreadOut(fit.used, TOOL_STANCES), determined, fit.values);
  const off = determined.map((at) => values[at] - fit.values[at]);
  return toolSigma(levers, (a, b) => covariance(determined[a], determined[b]) + off[a] * off[b]);
}

export function validationMetrics(model: ArmModel, samples: readonly ArmSample[], values: Float64Array): Metrics {
  const misses = samples.flatMap((given) => {
    const sample = withTiltSide(model.robot, given);
    return sample.views
      .filter((view) => model.knows(view))
      .map((view) => missOf(model, turnedRight(model, view, sample, values), sample, values));
  });
  return misses.length ? { validationRms: rmsBySensor(misses), validationRmsM: rmsMOf(misses) } : {};
}

export function metricsOf({ model, samples }: Plan, run: Run, nominal: Float64Array, total: number): Metrics {
  const { fit, rejected } = run.done[run.done.length - 1];
  const misses = missesOf(model, fit.used, fit.values);
  const before = missesOf(model, fit.used, nominal);
  const tool = toolSigmaOf(model, fit);
  const loose = run.loose && toolSigmaOf(model, run.loose, fit.values);
  return {
    samples: total,
    usedSamples: fit.used.length,
    rejectedSamples: rejected,
    units: Object.fromEntries(
      misses.map(({ view }) => [view.sensor.name, view.measurement.kind === 'pixels' ? 'px' : 'm']),
    ),
    rms: rmsBySensor(misses),
    initialRms: rmsBySensor(before),
    ...(run.leftOut && { crossValidationRms: rmsBySensor(run.leftOut), crossValidationRmsM: rmsMOf(run.leftOut) }),
    rmsM: rmsMOf(misses),
    initialRmsM: rmsMOf(before),
    allSamplesRmsM: rmsMOf(missesOf(model, samples, fit.values)),
    ...(tool && { toolSigmaM: tool.sigmaM, toolSigmaRad: tool.sigmaRad }),
    ...(tool && loose && { toolSigmaWithLinksM: loose.sigmaM }),
    chain: model.joints.map(({ name }) => name),
    steps: run.done.map(({ name, fit: each }) => ({
      name,
      free: each.free.length,
      rmsM: rmsMOf(missesOf(model, each.used, each.values)),
    })),
  };
}
