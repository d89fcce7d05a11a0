import { transformPoint, type Pose } from '../../../../shared/pose';
import { estimatorOf, isPlanar, type RadarSettings } from '../../../../shared/settings/radar';
import { DEGREE, norm, subtract, type Vec3 } from '../../../../shared/vector';
import { bestBy } from '../../../numerics/statistics';
import { turnBetween } from '../fit/closed-form';
import type { Estimate } from '../fit/estimate';
import { slanted } from '../fit/residual';
import type { Cycle } from './detector';
import type { Thing } from './reflector';

/** The pose that matching uses, and how far off it may be. */
export interface Belief {
  T_radar_lidar: Pose;
  slackM: number;
  slackRad: number;
}

export interface Match {
  lidar: Vec3;
  radar: Vec3;
  /** The other radar candidates within the gate. */
  others: Vec3[];
}

/** Two pairs always agree on some pose; from this many on, agreement means something. */
const CONVINCING_PAIRS = 4;
/** With no initial pose, the sensors are taken to be on one vehicle. */
const NO_GUESS = { slackM: 5, slackRad: Math.PI };

/** The initial pose, with all the error that the limits allow it, until the pairs know better. */
export function beliefOf({ problem, answer, used, findings }: Estimate): Belief {
  const { T0, settings, hasGuess } = problem;
  if (settings.plain) return { T_radar_lidar: T0, slackM: 0, slackRad: 0 };
  const sound = findings.every(({ severity, code }) => severity !== 'error' && code !== 'poor-fit');
  if (answer && sound && used.length >= CONVINCING_PAIRS && answer.sigma.x !== null) {
    const { x, y, yaw } = answer.sigma;
    return { T_radar_lidar: answer.fit.T, slackM: 3 * Math.hypot(x, y ?? 0), slackRad: 3 * (yaw ?? 0) };
  }
  const allowed = {
    slackM: settings.max_initial_calibration_translation_error,
    slackRad: settings.max_initial_calibration_rotation_error * DEGREE,
  };
  return { T_radar_lidar: T0, ...(hasGuess ? allowed : NO_GUESS) };
}

/** The distance from a lidar point to a radar point, in gates. The slack widens the gate, most of all sideways. */
export function gateDistance(belief: Belief, settings: RadarSettings): (lidar: Vec3, radar: Vec3) => number {
  const planar = isPlanar(estimatorOf(settings));
  const gateM = settings.max_matching_distance + belief.slackM;
  return (lidar, radar) => {
    const moved = transformPoint(belief.T_radar_lidar, lidar);
    const [x, y, z] = subtract(moved, radar);
    if (settings.plain) return norm([x, y, planar ? 0 : z]) / gateM;
    const rangeM = norm(slanted(moved));
    const arcGateM = gateM + rangeM * belief.slackRad;
    const arcM = rangeM * turnBetween(moved, radar);
    return Math.hypot((rangeM - norm(radar)) / gateM, arcM / arcGateM, planar ? 0 : z / arcGateM);
  };
}

export const positionOf = (thing: Thing, { plain }: RadarSettings): Vec3 =>
  plain ? thing.plainPosition : thing.position;

/** A reflector and a radar candidate match when each is the other's nearest, within the gate. */
export function matchCandidates({ things, radar }: Cycle, belief: Belief, settings: RadarSettings): Match[] {
  const distance = gateDistance(belief, settings);
  const candidates = radar?.candidates ?? [];
  // People take part, so that they claim their own echoes.
  const rivals = things.filter(({ kind }) => (settings.plain ? kind === 'reflector' : kind !== 'sparse'));
  const owners = candidates.map((echo) => bestBy(rivals, (thing) => -distance(positionOf(thing, settings), echo)));
  return rivals.flatMap((thing) => {
    if (thing.kind !== 'reflector') return [];
    const lidar = positionOf(thing, settings);
    const gated = candidates.filter((echo) => distance(lidar, echo) < 1);
    const nearest = bestBy(gated, (echo) => -distance(lidar, echo));
    if (!nearest || owners[candidates.indexOf(nearest)] !== thing) return [];
    return [{ lidar, radar: nearest, others: settings.plain ? [] : gated.filter((echo) => echo !== nearest) }];
  });
}
