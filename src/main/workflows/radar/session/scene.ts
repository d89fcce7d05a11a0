import { invert, transformPoint } from '../../../../shared/pose';
import type { Suggestion } from '../../../../shared/radar';
import type { SessionView, Stage } from '../../../../shared/radar-session';
import { scale, subtract, vectorAt, type Vec3 } from '../../../../shared/vector';
import type { Collector } from '../../../calibrations/radar/collector';
import type { Cycle } from '../../../calibrations/radar/detect/detector';
import { positionOf } from '../../../calibrations/radar/detect/matching';
import { heightAt } from '../../../numerics/plane';
import { bestBy } from '../../../numerics/statistics';

const MOST_POINTS = { background: 20_000, foreground: 4000, cluster: 200 };
const MOST_CLUSTERS = 40;
/** The background is shown this far beyond the farthest placement, and this far behind the radar. */
const MARGIN_M = 6;

function thinned(xyz: Float32Array, most: number): Float32Array {
  const count = Math.min(most, xyz.length / 3);
  const kept = new Float32Array(3 * count);
  for (let i = 0; i < count; i++) kept.set(vectorAt(xyz, 3 * Math.floor((i * xyz.length) / 3 / count)), 3 * i);
  return kept;
}

/** Only that of the working area, to which the view then fits. */
export function backgroundOf({ detector, estimate, settings }: Collector): Record<'lidar' | 'radar', Float32Array> {
  const shown = (sensor: 'lidar' | 'radar'): Float32Array => {
    const centres = thinned(detector.backgrounds[sensor].centres(), 3 * MOST_POINTS.background);
    const kept: number[] = [];
    for (let at = 0; at < centres.length; at += 3) {
      const point = vectorAt(centres, at);
      const [x, y] = sensor === 'lidar' ? transformPoint(estimate.problem.T0, point) : point;
      const isAhead = x > -MARGIN_M || !estimate.problem.hasGuess;
      if (isAhead && Math.hypot(x, y) < settings.max_placement_range + MARGIN_M) kept.push(...point);
    }
    return thinned(Float32Array.from(kept), MOST_POINTS.background);
  };
  return { lidar: shown('lidar'), radar: shown('radar') };
}

type Sights = Pick<SessionView, 'foreground' | 'clusters' | 'detections' | 'matches' | 'tracks'>;

export function sightsOf({ matches, tracker, settings }: Collector, cycle?: Cycle): Sights {
  const { things = [], foreground = new Float32Array(0), radar, timeS = 0 } = cycle ?? {};
  const largest = things.toSorted((a, b) => b.xyz.length - a.xyz.length).slice(0, MOST_CLUSTERS);
  return {
    foreground: { lidar: thinned(foreground, MOST_POINTS.foreground), radar: radar?.foreground ?? [] },
    clusters: largest.map(({ kind, xyz }) => ({ kind, xyz: thinned(xyz, MOST_POINTS.cluster) })),
    detections: {
      lidar: things.filter(({ kind }) => kind === 'reflector').map((thing) => positionOf(thing, settings)),
      radar: radar?.candidates ?? [],
    },
    matches: matches.map(({ lidar, radar: echo }) => ({ lidar, radar: echo })),
    tracks: tracker.tracks.map((track) => ({ lidar: track.lidar.position, progress: track.progress(timeS) })),
  };
}

/** Both points are in the radar's frame. Somebody who faces the radar has its left on their right. */
export function walkWords(from: Vec3, to: Vec3): string {
  const [back, right] = subtract(to, from).map(Math.round);
  const parts = [
    back ? `${back > 0 ? 'Back' : 'Come'} ${Math.abs(back)}` : '',
    right ? `${right > 0 ? 'Right' : 'Left'} ${Math.abs(right)}` : '',
  ];
  return parts.filter(Boolean).join(' · ') || 'Here';
}

/** The suggestion as a mark on the ground, and the way to it for whoever is in view. */
export function markOf(suggestion: Suggestion, stage: Stage, cycle?: Cycle): SessionView['next'] {
  const { T_frame_lidar, after } = stage;
  const spot = transformPoint(invert(T_frame_lidar), transformPoint(after, suggestion.position));
  const { ground, things = [] } = cycle ?? {};
  const foot = ground ? subtract(spot, scale(ground.normal, heightAt(ground, spot, 0))) : spot;
  const person = bestBy(
    things.filter(({ kind }) => kind === 'tall'),
    ({ xyz }) => xyz.length,
  );
  const standing = person && transformPoint(invert(after), transformPoint(T_frame_lidar, person.position));
  return {
    ...suggestion,
    ground: transformPoint(T_frame_lidar, foot),
    walk: standing && walkWords(standing, suggestion.position),
  };
}
