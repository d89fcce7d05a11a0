import type { Pair } from '../../../../shared/radar';
import type { RadarSettings } from '../../../../shared/settings/radar';
import { cross, norm, subtract, type Vec3 } from '../../../../shared/vector';
import type { Cycle } from './detector';
import type { Match } from './matching';
import { apart, Track } from './track';

/** A match that was not tracked, and why. */
export type Held = { lidar: Vec3 } & ({ stage: 'duplicate' } | { stage: 'clearance'; distanceM: number });

function nearestPerson({ things, ground }: Cycle, lidar: Vec3): number {
  const people = things.filter(({ kind }) => kind !== 'reflector' && kind !== 'sparse');
  const up = ground?.normal ?? [0, 0, 1];
  return Math.min(...people.map(({ position }) => norm(cross(subtract(position, lidar), up))));
}

/** Follows matches until they are pairs: still, clear of people, and in a new place. */
export class Tracker {
  tracks: Track[] = [];
  held: Held[] = [];
  readonly #settings: RadarSettings;

  constructor(settings: RadarSettings) {
    this.#settings = settings;
  }

  /** Gives the pairs that this cycle completes. `taken` are the lidar points of those that must not be repeated. */
  step(cycle: Cycle, matches: readonly Match[], taken: readonly Vec3[]): Pair[] {
    const { timeS } = cycle;
    this.tracks = this.tracks.filter((track) => !track.expired(timeS));
    this.held = [];
    for (const match of matches) {
      const held = this.#hold(cycle, match, taken);
      if (held) {
        this.held.push(held);
        this.#forget(match.lidar);
      } else this.#follow(match, timeS);
    }
    const pairs: Pair[] = [];
    for (const track of this.tracks) {
      const seenNow = matches.some((match) => track.takes(match));
      if (!seenNow || track.progress(timeS) < 1 || !this.tracks.includes(track)) continue;
      pairs.push(track.toPair());
      this.#forget(track.lidar.position);
    }
    return pairs;
  }

  #hold(cycle: Cycle, { lidar }: Match, taken: readonly Vec3[]): Held | undefined {
    const { max_matching_distance: gateM, operator_clearance: clearanceM } = this.#settings;
    if (taken.some((point) => apart(point, lidar) < gateM)) return { lidar, stage: 'duplicate' };
    const distanceM = nearestPerson(cycle, lidar);
    return distanceM < clearanceM ? { lidar, stage: 'clearance', distanceM } : undefined;
  }

  #follow(match: Match, timeS: number): void {
    const track = this.tracks.find((each) => each.takes(match));
    if (track && !track.hasMoved(match)) return track.update(match);
    this.tracks = [...this.tracks.filter((each) => each !== track), new Track(match, timeS, this.#settings)];
  }

  #forget(lidar: Vec3): void {
    this.tracks = this.tracks.filter(
      (track) => apart(track.lidar.position, lidar) >= this.#settings.max_matching_distance,
    );
  }
}
