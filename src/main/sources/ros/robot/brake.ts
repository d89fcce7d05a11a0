import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../../shared/errors';
import { CANCEL_GOAL, cancelServiceOf, type Goal, type Publisher, type RosLink } from '../link';
import type { Call } from '../protocol';
import { isStretch, TYPES, type Profile } from './profiles';

const RETRY_MS = 1000;
/** A cancellation can overtake its goal, so it is repeated until the goal has ended. */
const GOAL_END_MS = 400;
const CANCELLATIONS = 5;
const STANDSTILL = { linear: { x: 0, y: 0, z: 0 }, angular: { x: 0, y: 0, z: 0 } };

function stopCalls(profile: Profile): Call[] {
  const stop = { name: `${profile.prefix}/stop_the_robot`, type: TYPES.trigger, request: {}, timeoutS: 2 };
  return isStretch(profile) ? [stop] : [];
}

/**
 * Knows what would have to be undone to leave the robot standing. Position goals have no watchdog on the robot, so the
 * child holds the same list as its will, and a stop that a lost link prevented is owed until the robot has taken it.
 */
export class Brake {
  owed = false;
  #profile?: Profile;
  #engaged?: { calls: Call[]; ended?: Promise<unknown>; velocity?: Publisher };
  #applying?: Promise<void>;
  #retry?: NodeJS.Timeout;
  #ends: (() => void)[] = [];
  #velocity?: Publisher;
  #closed = false;

  constructor(private readonly link: RosLink) {}

  /** Finds the stopping services now, so that a stop never waits for discovery. */
  prepare(profile: Profile): void {
    for (const end of this.#ends) end();
    const { prefix, action, runstop } = (this.#profile = profile);
    this.#velocity = undefined;
    this.#ends = [
      { name: cancelServiceOf(prefix + action), type: CANCEL_GOAL },
      ...stopCalls(profile),
      ...(runstop ? [{ name: prefix + runstop, type: TYPES.setBool }] : []),
    ].map(({ name, type }) => this.link.expect(name, type));
  }

  /** The base's velocity topic. It outlives the profile, because a stop may still be owed on it. */
  velocity(): Publisher {
    const { prefix = '', velocity } = this.#profile ?? {};
    if (!velocity) throw new InputError('This robot has no base that Boresight can drive.');
    return (this.#velocity ??= this.link.advertise(prefix + velocity, TYPES.twist, { depth: 1 }));
  }

  /** Notes that something is about to move. */
  engage({ goal, velocity }: { goal?: Goal<unknown>; velocity?: Publisher } = {}): void {
    const calls = [...(goal ? [goal.cancellation] : []), ...(this.#profile ? stopCalls(this.#profile) : [])];
    this.#engaged = { calls, ended: goal?.outcome.catch(() => undefined), velocity };
    this.link.leaveWill({ calls, messages: velocity ? [{ id: velocity.id, message: STANDSTILL }] : [] });
  }

  /** Nothing of ours moves any more. */
  disengage(): void {
    this.#engaged = undefined;
    this.owed = false;
    this.link.leaveWill({ calls: [], messages: [] });
  }

  /** Never rejects: what could not be delivered is owed. */
  apply(): Promise<void> {
    return (this.#applying ??= this.#deliver().finally(() => (this.#applying = undefined)));
  }

  /** Cancels every goal, whoever sent it. */
  async stopAll(profile: Profile): Promise<void> {
    const everyGoal = { goal_info: { goal_id: { uuid: new Uint8Array(16) }, stamp: { sec: 0, nanosec: 0 } } };
    const cancel = {
      name: cancelServiceOf(profile.prefix + profile.action),
      type: CANCEL_GOAL,
      request: everyGoal,
      timeoutS: 2,
    };
    await Promise.all([this.apply(), this.#callAll([cancel, ...stopCalls(profile)])]);
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#retry);
  }

  #callAll(calls: Call[]): Promise<unknown> {
    return Promise.all(calls.map(({ name, type, request, timeoutS }) => this.link.call(name, type, request, timeoutS)));
  }

  async #deliver(): Promise<void> {
    const engaged = this.#engaged;
    if (!engaged) return;
    clearTimeout(this.#retry);
    try {
      for (let tries = 0, ended = false; !ended && tries < CANCELLATIONS; tries++) {
        engaged.velocity?.publish(STANDSTILL);
        await this.#callAll(engaged.calls);
        ended = await Promise.race([Promise.resolve(engaged.ended).then(() => true), sleep(GOAL_END_MS, false)]);
      }
      // The first stop may have overtaken the goal too, and a Stretch 2 or 3 need not halt for a cancellation.
      if (engaged.ended) await this.#callAll(engaged.calls.slice(1));
      // After a reconnection the first of these may have left before the robot was listening.
      engaged.velocity?.publish(STANDSTILL);
      if (this.#engaged === engaged) this.disengage();
    } catch {
      this.owed = true;
      if (!this.#closed) this.#retry = setTimeout(() => void this.apply(), RETRY_MS).unref();
    }
  }
}
