import type { RawMessage, Topic } from '../../../formats/recording';
import { topicRole, type TopicRole } from '../../../formats/ros/codec';
import { readJointState, readTransforms } from '../../../formats/ros/robot-messages';
import { Wire } from '../../../formats/ros/wire';

export type Listener = (message: RawMessage, stampNs?: bigint) => void;

const RECENT = 20;
/** Messages of two publishers may arrive a little out of order. */
const JUMP_NS = 1_000_000_000n;
/** A node that invents frame names must not fill the memory. */
const MAX_HELD = 1000;

const startsWithHeader = ({ definition }: Topic): boolean =>
  /^(std_msgs\/)?Header\s/.test(definition?.text.replace(/#.*|^.*=.*$/gm, '').trim() ?? '');

/** One subscribed topic: its newest state, and how it has been arriving. */
export class Feed {
  readonly role: TopicRole;
  count = 0;
  /** When it was subscribed, or last heard from. */
  heardMs = performance.now();
  /** The last time that its stamps ran backwards. */
  jump?: { atMs: number; backS: number };
  /** The newest message about each set of frames or joints. Other topics hold one. */
  readonly #held = new Map<string, RawMessage>();
  readonly #stamped: boolean;
  #recent: { logTimeNs: bigint; stampNs?: bigint }[] = [];

  constructor(
    readonly topic: Topic,
    private readonly listener: Listener,
  ) {
    this.role = topicRole(topic);
    this.#stamped = startsWithHeader(topic);
  }

  get held(): RawMessage[] {
    return [...this.#held.values()];
  }

  /** Published once, for all who come later. */
  get isLatched(): boolean {
    return this.role === 'tf-static' || this.role === 'description';
  }

  get rateHz(): number | null {
    const spanNs = (this.#recent.at(-1)?.logTimeNs ?? 0n) - (this.#recent.at(0)?.logTimeNs ?? 0n);
    return spanNs > 0n && !this.isLatched ? ((this.#recent.length - 1) * 1e9) / Number(spanNs) : null;
  }

  /** By how much the stamps lie behind this computer's clock. The least delay is the one that queues disturbed least. */
  get clockGapS(): number | undefined {
    const gapsS = this.#recent.flatMap(({ logTimeNs, stampNs }) =>
      stampNs ? [Number(logTimeNs - stampNs) / 1e9] : [],
    );
    return gapsS.length > 0 ? Math.min(...gapsS) : undefined;
  }

  add(message: RawMessage): void {
    const { key, stampNs } = this.#read(message.data);
    const lastNs = this.#recent.at(-1)?.stampNs;
    this.count++;
    this.heardMs = performance.now();
    if (stampNs && lastNs && stampNs < lastNs - JUMP_NS) {
      this.jump = { atMs: this.heardMs, backS: Number(lastNs - stampNs) / 1e9 };
      this.#recent = [];
    }
    this.#recent = [...this.#recent.slice(1 - RECENT), { logTimeNs: message.logTimeNs, stampNs }];
    this.#held.delete(key);
    if (this.#held.size < MAX_HELD) this.#held.set(key, message);
    this.listener(message, stampNs);
  }

  #read(data: Uint8Array): { key: string; stampNs?: bigint } {
    try {
      if (this.role === 'tf' || this.role === 'tf-static')
        return {
          key: readTransforms(data, 'cdr')
            .map(({ child }) => child)
            .join(),
        };
      if (this.role !== 'joints')
        return { key: '', stampNs: this.#stamped ? new Wire(data, 'cdr').header().stampNs : undefined };
      const { stampNs, positions } = readJointState(data, 'cdr');
      return { key: Object.keys(positions).join(), stampNs };
    } catch {
      // Whoever decodes it will say what is wrong with it.
      return { key: '' };
    }
  }
}
