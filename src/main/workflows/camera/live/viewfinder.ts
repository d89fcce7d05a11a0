import type { RawMessage, Topic } from '../../../formats/recording';
import { bestBy } from '../../../numerics/statistics';
import type { LiveSource } from '../../../sources/ros/live/live-source';
import { nowNs } from '../../../sources/ros/protocol';
import { secondsOf } from '../../span';
import { stampOf } from '../frames';
import type { Exposure } from './darkroom';

/** An older image says nothing about the present. */
const STALE_S = 3;
/** The cameras are let go after this long without a look, since their images are heavy. */
const UNWATCHED_MS = 10_000;
/** Of each camera of a pair, whose images need not arrive together. */
const RECENT = 6;

/** The newest images of one live camera, or of a pair. */
export class Viewfinder {
  #recent: RawMessage[][] = [];
  #ends: (() => void)[] = [];
  readonly #unwatched = setTimeout(() => this.#letGo(), UNWATCHED_MS).unref();

  constructor(
    private readonly source: LiveSource,
    private readonly topics: readonly Topic[],
    private readonly maxSkewS: number,
  ) {}

  /** Or else why there is none. */
  newest(): Exposure | string {
    this.#watch();
    const [lefts, rights] = this.#recent.map((messages) =>
      messages.filter(({ logTimeNs }) => secondsOf(nowNs() - logTimeNs) < STALE_S),
    ) as [RawMessage[], RawMessage[]?];
    const silent = [lefts, rights].findIndex((messages) => messages?.length === 0);
    if (silent >= 0) return `Waiting for an image on ${this.topics[silent].name}.`;
    if (!rights) return lefts.slice(-1);
    for (const left of lefts.toReversed()) {
      const stampNs = stampOf(left, this.topics[0]);
      const skewS = (right: RawMessage): number => Math.abs(secondsOf(stampOf(right, this.topics[1]) - stampNs));
      const right = bestBy(rights, (each) => -skewS(each));
      if (right && skewS(right) <= this.maxSkewS) return [left, right];
    }
    return `The two cameras' stamps differ by over ${1000 * this.maxSkewS} ms. Synchronise them, or raise maxSkewS.`;
  }

  close(): void {
    clearTimeout(this.#unwatched);
    this.#letGo();
  }

  #watch(): void {
    this.#unwatched.refresh();
    if (this.#ends.length) return;
    const most = this.topics.length > 1 ? RECENT : 1;
    const recent = (this.#recent = this.topics.map((): RawMessage[] => []));
    this.#ends = this.topics.map(({ name }, camera) =>
      this.source.listen(name, (message) => void (recent[camera] = [...recent[camera], message].slice(-most))),
    );
  }

  #letGo(): void {
    for (const end of this.#ends) end();
    [this.#ends, this.#recent] = [[], []];
  }
}
