import { MOST_PAIRS, type Pair } from '../../../shared/radar';
import type { RadarSettings } from '../../../shared/settings/radar';
import type { Cycle } from './detect/detector';
import type { Match } from './detect/matching';
import { apart } from './detect/track';
import { Tracker, type Refined } from './detect/tracker';

/** Nearer than this, a radar reports a person and a reflector as one. */
const LEAST_CLEARANCE_M = 0.8;
const STILL_SHARE = 0.3;

/** The placements that would be pairs if they had stood a little longer, or with people a little farther off. */
export class Reserve {
  readonly #tracker: Tracker;
  readonly #gateM: number;
  #pairs: Pair[] = [];

  constructor(settings: RadarSettings) {
    this.#gateM = settings.max_matching_distance;
    this.#tracker = new Tracker({
      ...settings,
      operator_clearance: Math.min(LEAST_CLEARANCE_M, settings.operator_clearance),
      min_frames_for_convergence: 1,
      still_time: STILL_SHARE * settings.still_time,
    });
  }

  step(cycle: Cycle, matches: readonly Match[]): void {
    this.#replace(this.#tracker.refine(cycle, matches));
    const taken = this.#pairs.map(({ lidar }) => lidar);
    if (taken.length < MOST_PAIRS) this.#pairs.push(...this.#tracker.step(cycle, matches, taken));
  }

  /** Those at places that have no pair. */
  besides(pairs: readonly Pair[]): Pair[] {
    this.#replace(this.#tracker.refine());
    return this.#pairs.filter(({ lidar }) => pairs.every((pair) => apart(pair.lidar, lidar) >= this.#gateM));
  }

  #replace(refined: readonly Refined[]): void {
    for (const [added, better] of refined) this.#pairs[this.#pairs.indexOf(added)] = better;
  }
}
