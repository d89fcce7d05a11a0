import type { RawMessage } from '../../formats/recording';

/** How many scans of one lidar wait for their partners, as in the robot's own synchroniser. */
const QUEUE_LENGTH = 10;

export interface Stamped {
  message: RawMessage;
  stampNs: bigint;
}

const gapOf = (a: Stamped, b: Stamped): number => Math.abs(Number(a.stampNs - b.stampNs)) / 1e9;

/**
 * Groups scans, one from each lidar, whose stamps are each within a tolerance of the first lidar's. Only scans that must
 * wait are copied, into buffers that are used again, so memory stays flat.
 */
export class ScanPairer {
  readonly #queues: Stamped[][];
  readonly #toleranceS: number;
  readonly #spare: ArrayBufferLike[] = [];

  constructor(lidarCount: number, toleranceS: number) {
    this.#queues = Array.from({ length: lidarCount }, () => []);
    this.#toleranceS = toleranceS;
  }

  /** The set that this scan completes, if any. Its bytes last until the next call. */
  add(lidar: number, scan: Stamped): Stamped[] | undefined {
    const queue = this.#queues[lidar];
    const set = this.#firstSet(lidar, scan);
    if (!set) {
      if (queue.length === QUEUE_LENGTH) this.#release(queue.splice(0, 1));
      queue.push(this.#copy(scan));
      return undefined;
    }
    // Scans that came before their lidar's member of the set have missed their turn.
    this.#queues.forEach((each, index) => {
      this.#release(each.splice(0, index === lidar ? each.length : each.indexOf(set[index]) + 1));
    });
    return set;
  }

  #firstSet(lidar: number, scan: Stamped): Stamped[] | undefined {
    const candidates = this.#queues.with(lidar, [scan]);
    if (candidates.some((queue) => queue.length === 0)) return undefined;
    for (const anchor of candidates[0]) {
      const set = candidates.map((queue, index) =>
        index === 0 ? anchor : queue.reduce((best, each) => (gapOf(each, anchor) < gapOf(best, anchor) ? each : best)),
      );
      if (set.every((each) => gapOf(each, anchor) <= this.#toleranceS)) return set;
    }
    return undefined;
  }

  #copy({ message, stampNs }: Stamped): Stamped {
    const size = message.data.length;
    const spare = this.#spare.pop();
    // Some headroom, because the scans of many lidars vary a little in size.
    const buffer = spare && spare.byteLength >= size ? spare : new ArrayBuffer(Math.ceil(size * 1.1));
    const data = new Uint8Array(buffer, 0, size);
    data.set(message.data);
    return { message: { ...message, data }, stampNs };
  }

  #release(scans: readonly Stamped[]): void {
    this.#spare.push(...scans.map(({ message }) => message.data.buffer));
  }
}
