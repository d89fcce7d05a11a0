import { radarMetricsOf } from '../../../../shared/radar';
import type { RadarSolution } from '../../../calibrations/radar/solve';

// TIER IV's plotter scores every subset on all pairs, so these messages carry that figure and not the held-out one.

/** The pair count and both errors, then five values for each size of subset. */
export function metricsArray({ outcome, folds }: RadarSolution): number[] {
  const { usedPairs, distanceErrorM = 0, yawErrorDeg = 0 } = radarMetricsOf(outcome.metrics);
  if (usedPairs === 0) return [0, 0, 0, 0, 0];
  const perSize = folds.flatMap(({ size, allPairs: { distanceM, yawDeg, distanceStdM, yawStdDeg } }) => [
    ...[size, distanceM, yawDeg],
    ...[distanceStdM, yawStdDeg],
  ]);
  return [usedPairs, distanceErrorM, yawErrorDeg, ...perSize];
}

/** A CalibrationMetrics message. */
export function metricsMessage({ estimate: { used, problem }, curve, folds }: RadarSolution): object {
  const growth = used.map((_, index) => curve.findLast(({ pairs }) => pairs <= index + 1));
  const scores = folds.map(({ allPairs }) => allPairs);
  return {
    num_of_converged_tracks: used.length,
    num_of_samples: folds.map(({ size }) => size),
    detections: used.map(({ radar: [x, y, z] }) => ({ x, y, z })),
    method_metrics: [
      {
        method_name: problem.estimator,
        calibrated_distance_errors: growth.map((errors) => errors?.distanceM ?? 0),
        calibrated_yaw_errors: growth.map((errors) => errors?.yawDeg ?? 0),
        avg_crossval_calibrated_distance_errors: scores.map(({ distanceM }) => distanceM),
        avg_crossval_calibrated_yaw_errors: scores.map(({ yawDeg }) => yawDeg),
        std_crossval_calibrated_distance_errors: scores.map(({ distanceStdM }) => distanceStdM),
        std_crossval_calibrated_yaw_errors: scores.map(({ yawStdDeg }) => yawStdDeg),
      },
    ],
  };
}

export function metricsText({ outcome }: RadarSolution): string {
  const { usedPairs, distanceErrorM, yawErrorDeg = 0, leaveOneOut } = radarMetricsOf(outcome.metrics);
  const both = (distanceM: number, yawDeg: number): string =>
    `${(100 * distanceM).toFixed(2)} cm, ${yawDeg.toFixed(3)} deg`;
  return [
    `Pairs: ${usedPairs}`,
    ...(distanceErrorM === undefined ? [] : [`Mean error: ${both(distanceErrorM, yawErrorDeg)}`]),
    ...(leaveOneOut ? [`Held out: ${both(leaveOneOut.heldOut.distanceM, leaveOneOut.heldOut.yawDeg)}`] : []),
  ].join('\n');
}
