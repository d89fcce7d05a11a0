import { Matrix } from 'ml-matrix';
import { invert, transformPoint } from '../../../shared/pose';
import type { Pair, Suggestion } from '../../../shared/radar';
import { estimatorOf, isPlanar } from '../../../shared/settings/radar';
import { DEGREE, type Vec3 } from '../../../shared/vector';
import { sum } from '../../numerics/statistics';
import type { Estimate } from './fit/estimate';
import { linearise, normalEquations, solveSymmetric } from './fit/least-squares';
import { MODELS } from './fit/models';

const NEAREST_M = 4;
const RANGE_STEPS = 10;
const AZIMUTHS_RAD = [0, 10, -10, 20, -20, 30, -30, 40, -40].map((value) => value * DEGREE);
/** Before there are pairs, each parameter is taken to be known to this many times its goal. */
const PRIOR_GOALS = 10;
/** Nearer to an earlier pair than this many matching gates, a placement might be taken for it. */
const SPACING_GATES = 2;

/** Enough pairs give an answer with no reservation. */
export const isEnough = ({ answer, findings }: Estimate): boolean =>
  answer !== undefined && findings.every(({ severity }) => severity === 'note');

function spots(farthestM: number, heights: readonly number[]): Suggestion[] {
  const ranges = Array.from({ length: RANGE_STEPS + 1 }, (_, i) =>
    Math.round(NEAREST_M + ((farthestM - NEAREST_M) * i) / RANGE_STEPS),
  );
  return ranges.flatMap((rangeM) =>
    AZIMUTHS_RAD.flatMap((azimuthRad) =>
      heights.map((z): Suggestion => {
        const position = [rangeM * Math.cos(azimuthRad), rangeM * Math.sin(azimuthRad), z] as const;
        return { position, rangeM, azimuthRad };
      }),
    ),
  );
}

/** The free spot where one more pair shrinks the sigmas most, each measured against its goal. */
export function suggestPlacement(
  { used, reports, answer, ...estimate }: Estimate,
  isFree: (pair: Pair) => boolean = () => true,
): Suggestion | undefined {
  const { settings, planeZ } = estimate.problem;
  const problem = { ...estimate.problem, estimator: estimatorOf(settings) };
  const T = answer?.fit.T ?? problem.T0;
  const T_lidar_radar = invert(T);
  const pairAt = (radar: Vec3): Pair => ({
    radar,
    lidar: transformPoint(T_lidar_radar, [radar[0], radar[1], radar[2] + planeZ]),
  });
  const goals = MODELS[problem.estimator].axes.map((axis) =>
    axis.length === 1 ? settings.target_position_sigma : settings.target_angle_sigma * DEGREE,
  );
  const known = normalEquations(linearise(used, T, problem), goals.length).information.add(
    Matrix.diag(goals.map((goal) => (PRIOR_GOALS * goal) ** -2)),
  );
  const spacingM = SPACING_GATES * settings.max_matching_distance;
  const open = spots(settings.max_placement_range, isPlanar(problem.estimator) ? [0] : [0, 0.4]).filter(
    ({ position: [x, y] }) => reports.every(({ radar }) => Math.hypot(radar[0] - x, radar[1] - y) > spacingM),
  );
  const pairs = open.map(({ position }) => pairAt(position));
  const ranked = linearise(pairs, T, problem).map((term, index) => {
    const information = normalEquations([term], goals.length).information.add(known);
    const variances = solveSymmetric(information, Matrix.eye(goals.length)).diag();
    return { index, cost: sum(variances.map((variance, i) => variance / goals[i] ** 2)) };
  });
  const best = ranked.sort((a, b) => a.cost - b.cost).find(({ index }) => isFree(pairs[index]));
  return best && open[best.index];
}
