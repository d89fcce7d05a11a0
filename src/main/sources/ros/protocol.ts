/** What main and the ROS child say to each other. Types are spelled `package/msg/Name`. */

export interface Qos {
  reliable: boolean;
  /** Transient local: the last messages reach those who join late. */
  latched: boolean;
}

export interface GraphTopic {
  name: string;
  type: string;
  /** Of other nodes. */
  publishers: (Qos & { node: string })[];
}

/** Who else is on the domain. */
export interface Graph {
  nodes: string[];
  topics: GraphTopic[];
  /** Those that another node offers. */
  services: { name: string; type: string }[];
  actions: { name: string; type: string }[];
}

export const EMPTY_GRAPH: Graph = { nodes: [], topics: [], services: [], actions: [] };

/** Lasts until it is withdrawn, and is made again in each new child. */
export type Standing =
  | { kind: 'subscription'; name: string; type?: string }
  | { kind: 'publisher'; name: string; type: string; qos: Qos; depth: number }
  | { kind: 'client' | 'service' | 'action'; name: string; type: string };

export interface Call {
  name: string;
  type: string;
  request: object;
  timeoutS: number;
}

/** What the child does before it leaves, even if main has crashed. */
export interface Will {
  calls: Call[];
  messages: { id: number; message: object }[];
}

export type GoalEnd = 'succeeded' | 'aborted' | 'cancelled' | 'rejected';

export interface GoalOutcome<Result = unknown> {
  end: GoalEnd;
  result?: Result;
}

export type Order =
  | { op: 'declare'; id: number; standing: Standing }
  | { op: 'withdraw'; id: number }
  | { op: 'publish'; id: number; data: Uint8Array | object }
  | { op: 'call'; ticket: number; call: Call }
  | { op: 'reach'; ticket: number; name: string; type: string }
  | { op: 'goal'; ticket: number; name: string; type: string; goal: object; uuid: Uint8Array }
  /** To a request or a goal that the child passed on. */
  | { op: 'answer'; ticket: number; value: object }
  | { op: 'feedback'; ticket: number; value: object }
  | { op: 'will'; will: Will }
  | { op: 'leave' };

export type Report =
  | { op: 'ready' }
  /** Sent twice a second, so it also shows that the child lives. `graph` is there when it changed. */
  | { op: 'pulse'; graph?: Graph; listeners: [id: number, count: number][] }
  | { op: 'message'; id: number; data: Uint8Array; logTimeNs: bigint }
  /** Main fell so far behind that a message had to go. */
  | { op: 'dropped'; id: number }
  | { op: 'refused'; id: number; problem: string }
  | { op: 'done'; ticket: number; value: unknown }
  | { op: 'failed'; ticket: number; problem: string }
  | { op: 'feedback'; ticket: number; value: unknown }
  | { op: 'asked'; id: number; ticket: number; value: unknown }
  | { op: 'cancelled'; ticket: number };

/** The child's first argument. */
export type ChildTask =
  | { task: 'node'; runtime: string; name: string }
  | { task: 'generate'; runtime: string; prefixes: { prefix: string; into: string }[] };

export const nowNs = (): bigint => BigInt(Date.now()) * 1_000_000n;
