import { InputError } from '../../../../shared/errors';
import type { RawMessage, Topic } from '../../../formats/recording';
import { topicRole } from '../../../formats/ros/codec';
import { readTransforms } from '../../../formats/ros/robot-messages';
import type { RosLink } from '../link';
import { nowNs } from '../protocol';
import type { Moment } from './moment';
import { Feed, type Listener } from './feed';

/** Only the simulated robot publishes this. */
export const SIMULATED_TOPIC = '/boresight/simulated';
const ROBOT_ROLES = ['tf', 'tf-static', 'joints', 'description'];
const NEXT_WITHIN_S = 10;

/** The data on a link. Each topic is subscribed once, however many listen; those about the robot always are. */
export class LiveSource {
  /** Once the simulated robot has been seen, nothing from this connection passes as real. */
  simulated = false;
  /** The stamps of the static transforms that we sent ourselves, which are no news about the robot. */
  readonly ownStamps = new Set<bigint>();
  /** Mends a driver's known fault in what is shown and captured. */
  correct: (message: RawMessage) => RawMessage = (message) => message;
  readonly feeds = new Map<string, Feed>();
  readonly #ends = new Map<string, () => void>();
  readonly #wanted = new Map<string, Set<Listener>>();

  constructor(readonly link: RosLink) {
    link.on('graph', () => this.#follow());
    this.#follow();
  }

  get label(): string {
    return `ROS 2 domain ${this.link.target.domainId}`;
  }

  /** Those published now, and those subscribed earlier, with the count of messages since then. */
  topics(): Topic[] {
    const all = new Map(
      [...[...this.feeds.values()].map(({ topic }) => topic), ...this.link.topics()].map((it) => [it.name, it]),
    );
    return [...all.values()]
      .map((topic) => ({ ...topic, count: this.feeds.get(topic.name)?.count ?? 0 }))
      .sort((a, b) => a.name.localeCompare(b.name));
  }

  /** Those that somebody waits for. */
  wanted(): string[] {
    return [...this.#wanted.keys()];
  }

  robotTopics(): string[] {
    return [...this.feeds.values()].filter(({ role }) => ROBOT_ROLES.includes(role)).map(({ topic }) => topic.name);
  }

  /** The topic need not exist yet. The bytes are shared: keep them if you like, but do not change them. */
  listen(name: string, listener: Listener = () => undefined): () => void {
    const listeners = this.#wanted.get(name) ?? new Set();
    this.#wanted.set(name, listeners.add(listener));
    this.#follow();
    return () => {
      if (!listeners.delete(listener) || listeners.size > 0) return;
      this.#wanted.delete(name);
      if (!this.robotTopics().includes(name)) this.#drop(name);
    };
  }

  /** The first message of each topic that arrives from now on and is stamped after `afterNs`. */
  async next(names: readonly string[], afterNs = 0n, signal?: AbortSignal): Promise<RawMessage[]> {
    signal?.throwIfAborted();
    const ends: (() => void)[] = [];
    const fromNs = nowNs();
    const one = (name: string): Promise<RawMessage> =>
      new Promise((resolve, reject) => {
        const late = `${name} gave no message stamped after the robot settled within ${NEXT_WITHIN_S} s. Check that it is published, and that its clock is the driver's.`;
        const timer = setTimeout(() => reject(new InputError(late)), NEXT_WITHIN_S * 1000);
        const abort = (): void => reject(signal?.reason);
        signal?.addEventListener('abort', abort);
        const end = this.listen(
          name,
          (message, stampNs) => message.logTimeNs >= fromNs && (!stampNs || stampNs > afterNs) && resolve(message),
        );
        ends.push(
          end,
          () => clearTimeout(timer),
          () => signal?.removeEventListener('abort', abort),
        );
      });
    return Promise.all(names.map(one)).finally(() => ends.forEach((end) => end()));
  }

  /** The newest of everything that is subscribed, as data that can go to another thread. */
  moment({ clouds = true } = {}): Moment {
    const feeds = [...this.feeds.values()].filter(({ role }) => clouds || role !== 'cloud');
    const messages = feeds.flatMap(({ held }) => held).map(this.correct);
    return { label: this.label, simulated: this.simulated, topics: this.topics(), messages };
  }

  #follow(): void {
    for (const topic of this.link.topics()) {
      if (topic.name === SIMULATED_TOPIC) this.simulated = true;
      const wanted = this.#wanted.has(topic.name) || ROBOT_ROLES.includes(topicRole(topic));
      if (!wanted || !topic.definition || this.feeds.get(topic.name)?.topic.type === topic.type) continue;
      this.#drop(topic.name);
      const feed = new Feed(topic, (...heard) =>
        this.#wanted.get(topic.name)?.forEach((listener) => listener(...heard)),
      );
      this.feeds.set(topic.name, feed);
      this.#ends.set(
        topic.name,
        this.link.subscribe(topic.name, (message) => this.#isOwn(feed, message) || feed.add(message)),
      );
    }
  }

  #isOwn({ role }: Feed, { data }: RawMessage): boolean {
    try {
      const transforms = role === 'tf-static' ? readTransforms(data, 'cdr') : [];
      return transforms.length > 0 && transforms.every(({ stampNs }) => this.ownStamps.has(stampNs));
    } catch {
      return false;
    }
  }

  #drop(name: string): void {
    this.#ends.get(name)?.();
    this.#ends.delete(name);
    this.feeds.delete(name);
  }
}
