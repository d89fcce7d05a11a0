import { compose, invert, rpyOf, toRows, translationOf, type Pose } from '../../../shared/pose';
import type { PairLog, RadarRig } from '../../../shared/radar';
import { conclude, describeTransform, type Metrics, type Outcome } from '../../../shared/result';
import type { Plot } from '../../../shared/review';
import type { RadarSettings } from '../../../shared/settings/radar';
import { DEGREE } from '../../../shared/vector';
import { rootMeanSquare } from '../../numerics/statistics';
import { estimatePose, type Estimate } from './fit/estimate';
import { crossValidate, errorsOf, learningCurve, pairError, type Errors, type Fold } from './fit/validation';
import { errorPlots } from './plots';
import { isEnough, suggestPlacement } from './suggestion';

export interface RadarSolution {
  outcome: Outcome;
  estimate: Estimate;
  curve: (Errors & { pairs: number })[];
  folds: Fold[];
  plots: Plot[];
}

/** The pose that Autoware's files hold. */
function radarInParallel({ parallel }: RadarRig, T_radar_lidar: Pose): Metrics[string] {
  if (!parallel) return null;
  const T = compose(parallel.T_parallel_lidar, invert(T_radar_lidar));
  return { frame: parallel.frame, matrix: toRows(T), xyz: [...translationOf(T)], rpy: [...rpyOf(T)] };
}

function fitMetrics({ problem, used }: Estimate, T: Pose): Metrics {
  const { distanceM, yawDeg } = errorsOf(used, T, problem);
  const initial = problem.hasGuess ? errorsOf(used, problem.T0, problem) : undefined;
  return {
    estimator: problem.estimator,
    distanceErrorM: distanceM,
    yawErrorDeg: yawDeg,
    rmsM: rootMeanSquare(used.map((pair) => pairError(pair, T, problem).distanceM)),
    initialDistanceErrorM: initial?.distanceM ?? null,
    initialYawErrorDeg: initial?.yawDeg ?? null,
  };
}

function pairMetrics(estimate: Estimate): Metrics {
  const { reports, used } = estimate;
  const indices = (wanted: string): number[] => reports.flatMap(({ status }, i) => (status === wanted ? [i] : []));
  const enough = isEnough(estimate);
  const next = enough ? undefined : suggestPlacement(estimate);
  return {
    pairs: reports.length,
    usedPairs: used.length,
    rejectedPairs: indices('rejected'),
    deletedPairs: indices('deleted'),
    enough,
    nextPlacement: next ? { rangeM: next.rangeM, azimuthDeg: Math.round(next.azimuthRad / DEGREE) } : null,
  };
}

/** The pose of the lidar in the radar's frame, from the pairs of a log. */
export function solveRadar({ rig, pairs, findings }: PairLog, settings: RadarSettings): RadarSolution {
  const estimate = estimatePose(rig, pairs, settings);
  const { problem, used, answer, reports } = estimate;
  const curve = answer ? learningCurve(used, problem) : [];
  const folds = answer ? crossValidate(used, answer.fit, problem) : [];
  const outcome = conclude({
    calibration: 'radar',
    findings: [...estimate.findings, ...findings],
    transforms: answer ? [describeTransform(rig.radar.frame, rig.lidar.frame, answer.fit.T, answer.sigma)] : [],
    metrics: {
      ...pairMetrics(estimate),
      ...(answer && fitMetrics(estimate, answer.fit.T)),
      leaveOneOut: folds.at(-1) ?? null,
      crossValidation: folds,
      pairDetails: reports,
    },
  });
  if (answer && outcome.verdict !== 'failed') outcome.metrics.radarInParallelFrame = radarInParallel(rig, answer.fit.T);
  return { outcome, estimate, curve, folds, plots: errorPlots(curve, folds) };
}
