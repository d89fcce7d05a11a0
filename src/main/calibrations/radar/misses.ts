import type { Pair } from '../../../shared/radar';
import type { Finding } from '../../../shared/result';
import type { Diagnosis } from './detect/diagnose';
import { apart } from './detect/track';

/** A cause that lasted less than this was somebody passing. */
const LEAST_S = 1.5;
const SAME_PLACE_M = 0.5;
const MOST_KEPT = 500;
const MOST_TOLD = 5;
/** With fewer pairs than this, whatever went wrong most of the time is worth telling. */
const FEW_PAIRS = 3;

interface Miss {
  diagnosis: Diagnosis;
  firstS: number;
  seconds: number;
}

/** Remembers why reflectors did not become pairs, to say so when a recording has been read. */
export class Misses {
  #misses: Miss[] = [];

  note(diagnosis: Diagnosis, timeS: number, seconds: number): void {
    const { stage, lidar } = diagnosis;
    if (stage === 'duplicate') return;
    const known = this.#misses.find(
      ({ diagnosis: other }) =>
        other.stage === stage &&
        (lidar && other.lidar ? apart(lidar, other.lidar) < SAME_PLACE_M : lidar === other.lidar),
    );
    if (known) known.seconds += seconds;
    else this.#misses.push({ diagnosis, firstS: timeS, seconds });
    if (this.#misses.length > MOST_KEPT) this.#misses = this.#longestFirst().slice(0, MOST_KEPT / 2);
  }

  #longestFirst(): Miss[] {
    return this.#misses.toSorted((a, b) => b.seconds - a.seconds);
  }

  findings(pairs: readonly Pair[]): Finding[] {
    const places = pairs.map(({ lidar }) => lidar);
    const told = this.#longestFirst().filter(({ diagnosis: { lidar }, seconds }) => {
      if (seconds < LEAST_S) return false;
      if (!lidar) return pairs.length < FEW_PAIRS;
      if (places.some((place) => apart(place, lidar) < 2 * SAME_PLACE_M)) return false;
      places.push(lidar);
      return true;
    });
    return told.slice(0, MOST_TOLD).map(({ diagnosis: { stage, message, advice }, firstS }) => ({
      code: `lost-at-${stage}`,
      severity: 'note',
      message: `No pair from ${firstS.toFixed(0)} s on, at the stage "${stage}". ${message}`,
      advice,
    }));
  }
}
