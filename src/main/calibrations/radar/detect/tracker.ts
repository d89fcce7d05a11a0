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

/** A pair goes on gathering scans until its reflector has been unseen for this long, or for this long in all. */
const REFINING = { unseenS: 1.5, mostS: 10 };

/** A pair as it was added, and what it became while its reflector stood on. */
export type Refined = [added: Pair, better: Pair];

/** Follows matches until they are pairs: still, clear of people, and in a new place. */
export class Tracker {
  tracks: Track[] = [];
  held: Held[] = [];
  readonly #refining = new Map<Track, Pair>();
  readonly #settings: RadarSettings;

  constructor(settings: RadarSettings) {
    this.#settings = settings;
  }

  /** Gives the pairs that this cycle completes. `taken` are the lidar points of those that must not be repeated. */
  step(cycle: Cycle, matches: readonly Match[], taken: readonly Vec3[]): Pair[] {
    const { timeS } = cycle;
    this.tracks = this.tracks.filter((track) => !track.expired(timeS) && this.#isClear(cycle, track.lidar.position));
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
      if (track.seenS !== timeS || track.progress(timeS) < 1 || !this.tracks.includes(track)) continue;
      const pair = track.toPair();
      pairs.push(pair);
      if (!this.#settings.plain) this.#refining.set(track, pair);
      this.#forget(track.lidar.position);
    }
    return pairs;
  }

  /** Adds this cycle to the pairs whose reflectors still stand, and gives those that are done. No cycle ends all. */
  refine(cycle?: Cycle, matches: readonly Match[] = []): Refined[] {
    const done: Refined[] = [];
    for (const [track, pair] of this.#refining) {
      const goesOn =
        cycle &&
        !track.hasMoved &&
        Math.abs(cycle.timeS - track.seenS) < REFINING.unseenS &&
        cycle.timeS - track.startS < REFINING.mostS &&
        this.#isClear(cycle, track.lidar.position);
      const match = matches.find((each) => track.takes(each));
      if (goesOn && match) track.update(match, cycle.timeS);
      if (goesOn) continue;
      this.#refining.delete(track);
      done.push([pair, track.toPair()]);
    }
    return done;
  }

  #isClear(cycle: Cycle, lidar: Vec3): boolean {
    return nearestPerson(cycle, lidar) >= this.#settings.operator_clearance;
  }

  #hold(cycle: Cycle, { lidar }: Match, taken: readonly Vec3[]): Held | undefined {
    const gateM = this.#settings.max_matching_distance;
    if (taken.some((point) => apart(point, lidar) < gateM)) return { lidar, stage: 'duplicate' };
    return this.#isClear(cycle, lidar)
      ? undefined
      : { lidar, stage: 'clearance', distanceM: nearestPerson(cycle, lidar) };
  }

  #follow(match: Match, timeS: number): void {
    const track = this.tracks.find((each) => each.takes(match));
    track?.update(match, timeS);
    if (track && !track.hasMoved) return;
    this.tracks = [...this.tracks.filter((each) => each !== track), new Track(match, timeS, this.#settings)];
  }

  #forget(lidar: Vec3): void {
    this.tracks = this.tracks.filter(
      (track) => apart(track.lidar.position, lidar) >= this.#settings.max_matching_distance,
    );
  }
}
