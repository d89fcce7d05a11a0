import { invert, transformPoint } from '../../../../shared/pose';
import type { Loss } from '../../../../shared/radar';
import type { RadarSettings } from '../../../../shared/settings/radar';
import { norm, type Vec3 } from '../../../../shared/vector';
import { heightAt, type Plane } from '../../../numerics/plane';
import { bestBy } from '../../../numerics/statistics';
import { metres } from '../findings';
import { isInside } from './crop';
import type { Cycle, Detector } from './detector';
import { lossAt } from './losses';
import { gateDistance, positionOf, type Belief, type Match } from './matching';
import type { Thing } from './reflector';
import { apart } from './track';
import type { Held } from './tracker';

export interface Evidence {
  cycle: Cycle;
  detector: Detector;
  belief: Belief;
  matches: readonly Match[];
  held: readonly Held[];
  /** The radar's candidates in the last few cycles before this one. */
  earlier: readonly (readonly Vec3[])[];
  settings: RadarSettings;
}

/** `lidar` is where a reflector that the lidar found stands. */
export type Diagnosis = Loss & { lidar?: Vec3 };

/** A few points above the ground's own scatter, but inside its band, are a reflector that stands too low. */
const LOW_SHARE = 0.4;
const STEADY_M = 0.5;

function whyUnmatched(lidar: Vec3, { cycle, detector, belief, settings }: Evidence): Loss {
  const distance = gateDistance(belief, settings);
  const { returns = [], foreground = [], candidates = [] } = cycle.radar ?? {};
  const inGate = (points: readonly Vec3[]): Vec3[] => points.filter((point) => distance(lidar, point) < 1);
  const expected = transformPoint(belief.T_radar_lidar, lidar);
  const seen = `The lidar sees a reflector ${metres(norm(expected))} away`;
  if (inGate(candidates).length > 0) return lossAt('matching', `${seen}, but its echo is nearer to something else.`);
  if (inGate(foreground).length > 0) {
    return lossAt('radar-returns', `${seen}, but its echoes are outside the limits on radar cluster size.`);
  }
  const [hidden] = inGate(returns);
  if (hidden && !isInside(detector.boxes.radar, hidden))
    return lossAt('crop', `${seen}, but its echo is cropped away.`);
  if (hidden) return lossAt('radar-background', `${seen}, but the only echo near it is in the radar's background.`);
  const nearest = bestBy(candidates, (echo) => -apart(echo, expected));
  return nearest && apart(nearest, expected) < norm(expected) / 3
    ? lossAt('matching', `${seen}, but the nearest new echo is ${metres(apart(nearest, expected))} from it.`)
    : lossAt('radar-returns', `${seen}, but the radar reports nothing there.`);
}

function whyUntracked(lidar: Vec3, evidence: Evidence): Loss {
  const held = evidence.held.find((each) => each.lidar === lidar);
  if (held?.stage === 'duplicate') return lossAt('duplicate', 'There is a pair at this place already.');
  if (held) return lossAt('clearance', `Somebody is ${metres(held.distanceM)} from the reflector.`);
  return evidence.matches.some((match) => match.lidar === lidar)
    ? lossAt('tracking', 'Both sensors see the reflector, but its track has not converged.')
    : whyUnmatched(lidar, evidence);
}

function whyNotReflector({ kind, xyz, heightM }: Thing, settings: RadarSettings): Loss {
  if (kind === 'tall') return lossAt('shape', `What the lidar sees is ${metres(heightM)} tall, like a person.`);
  if (kind === 'wide') return lossAt('shape', 'What the lidar sees is too wide, like a crouching person.');
  const limits = `${settings.lidar_cluster_min_points} to ${settings.lidar_cluster_max_points}`;
  return lossAt('cluster-size', `The lidar has ${xyz.length / 3} points on it, and needs ${limits}.`);
}

/** The radar sees something new. Looks at what became of the lidar's points there. */
function whyUnseen(echo: Vec3, ground: Plane, { cycle, detector, belief, settings }: Evidence): Loss {
  const spot = transformPoint(invert(belief.T_radar_lidar), echo);
  const seen = `The radar sees something new ${metres(norm(echo))} away`;
  if (!isInside(detector.boxes.lidar, spot))
    return lossAt('crop', `${seen}, where the lidar's points are cropped away.`);
  const { xyz } = cycle;
  let topM = -Infinity;
  for (let at = 0; at < xyz.length; at += 3) {
    const squared = (xyz[at] - spot[0]) ** 2 + (xyz[at + 1] - spot[1]) ** 2 + (xyz[at + 2] - spot[2]) ** 2;
    if (squared < settings.max_matching_distance ** 2) topM = Math.max(topM, heightAt(ground, xyz, at));
  }
  if (topM > settings.ransac_threshold) {
    return lossAt('lidar-background', `${seen}, but the lidar's points there count as background.`);
  }
  return topM > LOW_SHARE * settings.ransac_threshold
    ? lossAt('ground', `${seen}, but the lidar's points there are so low that they count as ground.`)
    : lossAt('lidar-returns', `${seen}, but the lidar has no points on it.`);
}

/** Why this cycle gave no pair: one answer for each reflector that the lidar found, or one for the scene. */
export function diagnose(evidence: Evidence): Diagnosis[] {
  const { cycle, belief, settings } = evidence;
  const { radar, ground, things } = cycle;
  if (!radar) return [lossAt('radar-data', 'No radar message came with the scan.')];
  if (cycle.xyz.length === 0) return [lossAt('crop', 'The scan has no point inside the crop box.')];
  if (!ground) return [lossAt('ground', 'The scan shows no level ground beneath the lidar.')];
  const reflectors = things.filter(({ kind }) => kind === 'reflector').map((thing) => positionOf(thing, settings));
  if (reflectors.length > 0) return reflectors.map((lidar) => ({ ...whyUntracked(lidar, evidence), lidar }));

  // A steady echo that no person accounts for is the best sign of where the reflector stands.
  const distance = gateDistance(belief, settings);
  const people = things.filter(({ kind }) => kind === 'tall' || kind === 'wide');
  const isSteady = (echo: Vec3): boolean =>
    evidence.earlier.filter((echoes) => echoes.some((other) => apart(other, echo) < STEADY_M)).length > 1;
  const unexplained = radar.candidates
    .filter(isSteady)
    .filter((echo) => people.every(({ position }) => distance(position, echo) >= 1));
  const echo = bestBy(unexplained, (point) => -norm(point));
  const largest = bestBy(
    things.filter(({ position }) => !echo || distance(position, echo) < 1),
    ({ xyz }) => xyz.length,
  );
  if (largest) return [whyNotReflector(largest, settings)];
  return [echo ? whyUnseen(echo, ground, evidence) : lossAt('lidar-returns', 'Neither sensor sees anything new.')];
}
