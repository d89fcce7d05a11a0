import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { InputError, messageOf } from '../../../shared/errors';
import type { RosTarget } from '../../../shared/live';
import type { RawMessage, Topic } from '../../formats/recording';
import { Interfaces } from './install/interfaces';
import {
  EMPTY_GRAPH,
  type Call,
  type GoalOutcome,
  type Graph,
  type Order,
  type Report,
  type Standing,
  type Will,
} from './protocol';
import { Supervisor, type LinkOptions } from './supervisor';

export interface Publisher {
  readonly id: number;
  /** Subscribers, as of half a second ago. */
  readonly listeners: number;
  /** CDR bytes, or a message whose missing fields take their defaults. False if it was dropped. */
  publish(message: Uint8Array | object): boolean;
  close(): void;
}

export interface Goal<Result> {
  outcome: Promise<GoalOutcome<Result>>;
  /** The call that cancels it. It also works from a later child. */
  cancellation: Call;
}

export interface GoalContext {
  feedback(value: object): void;
  /** Aborts when the client cancels. */
  signal: AbortSignal;
}

interface Declared {
  standing: Standing;
  onMessage?: (message: RawMessage) => void;
  onAsked?: (value: never, context: GoalContext) => object | Promise<object>;
  /** What a latched publisher says again after a reconnection. */
  latched?: Uint8Array | object;
  listeners?: number;
  problem?: string;
}

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onFeedback?(value: unknown): void;
}

export const CANCEL_GOAL = 'action_msgs/srv/CancelGoal';
export const cancelServiceOf = (action: string): string => `${action}/_action/cancel_goal`;

/**
 * A ROS 2 node, hosted by a supervised child. Subscriptions, publishers and offers outlive a reconnection. Calls and
 * goals do not: they fail, and are never sent again.
 */
export class RosLink extends EventEmitter<{ up: []; down: [reason: string]; graph: []; dropped: [topic: string] }> {
  graph: Graph = EMPTY_GRAPH;
  interfaces = new Interfaces([]);
  /** Why there is no child, while there is none. */
  downReason?: string;
  readonly supervisor: Supervisor;
  readonly #declared = new Map<number, Declared>();
  readonly #pending = new Map<number, Pending>();
  readonly #serving = new Map<number, AbortController>();
  #lastId = 0;

  private constructor(
    readonly target: RosTarget,
    options: LinkOptions,
  ) {
    super();
    this.setMaxListeners(0);
    this.supervisor = new Supervisor(target, options, {
      onUp: (interfaces) => this.#up(interfaces),
      onDown: (reason) => this.#down(reason),
      onReport: (report) => this.#hear(report),
    });
  }

  static async open(target: RosTarget, options: LinkOptions = {}): Promise<RosLink> {
    const link = new RosLink(target, options);
    await link.supervisor.start();
    return link;
  }

  /** The topics that other nodes publish, with the install's definitions, as a recording would list them. */
  topics(): Topic[] {
    return this.graph.topics
      .filter(({ publishers }) => publishers.length > 0)
      .map(({ name, type }) => {
        const text = this.interfaces.definition(type);
        return {
          name,
          type,
          count: 0,
          encoding: 'cdr',
          definition: text === undefined ? undefined : { encoding: 'ros2msg', text },
        };
      });
  }

  /** What ROS said against a topic or service of ours. */
  problemOf(name: string): string | undefined {
    return [...this.#declared.values()].find(({ standing, problem }) => problem && standing.name === name)?.problem;
  }

  /**
   * Raw messages, at the QoS that the publishers offer. The bytes are the listener's to keep. Returns what ends it.
   * With a `type` it is instead a plain reliable subscription, which is there before any publisher is.
   */
  subscribe(name: string, onMessage: (message: RawMessage) => void, type?: string): () => void {
    return this.#declare({ standing: { kind: 'subscription', name, type }, onMessage }).withdraw;
  }

  advertise(
    name: string,
    type: string,
    {
      reliable = true,
      latched = false,
      depth = latched ? 1 : 10,
    }: { reliable?: boolean; latched?: boolean; depth?: number } = {},
  ): Publisher {
    const declared: Declared = { standing: { kind: 'publisher', name, type, qos: { reliable, latched }, depth } };
    const { id, withdraw } = this.#declare(declared);
    return {
      id,
      get listeners() {
        return declared.listeners ?? 0;
      },
      publish: (message) => {
        if (latched) declared.latched = message;
        return this.supervisor.send({ op: 'publish', id, data: message });
      },
      close: withdraw,
    };
  }

  /** If the handler throws, the caller gets `success: false` and the `message`, where the type has those fields. */
  serve<Request>(name: string, type: string, handler: (request: Request) => object | Promise<object>): () => void {
    return this.#declare({ standing: { kind: 'service', name, type }, onAsked: handler }).withdraw;
  }

  serveAction<Request>(
    name: string,
    type: string,
    handler: (goal: Request, context: GoalContext) => Promise<GoalOutcome>,
  ): () => void {
    return this.#declare({ standing: { kind: 'action', name, type }, onAsked: handler }).withdraw;
  }

  /** Finds a service ahead of time, so that an urgent call leaves at once. */
  expect(name: string, type: string): () => void {
    return this.#declare({ standing: { kind: 'client', name, type } }).withdraw;
  }

  call<Response>(name: string, type: string, request: object = {}, timeoutS = 5): Promise<Response> {
    return this.#request((ticket) => ({ op: 'call', ticket, call: { name, type, request, timeoutS } }));
  }

  /** Must have resolved before a goal is sent. */
  reach(name: string, type: string): Promise<void> {
    return this.#request((ticket) => ({ op: 'reach', ticket, name, type }));
  }

  sendGoal<Result, Feedback>(
    name: string,
    type: string,
    goal: object,
    onFeedback?: (value: Feedback) => void,
  ): Goal<Result> {
    const uuid = Uint8Array.from(randomBytes(16));
    const request = { goal_info: { goal_id: { uuid }, stamp: { sec: 0, nanosec: 0 } } };
    return {
      outcome: this.#request((ticket) => ({ op: 'goal', ticket, name, type, goal, uuid }), onFeedback),
      cancellation: { name: cancelServiceOf(name), type: CANCEL_GOAL, request, timeoutS: 2 },
    };
  }

  leaveWill(will: Will): void {
    this.supervisor.send({ op: 'will', will });
  }

  close(): Promise<void> {
    return this.supervisor.close();
  }

  #declare(declared: Declared): { id: number; withdraw: () => void } {
    const { standing } = declared;
    if (standing.type && !this.interfaces.has(standing.type)) {
      throw new InputError(
        `${standing.name} needs ${standing.type}, which this ROS 2 install lacks. Install its package.`,
      );
    }
    const id = ++this.#lastId;
    this.#declared.set(id, declared);
    this.supervisor.send({ op: 'declare', id, standing });
    return { id, withdraw: () => void (this.#declared.delete(id) && this.supervisor.send({ op: 'withdraw', id })) };
  }

  #request<Value>(order: (ticket: number) => Order, onFeedback?: Pending['onFeedback']): Promise<Value> {
    return new Promise((resolve, reject) => {
      const ticket = ++this.#lastId;
      if (this.supervisor.send(order(ticket))) this.#pending.set(ticket, { resolve, reject, onFeedback });
      else reject(new InputError('The link to ROS 2 is down.'));
    });
  }

  #up(interfaces: Interfaces): void {
    this.interfaces = interfaces;
    this.downReason = undefined;
    for (const [id, declared] of this.#declared) {
      declared.problem = undefined;
      this.supervisor.send({ op: 'declare', id, standing: declared.standing });
      if (declared.latched) this.supervisor.send({ op: 'publish', id, data: declared.latched });
    }
    this.emit('up');
  }

  #down(reason: string): void {
    this.downReason = reason;
    this.graph = EMPTY_GRAPH;
    for (const controller of this.#serving.values()) controller.abort();
    this.#serving.clear();
    this.emit('down', reason);
    for (const { reject } of this.#pending.values()) reject(new InputError('The link to ROS 2 was lost.'));
    this.#pending.clear();
  }

  #hear(report: Report): void {
    if (report.op === 'pulse') {
      for (const [id, listeners] of report.listeners) Object.assign(this.#declared.get(id) ?? {}, { listeners });
      this.graph = report.graph ?? this.graph;
      if (report.graph) this.emit('graph');
    } else if (report.op === 'cancelled') {
      this.#serving.get(report.ticket)?.abort();
    } else if ('id' in report) {
      const declared = this.#declared.get(report.id);
      if (declared) this.#deliver(declared, report);
    } else if ('ticket' in report) {
      const pending = this.#pending.get(report.ticket);
      if (report.op === 'feedback') return pending?.onFeedback?.(report.value);
      this.#pending.delete(report.ticket);
      if (report.op === 'done') pending?.resolve(report.value);
      else pending?.reject(new InputError(report.problem));
    }
  }

  #deliver(declared: Declared, report: Extract<Report, { id: number }>): void {
    const topic = declared.standing.name;
    if (report.op === 'message') declared.onMessage?.({ topic, data: report.data, logTimeNs: report.logTimeNs });
    else if (report.op === 'dropped') this.emit('dropped', topic);
    else if (report.op === 'refused') declared.problem = report.problem;
    else void this.#answer(declared, report.ticket, report.value);
  }

  async #answer({ onAsked }: Declared, ticket: number, request: unknown): Promise<void> {
    const controller = new AbortController();
    this.#serving.set(ticket, controller);
    // A later child counts its tickets afresh, and must not get this one's answer.
    const isCurrent = (): boolean => this.#serving.get(ticket) === controller;
    const feedback = (value: object): unknown => isCurrent() && this.supervisor.send({ op: 'feedback', ticket, value });
    const value = await Promise.resolve()
      .then(() => onAsked?.(request as never, { feedback, signal: controller.signal }))
      .catch((error: unknown) => ({ success: false, message: messageOf(error) }));
    if (!isCurrent()) return;
    this.#serving.delete(ticket);
    this.supervisor.send({ op: 'answer', ticket, value: value ?? {} });
  }
}
