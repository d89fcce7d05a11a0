import { MOST_PAIRS, type Pair, type PairLog, type RadarRig } from '../../../shared/radar';
import type { Collecting } from '../../../shared/radar-session';
import type { Finding } from '../../../shared/result';
import type { RadarSettings } from '../../../shared/settings/radar';
import { scale, type Vec3 } from '../../../shared/vector';
import type { Cycle, Detector } from './detect/detector';
import { diagnose, type Diagnosis } from './detect/diagnose';
import { beliefOf, matchCandidates, type Match } from './detect/matching';
import { Tracker, type Refined } from './detect/tracker';
import { hastyPairs } from './findings';
import { estimatePose, type Estimate } from './fit/estimate';
import { Misses } from './misses';
import { Reserve } from './reserve';

/** A longer gap between scans is a pause in the data, not time that a loss lasted. */
const LONGEST_STEP_S = 1;

/** Turns the detector's cycles into pairs, and keeps the estimate that the next match uses. */
export class Collector {
  readonly tracker: Tracker;
  pairs: readonly Pair[] = [];
  estimate: Estimate;
  matches: Match[] = [];
  diagnoses: Diagnosis[] = [];
  /** Whether the latest request has given a pair. */
  addedOnce = false;
  #collecting: Collecting = 'off';
  readonly #misses = new Misses();
  readonly #reserve: Reserve;
  #findings: Finding[] = [];
  #echoes: Vec3[][] = [];
  #startS?: number;
  #lastS?: number;

  constructor(
    readonly detector: Detector,
    readonly rig: RadarRig,
    readonly settings: RadarSettings,
  ) {
    this.tracker = new Tracker(settings);
    this.#reserve = new Reserve(settings);
    this.estimate = estimatePose(rig, [], settings);
  }

  get collecting(): Collecting {
    return this.#collecting;
  }

  collect(collecting: Collecting): void {
    this.#collecting = collecting;
    this.addedOnce = false;
    this.tracker.tracks = [];
    this.tracker.held = [];
  }

  setPairs(pairs: readonly Pair[]): void {
    this.pairs = pairs.slice(0, MOST_PAIRS);
    this.estimate = estimatePose(this.rig, this.pairs, this.settings);
  }

  step(cycle: Cycle): void {
    const { detector, settings, tracker } = this;
    const stepS = Math.max(0, Math.min(LONGEST_STEP_S, cycle.timeS - (this.#lastS ?? cycle.timeS)));
    this.#lastS = cycle.timeS;
    this.#startS ??= cycle.timeS;
    if (!detector.learnt) {
      [this.matches, this.diagnoses] = [[], []];
      return;
    }
    const belief = beliefOf(this.estimate);
    this.matches = matchCandidates(cycle, belief, settings);
    this.#replace(tracker.refine(cycle, this.matches));
    if (this.#collecting === 'hands-free' && cycle.radar) this.#reserve.step(cycle, this.matches);
    if (this.#collecting !== 'off' && cycle.radar) this.#track(cycle);
    const [matches, earlier] = [this.matches, this.#echoes];
    this.diagnoses = diagnose({ cycle, detector, belief, settings, matches, earlier, held: tracker.held });
    if (cycle.radar) this.#echoes = [...earlier.slice(-2), cycle.radar.candidates];
    if (this.#collecting === 'off') return;
    for (const diagnosis of this.diagnoses) this.#misses.note(diagnosis, cycle.timeS - this.#startS, stepS);
  }

  /** Gives the newest pairs all the scans that they have gathered. */
  settle(): void {
    this.#replace(this.tracker.refine());
  }

  /** For the end of a recording, which cannot be asked for more: its hasty placements count too. */
  finish(): void {
    this.settle();
    const { pairs, rig, settings } = this;
    const spare = settings.plain ? [] : this.#reserve.besides(pairs);
    if (spare.length === 0) return;
    const { reports } = estimatePose(rig, [...pairs, ...spare], settings);
    const agreeing = spare.filter((_, index) => reports[pairs.length + index].status === 'used');
    if (agreeing.length > 0) this.#findings = [hastyPairs(agreeing.length)];
    this.setPairs([...pairs, ...agreeing].sort((a, b) => (a.timeS ?? 0) - (b.timeS ?? 0)));
  }

  #replace(refined: readonly Refined[]): void {
    if (refined.length === 0) return;
    const better = (pair: Pair): Pair | undefined => refined.find(([added]) => added.lidar === pair.lidar)?.[1];
    this.setPairs(this.pairs.map((pair) => ({ ...pair, ...better(pair) })));
  }

  #track(cycle: Cycle): void {
    // Left to itself it must not take a rejected or deleted pair again and again. A person may ask for that.
    const taken = this.pairs.filter(
      (_, index) => this.#collecting === 'hands-free' || this.estimate.reports[index].status === 'used',
    );
    const added = this.tracker.step(
      cycle,
      this.matches,
      taken.map(({ lidar }) => lidar),
    );
    if (added.length > 0) this.setPairs([...this.pairs, ...added]);
    this.addedOnce ||= added.length > 0;
    if (this.#collecting === 'once' && this.addedOnce && this.tracker.tracks.length === 0) this.collect('off');
  }

  /** Whether both sensors would see a reflector there, clear of the background. */
  isFree({ lidar, radar }: Pair): boolean {
    const { backgrounds } = this.detector;
    const steps = Math.ceil(Math.hypot(...lidar) / 0.3);
    // The first metres of the line of sight pass the vehicle's own body.
    const sight = Array.from({ length: steps + 3 }, (_, step) => scale(lidar, step / steps)).slice(10);
    return !backgrounds.radar.covers(...radar) && sight.every((point) => !backgrounds.lidar.covers(...point));
  }

  log(): PairLog {
    return {
      rig: this.rig,
      pairs: [...this.pairs],
      findings: [...this.#findings, ...this.#misses.findings(this.pairs)],
    };
  }
}
