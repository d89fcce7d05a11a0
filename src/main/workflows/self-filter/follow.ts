import { messageOf } from '../../../shared/errors';
import type { PublishingView } from '../../../shared/ipc/body';
import type { RawMessage, Topic } from '../../formats/recording';
import type { Publisher } from '../../sources/ros/link';
import { until } from '../../sources/ros/robot/driver';
import type { Live } from '../live/live';

/** Something that answers live messages with messages of its own, until it or the connection is closed. */
export class Follower {
  readonly view: PublishingView = { topics: [], scans: 0 };
  /** What is amiss for as long as it runs. */
  shortfall?: string;
  readonly #ends: (() => void)[] = [];

  constructor(readonly live: Live) {
    live.onClose(() => this.close());
  }

  advertise(name: string, type: string): Publisher {
    const publisher = this.live.link.advertise(name, type);
    this.#ends.push(() => publisher.close());
    this.view.topics.push(name);
    return publisher;
  }

  /** The robot's own topics, from their newest messages on. One that cannot be read is skipped. */
  followRobot(use: (topic: Topic, message: RawMessage) => void): void {
    const { source } = this.live;
    for (const { topic, held } of source.robotTopics().flatMap((name) => source.feeds.get(name) ?? [])) {
      const listener = (message: RawMessage): void => void this.#attempt(() => use(topic, source.correct(message)));
      held.forEach(listener);
      this.#ends.push(source.listen(topic.name, listener));
    }
  }

  followScans(topics: readonly Topic[], use: (topic: Topic, message: RawMessage) => void): void {
    this.view.problem = `No scan has arrived yet on ${topics.map(({ name }) => name).join(', ')}.`;
    for (const topic of topics) {
      const listener = (message: RawMessage): void => {
        this.view.problem = this.shortfall;
        if (this.#attempt(() => use(topic, message))) this.view.scans++;
      };
      this.#ends.push(this.live.source.listen(topic.name, listener));
    }
  }

  close(): void {
    for (const end of this.#ends.splice(0)) end();
  }

  #attempt(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      this.view.problem = messageOf(error);
      return false;
    }
  }
}

/** Until the description, TF and joint states have each been heard, or for a few seconds. */
export async function robotHeard(live: Live): Promise<void> {
  await live.discover();
  await until(() => live.source.robotTopics().every((name) => live.source.feeds.get(name)?.count), 3);
}
