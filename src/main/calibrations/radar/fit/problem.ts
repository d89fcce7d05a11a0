import { compose, IDENTITY, invert, transformPoint, withTranslation, type Pose } from '../../../../shared/pose';
import type { Pair, RadarRig } from '../../../../shared/radar';
import type { Finding } from '../../../../shared/result';
import { estimatorOf, isPlanar, type Estimator, type RadarSettings } from '../../../../shared/settings/radar';
import { DEGREE, ZERO } from '../../../../shared/vector';
import { median } from '../../../numerics/statistics';
import { guessedHeightIgnored, notParallel } from '../findings';

/** What stays the same while pairs come and go. */
export interface Problem {
  estimator: Estimator;
  settings: RadarSettings;
  /** The initial `T_radar_lidar`; the identity where there is none. */
  T0: Pose;
  hasGuess: boolean;
  T_parallel_lidar: Pose;
  /** The height of the radar's plane in its own frame: 0, unless the initial pose cannot be right about it. */
  planeZ: number;
}

const MOST_TILT_RAD = 5 * DEGREE;
const LEAST_TOLD_TILT_RAD = 0.3 * DEGREE;
/** A little more than half the vertical beam of a 2D automotive radar. */
const HALF_BEAM_RAD = 12 * DEGREE;

/** Without a usable parallel frame, the initial pose says how the radar's plane lies. */
function parallelPose(rig: RadarRig, settings: RadarSettings, findings: Finding[]): Pose {
  const byGuess = withTranslation(rig.T_radar_lidar ?? IDENTITY, ZERO);
  if (!rig.parallel) return byGuess;
  const { frame, T_parallel_lidar } = rig.parallel;
  if (!rig.T_radar_lidar || !isPlanar(estimatorOf(settings))) return T_parallel_lidar;
  const tiltRad = Math.acos(Math.min(1, compose(rig.T_radar_lidar, invert(T_parallel_lidar))[10]));
  const isSteep = tiltRad >= MOST_TILT_RAD;
  const isKept = isSteep && !settings.plain;
  if (tiltRad > LEAST_TOLD_TILT_RAD)
    findings.push(notParallel(frame, tiltRad, isKept, isSteep && !isKept ? 'warning' : 'note'));
  return isKept ? byGuess : T_parallel_lidar;
}

export function poseProblem(
  rig: RadarRig,
  pairs: readonly Pair[],
  settings: RadarSettings,
): { problem: Problem; findings: Finding[] } {
  const findings: Finding[] = [];
  const estimator = estimatorOf(settings);
  const T_parallel_lidar = parallelPose(rig, settings, findings);
  const hasGuess = rig.T_radar_lidar !== undefined;
  const T0 = rig.T_radar_lidar ?? T_parallel_lidar;
  const problem = { estimator, settings, T0, hasGuess, T_parallel_lidar, planeZ: 0 };
  if (settings.plain || !isPlanar(estimator) || pairs.length === 0) return { problem, findings };

  // A radar cannot have seen reflectors outside its beam. Slant ranges from such a height would only add error.
  const heights = pairs.map(({ lidar }) => transformPoint(T0, lidar)[2]);
  const elevations = pairs.map(({ radar }, i) => Math.atan2(Math.abs(heights[i] - radar[2]), Math.hypot(...radar)));
  if (hasGuess && median(elevations) < HALF_BEAM_RAD) return { problem, findings };
  const planeZ = median(heights.map((height, i) => height - pairs[i].radar[2]));
  if (hasGuess) findings.push(guessedHeightIgnored(planeZ));
  return { problem: { ...problem, planeZ }, findings };
}
