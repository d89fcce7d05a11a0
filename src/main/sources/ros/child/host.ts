import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../../shared/errors';
import { EMPTY_GRAPH, type Order, type Standing, type Will } from '../protocol';
import { readGraph } from './graph';
import { Offers } from './offers';
import { qosOf, type RclPublisher, type Ros } from './rcl';
import { report } from './report';
import { Requests } from './requests';
import { Subscription } from './subscription';

/** Time for the last messages to leave before the node does. */
const LINGER_MS = 200;

/** Typed arrays arrive as views into the channel's buffer, and rclnodejs would read from that buffer's start. */
function withOwnBuffers<Value>(value: Value): Value {
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value) as Value;
  if (Array.isArray(value)) return value.map(withOwnBuffers) as Value;
  if (!value || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, withOwnBuffers(field)])) as Value;
}

/** Carries out main's orders on one ROS node. */
export class Host {
  readonly #requests: Requests;
  readonly #offers: Offers;
  readonly #withdrawals = new Map<number, () => void>();
  readonly #subscriptions = new Map<number, Subscription>();
  readonly #publishers = new Map<number, RclPublisher>();
  #graph = EMPTY_GRAPH;
  #will: Will = { calls: [], messages: [] };

  constructor(private readonly ros: Ros) {
    this.#requests = new Requests(ros);
    this.#offers = new Offers(ros);
  }

  obey(order: Order): void {
    switch (order.op) {
      case 'declare':
        return this.#guard(order.id, () => this.#withdrawals.set(order.id, this.#declare(order.id, order.standing)));
      case 'withdraw':
        this.#withdrawals.get(order.id)?.();
        for (const map of [this.#withdrawals, this.#subscriptions, this.#publishers]) map.delete(order.id);
        return;
      case 'publish':
        return this.#publish(order.id, order.data);
      case 'call':
        return this.#settle(order.ticket, this.#requests.call(order.call));
      case 'reach':
        return this.#settle(order.ticket, this.#requests.reach(order.name, order.type));
      case 'goal':
        return this.#settle(order.ticket, this.#requests.goal(order));
      case 'answer':
        return this.#offers.answer(order.ticket, order.value);
      case 'feedback':
        return this.#offers.feedback(order.ticket, order.value);
      case 'will':
        this.#will = order.will;
    }
  }

  pulse(): void {
    const graph = readGraph(this.ros.node);
    const changed = JSON.stringify(graph) !== JSON.stringify(this.#graph);
    this.#graph = graph;
    const listeners = [...this.#publishers].map(([id, it]): [number, number] => [id, it.subscriptionCount]);
    report({ op: 'pulse', graph: changed ? graph : undefined, listeners });
    for (const [id, subscription] of this.#subscriptions) this.#guard(id, () => subscription.follow(graph));
  }

  /** Leaves nothing moving that main started. */
  async carryOutWill(): Promise<void> {
    const { calls, messages } = this.#will;
    for (const { id, message } of messages) this.#publish(id, message);
    await Promise.allSettled(calls.map((call) => this.#requests.call(call)));
    if (messages.length > 0) await sleep(LINGER_MS);
  }

  #declare(id: number, standing: Standing): () => void {
    const { rcl, node } = this.ros;
    switch (standing.kind) {
      case 'subscription': {
        const subscription = new Subscription(this.ros, id, standing.name, standing.type);
        this.#subscriptions.set(id, subscription);
        this.#guard(id, () => subscription.follow(this.#graph));
        return () => subscription.close();
      }
      case 'publisher': {
        const qos = qosOf(rcl, standing.qos, standing.depth);
        const publisher = node.createPublisher(standing.type, standing.name, { qos });
        this.#publishers.set(id, publisher);
        return () => node.destroyPublisher(publisher);
      }
      case 'client':
        this.#requests.client(standing.name, standing.type);
        return () => undefined;
      case 'service':
      case 'action':
        return this.#offers[standing.kind](id, standing.name, standing.type);
    }
  }

  #publish(id: number, message: Uint8Array | object): void {
    const raw = message instanceof Uint8Array && Buffer.from(message.buffer, message.byteOffset, message.length);
    this.#guard(id, () => this.#publishers.get(id)?.publish(raw || withOwnBuffers(message)));
  }

  /** One bad name or type must not end the node. */
  #guard(id: number, work: () => unknown): void {
    try {
      work();
    } catch (error) {
      report({ op: 'refused', id, problem: messageOf(error).split('\n')[0] });
    }
  }

  #settle(ticket: number, work: Promise<unknown>): void {
    work.then(
      (value) => report({ op: 'done', ticket, value }),
      (error: unknown) => report({ op: 'failed', ticket, problem: messageOf(error) }),
    );
  }
}
