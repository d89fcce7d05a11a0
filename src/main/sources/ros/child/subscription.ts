import type { Graph, GraphTopic, Qos } from '../protocol';
import { qosOf, type RclSubscription, type Ros } from './rcl';
import { reportMessage } from './report';

/** Five seconds of a lidar, and room for the static transforms of many nodes. */
const DEPTH = 50;
const USUAL = { node: '', reliable: true, latched: false };

/** The most that every publisher can give: asking for more than one of them offers would silence it. */
function matching({ publishers, type }: GraphTopic): Qos[] {
  const reliable = publishers.every((qos) => qos.reliable);
  const latched = publishers.filter((qos) => qos.latched);
  if (latched.length === publishers.length) return [{ reliable, latched: true }];
  // One volatile publisher must not cost what the others latched. A state may arrive twice; a scan may not.
  const alsoLatched = latched.length > 0 && !type.startsWith('sensor_msgs/');
  return [
    { reliable, latched: false },
    ...(alsoLatched ? [{ reliable: latched.every((qos) => qos.reliable), latched: true }] : []),
  ];
}

/** A raw subscription that follows its topic's type and QoS as publishers come and go. */
export class Subscription {
  #handles: RclSubscription[] = [];
  #matched = '';

  constructor(
    private readonly ros: Ros,
    private readonly id: number,
    private readonly name: string,
    private readonly fixedType?: string,
  ) {}

  follow(graph: Graph): void {
    const { name, fixedType: type } = this;
    const topic = type ? { name, type, publishers: [USUAL] } : graph.topics.find((other) => other.name === name);
    if (!topic?.publishers.length) return;
    const wanted = matching(topic);
    const key = JSON.stringify([topic.type, wanted]);
    if (key === this.#matched) return;
    this.#matched = key;
    this.close();
    this.#handles = wanted.map((qos) => this.#subscribe(topic.type, qos));
  }

  close(): void {
    for (const handle of this.#handles.splice(0)) this.ros.node.destroySubscription(handle);
  }

  /**
   * rclnodejs takes one message at each turn of the event loop. On a busy computer a quick topic would fall behind by
   * the whole depth of its queue, and old joint states would pass for new ones.
   */
  #subscribe(type: string, qos: Qos): RclSubscription {
    const { rcl, node, take } = this.ros;
    const drain = (first: Buffer): void => {
      for (let data: Buffer | undefined = first, taken = 1; data; data = taken++ < DEPTH ? take(made) : undefined)
        reportMessage(this.id, data);
    };
    const made = node.createSubscription(type, this.name, { isRaw: true, qos: qosOf(rcl, qos, DEPTH) }, drain);
    return made;
  }
}
