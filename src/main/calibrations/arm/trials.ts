// Tests whether parameters that were not asked for would explain the residuals.
import type { Family } from '../../../shared/arm-review';
import { bestBy, spreadOut } from '../../numerics/statistics';
import type { ArmSample, View } from './data';
import { crossValidate, fitStep, type Fit } from './fit';
import type { ArmModel } from './model';
import type { Plan } from './plan';
import { missesOf, rmsMOf } from './residuals';

/** More parameters are worth having if the left-out error falls below this share. */
const WORTHWHILE = 0.85;
const FOLDS = 4;
const MOST_SAMPLES = 80;
/** A board's pose shows nearly as well in a few of its points. */
const MOST_POINTS = 16;
/** Nothing is left to explain below the first, and no small correction explains more than the second. */
const RANGE_M = [1e-5, 0.05];
const SIGNIFICANT_SIGMAS = 2.5;
/** Noise can make up most of the left-out error. A parameter this far off needs only to lessen it. */
const PLAIN_SIGMAS = 4;

/** A family that was not solved for, and the share of the left-out error that would remain with it. */
export interface Trial {
  family: Family;
  fit: Fit;
  share: number;
}

function thinned(view: View): View {
  const seen = view.measurement;
  if (seen.kind === 'pose' || seen.kind === 'surface' || seen.points.length <= MOST_POINTS) return view;
  // The golden ratio keeps the choice out of step with a board's rows.
  const few = <Item>(all: readonly Item[]): Item[] =>
    Array.from({ length: MOST_POINTS }, (_, n) => all[Math.floor(((n * 0.618034) % 1) * all.length)]);
  const points = few(seen.points);
  return {
    ...view,
    measurement:
      seen.kind === 'pixels'
        ? { ...seen, points, pixels: few(seen.pixels) }
        : { ...seen, points, measured: few(seen.measured) },
  };
}

/** Each family joins with as much of it as the samples determine. All fits are judged on the same samples. */
export function tryFamilies(
  { model, more }: Plan,
  families: readonly Family[],
  whole: Fit,
  tick: (family: Family) => void,
): Trial[] {
  const used: ArmSample[] = spreadOut(whole.used, MOST_SAMPLES).map((sample) => ({
    ...sample,
    views: sample.views.map(thinned),
  }));
  const missM = rmsMOf(missesOf(model, used, whole.values));
  if (!(missM > RANGE_M[0] && missM < RANGE_M[1])) return [];
  const leftOutM = (fit: Fit): number => rmsMOf(crossValidate(model, { ...fit, used }, FOLDS) ?? []);
  let beforeM: number | undefined;
  return families.flatMap((family) => {
    tick(family);
    const extra = more(family, whole.free, whole);
    const fit = extra.length ? fitStep(model, used, [...whole.free, ...extra], whole, { rounds: 2 }) : undefined;
    if (!fit) return [];
    const bar = significant(model, fit, extra, PLAIN_SIGMAS).length ? 1 : WORTHWHILE;
    if (rmsMOf(missesOf(model, used, fit.values)) > bar * missM) return [];
    // Most of the links' many numbers are right as they are, and would only add noise.
    const kept = family === 'link' ? [...whole.free, ...significant(model, fit, extra)] : fit.analysis.determined;
    const values = fit.values.map((value, at) => (kept.includes(at) ? value : whole.values[at]));
    const share =
      leftOutM({ ...fit, values, analysis: { ...fit.analysis, determined: kept } }) / (beforeM ??= leftOutM(whole));
    return share < bar ? [{ family, fit, share }] : [];
  });
}

/** Those of the extra parameters that stay clearly off their nominal values as the others are put back, one by one. */
export function significant(
  model: ArmModel,
  { values, analysis }: Fit,
  extra: readonly number[],
  leastSigmas = SIGNIFICANT_SIGMAS,
): number[] {
  const places = extra.filter((at) => analysis.determined.includes(at));
  let changes = places.map((at) => values[at] - model.parameters[at].initial);
  let covariance = places.map((a) => places.map((b) => analysis.covariance(a, b)));
  for (let left = [...places.keys()]; ;) {
    const sigmas = (k: number): number => Math.abs(changes[k]) / Math.sqrt(covariance[k][k]);
    const least = bestBy(left, (k) => -sigmas(k));
    if (least === undefined || sigmas(least) >= leastSigmas) return left.map((k) => places[k]);
    const [pivot, change] = [covariance[least], changes[least]];
    changes = changes.map((value, k) => value - (pivot[k] * change) / pivot[least]);
    covariance = covariance.map((row, a) => row.map((cell, b) => cell - (pivot[a] * pivot[b]) / pivot[least]));
    left = left.filter((k) => k !== least);
  }
}
