import type { RadarSettings } from '../../../../shared/settings/radar';

/** For this long everything is background, since nothing can yet be told from it. */
const WARM_UP_S = 1;
/** Something new in this many scans running has come to stay. */
const INTRUSION_SCANS = 3;

export type OpeningEnd = 'quiet' | 'time-limit' | 'intrusion';

/** Decides when the empty scene has been watched for long enough, in message time. */
export class Opening {
  readonly #settings: RadarSettings;
  #startS?: number;
  #changedS = 0;
  #intrusions = 0;
  elapsedS = 0;

  constructor(settings: RadarSettings) {
    this.#settings = settings;
  }

  get warm(): boolean {
    return this.elapsedS >= WARM_UP_S;
  }

  /** From 0 to 1, by whichever limit is nearer. */
  get progress(): number {
    const { background_model_timeout: quietS, background_extraction_timeout: limitS } = this.#settings;
    return Math.min(1, Math.max(this.elapsedS / limitS, (this.elapsedS - this.#changedS) / quietS) || 0);
  }

  /** Call once for each scan. */
  advance(timeS: number, seen: 'nothing-new' | 'new-voxels' | 'intruder'): OpeningEnd | undefined {
    // A replay that loops sets the clock back.
    if (this.#startS === undefined || timeS - this.#startS < this.elapsedS) this.#startS = timeS - this.elapsedS;
    this.elapsedS = timeS - this.#startS;
    if (seen !== 'nothing-new') this.#changedS = this.elapsedS;
    this.#intrusions = seen === 'intruder' ? this.#intrusions + 1 : 0;
    if (this.#intrusions >= INTRUSION_SCANS) return 'intrusion';
    if (this.elapsedS - this.#changedS >= this.#settings.background_model_timeout) return 'quiet';
    return this.elapsedS >= this.#settings.background_extraction_timeout ? 'time-limit' : undefined;
  }
}
