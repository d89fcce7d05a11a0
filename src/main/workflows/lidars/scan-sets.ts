import type { Finding } from '../../../shared/result';
import type { ScanSet } from '../../calibrations/solver';
import type { RawMessage } from '../../formats/recording';
import { secondsOf, windowOf } from '../span';
import { clockOffset, fewScans, noPairs, scansApart } from './findings';
import { ScanPairer, type Stamped } from './pairing';
import type { Rig } from './rig';

export interface PairingSettings {
  maxScans: number;
  pairToleranceS: number;
}

/** Once every lidar has given this many scans and none has paired, the rest of a long recording will not either. */
const GIVE_UP_AFTER_SCANS = 200;
/** Drivers stamp the start or the end of a sweep and deliver it later, so smaller differences say nothing of clocks. */
const CLOCK_SLACK_S = 0.25;
const ENOUGH_SETS = 10;

/** Reads a rig's scans once, as sets that belong together, and remembers what went wrong on the way. */
export class ScanSets {
  count = 0;
  readonly #rig: Rig;
  readonly #settings: PairingSettings;
  /** By lidar. The least delay between stamp and logging is the one that queues disturbed least. */
  readonly #seen: { scans: number; leastDelayS: number }[];
  #widestGapS = 0;

  constructor(rig: Rig, settings: PairingSettings) {
    this.#rig = rig;
    this.#settings = settings;
    this.#seen = rig.lidars.map(() => ({ scans: 0, leastDelayS: Infinity }));
  }

  /** With one scan of each lidar there is no other way to pair them. */
  get single(): boolean {
    return this.#rig.lidars.every(({ topic }) => topic.count === 1);
  }

  get expectedCount(): number {
    const { source, lidars } = this.#rig;
    const { startNs, endNs = source.endNs } = windowOf(this.#rig);
    const share = source.endNs > source.startNs ? Number(endNs - startNs) / Number(source.endNs - source.startNs) : 1;
    const scans = Math.min(...lidars.map(({ topic }) => topic.count)) * share;
    return Math.max(1, Math.min(this.#settings.maxScans, Math.round(scans)));
  }

  /** Sets in the lidars' order. Messages of `otherTopics` pass through alone, from the same single reading. */
  async *messages(signal?: AbortSignal, otherTopics: readonly string[] = []): AsyncGenerator<RawMessage[]> {
    const { source, lidars } = this.#rig;
    const names = lidars.map(({ topic }) => topic.name);
    const pairer = new ScanPairer(lidars.length, this.single ? Infinity : this.#settings.pairToleranceS);
    for await (const message of source.messages({ topics: [...names, ...otherTopics], ...windowOf(this.#rig) })) {
      signal?.throwIfAborted();
      const lidar = names.indexOf(message.topic);
      if (lidar < 0) {
        yield [message];
        continue;
      }
      const set = pairer.add(lidar, this.#stamp(lidar, message));
      if (set) {
        this.count++;
        const offsetsS = set.map(({ stampNs }) => secondsOf(stampNs - set[0].stampNs));
        this.#widestGapS = Math.max(this.#widestGapS, Math.max(...offsetsS) - Math.min(...offsetsS));
        yield set.map((scan) => scan.message);
      }
      if (this.count >= this.#settings.maxScans) return;
      if (this.count === 0 && this.#seen.every(({ scans }) => scans >= GIVE_UP_AFTER_SCANS)) return;
    }
  }

  records(set: readonly RawMessage[]): ScanSet {
    return set.map(({ data }, lidar) => this.#rig.lidars[lidar].read(data).records());
  }

  /** About the scans read so far. */
  findings(): Finding[] {
    const { pairToleranceS, maxScans } = this.#settings;
    if (this.single) return this.#widestGapS > pairToleranceS ? [scansApart(this.#widestGapS)] : [];
    const clocks = this.#clockFindings();
    if (this.count === 0) return [...clocks, noPairs(this.#rig.source.label, pairToleranceS)];
    const scans = Math.min(...this.#seen.map((seen) => seen.scans));
    const few = this.count < Math.min(ENOUGH_SETS, maxScans) || (this.count < maxScans && this.count * 2 < scans);
    return [...clocks, ...(few ? [fewScans(this.count, scans)] : [])];
  }

  #stamp(lidar: number, message: RawMessage): Stamped {
    // Some drivers leave the stamp at zero.
    const stampNs = this.#rig.lidars[lidar].read(message.data).stampNs || message.logTimeNs;
    const seen = this.#seen[lidar];
    seen.scans++;
    seen.leastDelayS = Math.min(seen.leastDelayS, secondsOf(message.logTimeNs - stampNs));
    return { message, stampNs };
  }

  #clockFindings(): Finding[] {
    const { lidars } = this.#rig;
    const slackS = Math.max(this.#settings.pairToleranceS, this.count === 0 ? 0 : CLOCK_SLACK_S);
    return lidars.flatMap(({ topic }, index) => {
      const offsetS = this.#seen[0].leastDelayS - this.#seen[index].leastDelayS;
      return Number.isFinite(offsetS) && Math.abs(offsetS) > slackS
        ? clockOffset(lidars[0].topic.name, topic.name, offsetS)
        : [];
    });
  }
}
