import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Qos } from '../protocol';

/** The part of rclnodejs that is used. Its own declarations are generated from a ROS install, so they cannot serve. */
export interface Rcl {
  init(context: undefined, argv: string[]): Promise<void>;
  shutdown(): void;
  removeSignalHandlers(): void;
  require(type: string): { Goal: Wrapper; Result: Wrapper; Feedback: Wrapper };
  createMessageObject(type: string): object;
  Node: new (name: string, namespace: string, context: undefined, options: object) => RclNode;
  QoS: new (history: number, depth: number, reliability: number, durability: number) => object;
  ActionClient: new (node: RclNode, type: string, name: string) => ActionClient;
  ActionServer: new (
    node: RclNode,
    type: string,
    name: string,
    execute: (goal: ServerGoal) => Promise<object>,
    onGoal: undefined,
    onAccepted: undefined,
    onCancel: (goal: ServerGoal) => number,
  ) => { destroy(): void };
}

type Wrapper = new (values: object) => object;
type NamesAndTypes = { name: string; types: string[] }[];

export interface RclPublisher {
  publish(message: Buffer | object): void;
  readonly subscriptionCount: number;
}

export interface RclSubscription {
  readonly handle: object;
}

export interface RclClient {
  isServiceServerAvailable(): boolean;
  sendRequestAsync(request: object, options: { timeout: number }): Promise<unknown>;
}

export interface ActionClient {
  isActionServerAvailable(): boolean;
  sendGoal(
    goal: object,
    onFeedback: (feedback: unknown) => void,
    id: { uuid: Uint8Array },
  ): Promise<{ isAccepted(): boolean; status: number; getResult(): Promise<unknown> }>;
}

export interface ServerGoal {
  readonly request: { toPlainObject(typedArrays: boolean): unknown };
  readonly isCancelRequested: boolean;
  publishFeedback(feedback: object): void;
  succeed(): void;
  abort(): void;
  canceled(): void;
}

export interface RclNode {
  name(): string;
  spin(timeoutMs: number): void;
  createPublisher(type: string, name: string, options: object): RclPublisher;
  createSubscription(type: string, name: string, options: object, listener: (data: Buffer) => void): RclSubscription;
  createClient(type: string, name: string, options: object): RclClient;
  createService(type: string, name: string, options: object, handler: (request: unknown) => Promise<object>): object;
  destroyPublisher(publisher: object): void;
  destroySubscription(subscription: object): void;
  destroyService(service: object): void;
  getNodeNamesAndNamespaces(): { name: string; namespace: string }[];
  getTopicNamesAndTypes(): NamesAndTypes;
  getServiceNamesAndTypesByNode(name: string, namespace: string): NamesAndTypes;
  getPublishersInfoByTopic(name: string): {
    node_name: string;
    topic_type: string;
    qos_profile: { reliability: number; durability: number };
  }[];
}

export interface Ros {
  rcl: Rcl;
  node: RclNode;
  /** The subscription's next waiting message, if it has one. */
  take(subscription: RclSubscription): Buffer | undefined;
}

/** The numbers of rmw's policies. */
export const POLICY = { keepLast: 1, reliable: 1, bestEffort: 2, transientLocal: 1, volatile: 2 };

export function qosOf(rcl: Rcl, { reliable, latched }: Qos, depth: number): object {
  const reliability = reliable ? POLICY.reliable : POLICY.bestEffort;
  return new rcl.QoS(POLICY.keepLast, depth, reliability, latched ? POLICY.transientLocal : POLICY.volatile);
}

export const loaderIn = (runtime: string): NodeJS.Require => createRequire(join(runtime, 'rclnodejs', 'package.json'));

export async function startNode(runtime: string, name: string): Promise<Ros> {
  const load = loaderIn(runtime);
  // If the binary does not load, importing rclnodejs would start a rebuild that blocks for minutes.
  const addon = load('./build/Release/rclnodejs.node') as { rclTakeRaw(handle: object): Buffer | undefined };
  const exported = load('./dist/index.cjs') as Rcl & { default?: Rcl };
  const rcl = exported.default ?? exported;
  rcl.removeSignalHandlers();
  await rcl.init(undefined, []);
  const options = { startParameterServices: false, startTypeDescriptionService: false, enableRosout: false };
  const node = new rcl.Node(name, '', undefined, options);
  node.spin(50);
  return { rcl, node, take: ({ handle }) => addon.rclTakeRaw(handle) };
}
