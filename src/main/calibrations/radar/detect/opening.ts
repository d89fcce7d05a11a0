import type { RadarSettings } from '../../../../shared/settings/radar';

/** For this long everything is background, since nothing can yet be told from it. */
const WARM_UP_S = 1;
/** Something new in this many scans running has come to stay. */
const INTRUSION_SCANS = 3;
/** Somebody who walks slowly is always near what was just learnt, so new points are compared with an older model. */
const LAG_S = 1;

export type OpeningEnd = 'quiet' | 'time-limit' | 'intrusion';

/** Decides when the empty scene has been watched for long enough, in message time. */
export class Opening {
  readonly #settings: RadarSettings;
  #startS?: number;
  #changedS = 0;
  #intrusions = 0;
  elapsedS = 0;
  radarMessages = 0;
  /** The size of the lidar's model after each scan, from the end of the warm-up. */
  readonly #sizes: { atS: number; size: number }[] = [];

  constructor(settings: RadarSettings) {
    this.#settings = settings;
  }

  get warm(): boolean {
    return this.elapsedS >= WARM_UP_S;
  }

  /** How many of the lidar's voxels are old enough to be trusted. */
  get settledSize(): number {
    return (this.#sizes.findLast(({ atS }) => atS <= this.elapsedS - LAG_S) ?? this.#sizes.at(0))?.size ?? Infinity;
  }

  /** From 0 to 1, by whichever limit is nearer. */
  get progress(): number {
    const { background_model_timeout: quietS, background_extraction_timeout: limitS } = this.#settings;
    return Math.min(1, Math.max(this.elapsedS / limitS, (this.elapsedS - this.#changedS) / quietS) || 0);
  }

  /** Call once for each scan. */
  advance(timeS: number, seen: 'nothing-new' | 'new-voxels' | 'intruder', size: number): OpeningEnd | undefined {
    // A replay that loops sets the clock back.
    if (this.#startS === undefined || timeS - this.#startS < this.elapsedS) this.#startS = timeS - this.elapsedS;
    this.elapsedS = timeS - this.#startS;
    if (this.warm) this.#sizes.push({ atS: this.elapsedS, size });
    if (seen !== 'nothing-new') this.#changedS = this.elapsedS;
    this.#intrusions = seen === 'intruder' ? this.#intrusions + 1 : 0;
    if (this.#intrusions >= INTRUSION_SCANS) return 'intrusion';
    if (this.elapsedS - this.#changedS >= this.#settings.background_model_timeout) return 'quiet';
    return this.elapsedS >= this.#settings.background_extraction_timeout ? 'time-limit' : undefined;
  }
}
