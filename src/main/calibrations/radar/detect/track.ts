import type { Pair } from '../../../../shared/radar';
import type { RadarSettings } from '../../../../shared/settings/radar';
import { add, norm, scale, subtract, type Vec3 } from '../../../../shared/vector';
import { meanOf } from '../fit/closed-form';
import { noiseAt } from '../fit/residual';
import type { Match } from './matching';

export const apart = (a: Vec3, b: Vec3): number => norm(subtract(a, b));

/** A reflector that strays this many of its radii from its track has been moved. */
const MOVED_RADII = 1.5;
/** In fewer scans running, the lidar only caught another part of it. */
const MOVED_SCANS = 3;

/** A constant-position Kalman filter, which also keeps what it was shown. */
class Filter {
  position: Vec3;
  readonly #seen: Vec3[];
  readonly #sigmas: { measurement: number; process: number; converged: number };
  #variance: number;

  constructor(first: Vec3, sensor: 'lidar' | 'radar', settings: RadarSettings) {
    this.position = first;
    this.#seen = [first];
    this.#variance = settings[`initial_${sensor}_cov`] ** 2;
    this.#sigmas = {
      measurement: settings[`${sensor}_measurement_cov`],
      process: settings[`${sensor}_process_cov`],
      converged: settings[`${sensor}_convergence_thresh`],
    };
  }

  update(measured: Vec3): void {
    this.#variance += this.#sigmas.process ** 2;
    const gain = this.#variance / (this.#variance + this.#sigmas.measurement ** 2) || 0;
    this.position = add(this.position, scale(subtract(measured, this.position), gain));
    this.#variance *= 1 - gain;
    this.#seen.push(measured);
  }

  get converged(): boolean {
    return this.#variance < this.#sigmas.converged ** 2;
  }

  /** For something that stands still this is better than the filter's state, which forgets. */
  get mean(): Vec3 {
    return meanOf(this.#seen);
  }

  /** The filter's variance only counts updates. This asks the same of the scatter that was really seen. */
  isSteady(toleratedM: number): boolean {
    const { mean } = this;
    const squares = this.#seen.reduce((sum, point) => sum + apart(point, mean) ** 2, 0);
    const limit = Math.max(2 * this.#sigmas.converged ** 2, toleratedM ** 2);
    return squares / (this.#seen.length * (this.#seen.length - 1)) < limit;
  }
}

/** One reflector, followed in both sensors until its place is known. */
export class Track {
  readonly lidar: Filter;
  readonly radar: Filter;
  readonly #settings: RadarSettings;
  /** Where each other echo in the gate was seen. */
  readonly #others: Vec3[][] = [];
  #frames = 1;
  #strays = 0;
  /** When it was last updated. */
  seenS: number;

  constructor(
    { lidar, radar }: Match,
    readonly startS: number,
    settings: RadarSettings,
  ) {
    this.#settings = settings;
    this.seenS = startS;
    this.lidar = new Filter(lidar, 'lidar', settings);
    this.radar = new Filter(radar, 'radar', settings);
  }

  takes({ lidar, radar }: Match): boolean {
    const gateM = this.#settings.max_matching_distance;
    return apart(lidar, this.lidar.position) < gateM && apart(radar, this.radar.position) < gateM;
  }

  get hasMoved(): boolean {
    return this.#strays >= Math.min(MOVED_SCANS, this.#frames);
  }

  update({ lidar, radar, others }: Match, timeS: number): void {
    const strayed = apart(lidar, this.lidar.position) > MOVED_RADII * this.#settings.reflector_radius;
    this.#strays = strayed ? this.#strays + 1 : 0;
    if (strayed) return;
    this.seenS = timeS;
    this.#frames++;
    this.lidar.update(lidar);
    this.radar.update(radar);
    for (const echo of others) {
      const known = this.#others.find(([first]) => apart(first, echo) < this.#settings.radar_cluster_max_tolerance);
      if (known) known.push(echo);
      else this.#others.push([echo]);
    }
  }

  expired(timeS: number): boolean {
    const { timeout_thresh: lifetimeS, still_time: stillS } = this.#settings;
    return timeS < this.startS || timeS - this.startS > Math.max(lifetimeS, 2.5 * stillS);
  }

  /** From 0 to 1, when it is a pair. */
  progress(timeS: number): number {
    const { still_time: stillS, min_frames_for_convergence: frames, plain } = this.#settings;
    const stillShare = stillS > 0 ? (timeS - this.startS) / stillS : Infinity;
    const waited = plain ? stillShare : Math.min(stillShare, Math.max(this.#frames / frames, stillShare / 2));
    // Scatter that is small beside the error that the radar makes at each place anyway does no harm.
    const [alongM, acrossM] = noiseAt(this.radar.position, this.#settings);
    const steady = plain || (this.lidar.isSteady(0) && this.radar.isSteady(Math.hypot(alongM, acrossM)));
    return Math.min(waited, steady && this.lidar.converged && this.radar.converged ? 1 : 0.95);
  }

  toPair(): Pair {
    const others = this.#others.filter(({ length }) => 2 * length >= this.#frames).map(meanOf);
    const [lidar, radar] = [this.lidar, this.radar].map((it) => (this.#settings.plain ? it.position : it.mean));
    return { lidar, radar, timeS: this.startS, ...(others.length > 0 && { others }) };
  }
}
