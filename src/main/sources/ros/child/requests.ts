import { setTimeout as sleep } from 'node:timers/promises';
import type { Call, GoalEnd, GoalOutcome, Order } from '../protocol';
import type { ActionClient, RclClient, Ros } from './rcl';
import { report } from './report';

/** A request that cannot leave by then never does: a robot that turns up later must not act on it. */
const DISCOVERY_S = 3;
/** By action_msgs' GoalStatus. */
const ENDS: Record<number, GoalEnd> = { 4: 'succeeded', 5: 'cancelled', 6: 'aborted' };
const STATUS_WAIT_S = 0.5;

async function within(seconds: number, isTrue: () => boolean): Promise<boolean> {
  for (let waitedS = 0; !isTrue(); waitedS += 0.02) {
    if (waitedS > seconds) return false;
    await sleep(20);
  }
  return true;
}

/** Calls to other nodes. Clients are kept, because a new one needs time to be discovered. */
export class Requests {
  readonly #clients = new Map<string, RclClient>();
  readonly #actions = new Map<string, ActionClient>();

  constructor(private readonly ros: Ros) {}

  client(name: string, type: string): RclClient {
    const key = `${name} ${type}`;
    const client = this.#clients.get(key) ?? this.ros.node.createClient(type, name, { enableTypedArray: false });
    this.#clients.set(key, client);
    return client;
  }

  async call({ name, type, request, timeoutS }: Call): Promise<unknown> {
    const client = this.client(name, type);
    if (!(await within(DISCOVERY_S, () => client.isServiceServerAvailable())))
      throw new Error(`No node offers ${name}.`);
    return client.sendRequestAsync(request, { timeout: Math.round(timeoutS * 1000) }).catch((cause: Error) => {
      throw cause.name === 'TimeoutError' ? new Error(`${name} gave no answer within ${timeoutS} s.`) : cause;
    });
  }

  /** Resolves once the action's server is in reach, so that a goal can then leave at once. */
  async reach(name: string, type: string): Promise<void> {
    const client = this.#action(name, type);
    if (!(await within(DISCOVERY_S, () => client.isActionServerAvailable())))
      throw new Error(`No node offers ${name}.`);
  }

  /** Never waits for the server: a goal held back here could leave after its own cancellation. */
  async goal({ ticket, name, type, goal, uuid }: Extract<Order, { op: 'goal' }>): Promise<GoalOutcome> {
    const { rcl } = this.ros;
    const client = this.#action(name, type);
    if (!client.isActionServerAvailable()) throw new Error(`No node offers ${name}.`);
    // The install's own definition supplies the fields that its release has gained.
    const whole = new (rcl.require(type).Goal)({ ...rcl.createMessageObject(`${type}_Goal`), ...goal });
    const handle = await client.sendGoal(whole, (value) => report({ op: 'feedback', ticket, value }), { uuid });
    if (!handle.isAccepted()) return { end: 'rejected' };
    const result = await handle.getResult();
    await within(STATUS_WAIT_S, () => handle.status in ENDS);
    return { end: ENDS[handle.status] ?? 'aborted', result };
  }

  #action(name: string, type: string): ActionClient {
    const client = this.#actions.get(name) ?? new this.ros.rcl.ActionClient(this.ros.node, type, name);
    this.#actions.set(name, client);
    return client;
  }
}
