import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../../../../shared/errors';
import { ROBOT_COMMANDS, type RobotView } from '../../../../shared/live';
import type { RosLink } from '../link';
import { Brake } from './brake';
import { hindranceOf } from './hindrance';
import { setParameter } from './parameters';
import { isStretch, recognise, trajectoryActions, TYPES } from './profiles';
import { Telemetry, TICK_MS } from './telemetry';

/** Motion was cut short. Nothing takes it up again but a new confirmation. */
export class MotionStopped extends InputError {}

/** Asks the operator, and rejects unless they agree. */
export type Confirm = (question: { title: string; detail: string; action: string }) => Promise<void>;

/** What the one activity that may move the robot is given. */
export interface Control {
  link: RosLink;
  robot: Telemetry;
  brake: Brake;
  /** Aborts with a MotionStopped. */
  signal: AbortSignal;
  /** From now on this is asked at every change; an answer stops the motion. */
  watch(problem: () => string | undefined): void;
}

const ANSWER_S = 5;
const LOOK_MS = 20;
/** Long enough for a new child to find the robot. */
const OWED_AT_CLOSE_S = 8;
const OWED = 'The stop has not reached the robot yet: use its own runstop.';

/** Resolves false if it does not come true in time. */
export async function until(isTrue: () => boolean, seconds = ANSWER_S, signal?: AbortSignal): Promise<boolean> {
  for (let waitedMs = 0; ; waitedMs += LOOK_MS) {
    signal?.throwIfAborted();
    if (isTrue()) return true;
    if (waitedMs > seconds * 1000) return false;
    await sleep(LOOK_MS);
  }
}

/** Whichever robot is on the link: its state, its stops, and the right to move it. */
export class RobotDriver extends EventEmitter<{ change: [] }> {
  robot?: Telemetry;
  readonly #brake: Brake;
  readonly #timer: NodeJS.Timeout;
  #active?: {
    title: string;
    controller: AbortController;
    checks: (() => string | undefined)[];
    done: Promise<unknown>;
  };
  #recognised = '';
  #action?: string;
  #lastStop?: string;

  constructor(readonly link: RosLink) {
    super();
    this.#brake = new Brake(link);
    link.on('graph', () => this.#recognise());
    link.on('down', () => {
      this.#abort('The link to ROS 2 was lost.');
      this.#recognise();
    });
    this.#timer = setInterval(() => {
      this.robot?.tick();
      this.#check();
    }, TICK_MS).unref();
    this.#recognise();
  }

  get isBusy(): boolean {
    return this.#active !== undefined;
  }

  view(): RobotView | undefined {
    const { robot } = this;
    if (!robot) return undefined;
    const { profile, mode, homed, runstopped, battery } = robot;
    return {
      model: profile.model,
      title: profile.title,
      action: profile.prefix + profile.action,
      actions: isStretch(profile) ? [] : trajectoryActions(this.link.graph),
      commands: isStretch(profile) ? [...ROBOT_COMMANDS] : ['stop'],
      modes: [...profile.modes],
      baseAxes: [...profile.baseAxes],
      ...{ mode, homed, runstopped, battery },
      joints: robot.joints.map((spec) => ({
        name: spec.name,
        unit: spec.unit,
        limits: spec.limits,
        position: robot.bounds(spec)[0],
      })),
      armFactor: robot.armScale.factor,
      hindrance: this.hindrance(),
      activity: this.#active?.title,
      lastStop: this.#lastStop,
    };
  }

  /** Why no motion may begin now. */
  hindrance(options?: { toHome: boolean }): string | undefined {
    if (this.#brake.owed) return OWED;
    if (!this.robot)
      return this.link.downReason ? 'The link to ROS 2 is down.' : 'No robot driver is running on this domain.';
    return hindranceOf(this.robot, options);
  }

  require(): Telemetry {
    if (!this.robot) throw new InputError(this.hindrance());
    return this.robot;
  }

  /** Picks among a generic robot's controllers. */
  chooseAction(action: string): void {
    if (!trajectoryActions(this.link.graph).includes(action)) throw new InputError(`No node offers ${action}.`);
    this.#action = action;
    this.#recognise();
  }

  /** The only way to motion: one activity at a time, after the operator has confirmed, and braked however it ends. */
  async control<Output>(
    {
      title,
      confirm,
      signal,
      toHome = false,
    }: { title: string; confirm: () => Promise<void>; signal?: AbortSignal; toHome?: boolean },
    work: (control: Control) => Promise<Output>,
  ): Promise<Output> {
    const robot = this.#ready(toHome);
    await confirm();
    signal?.throwIfAborted();
    // The operator may have taken their time.
    if (this.#ready(toHome) !== robot) throw new InputError('The driver changed meanwhile. Try again.');
    const controller = new AbortController();
    const checks: (() => string | undefined)[] = [];
    const cancel = (): void => this.#abort('It was cancelled.');
    signal?.addEventListener('abort', cancel);
    const control = {
      link: this.link,
      robot,
      brake: this.#brake,
      signal: controller.signal,
      watch: (check: () => string | undefined) => void checks.push(check),
    };
    const done = Promise.resolve(control)
      .then(work)
      .catch(async (error: unknown) => {
        this.#abort(messageOf(error));
        await this.#brake.apply();
        if (this.#brake.owed) throw new MotionStopped(`${this.#lastStop} ${OWED}`);
        throw controller.signal.reason;
      })
      .finally(() => {
        signal?.removeEventListener('abort', cancel);
        this.#active = undefined;
        this.emit('change');
      });
    this.#active = { title, controller, checks, done: done.catch(() => undefined) };
    this.#lastStop = undefined;
    this.emit('change');
    return done;
  }

  /** Ends whatever Boresight is doing with the robot. Resolves once that has braked. */
  async halt(reason: string): Promise<void> {
    this.#abort(reason);
    await this.#active?.done;
  }

  /** Also stops motion that another node started. */
  async stop(): Promise<void> {
    this.#abort('The operator stopped it.');
    await this.#brake.stopAll(this.require().profile);
  }

  /** Where there is no runstop, this stops. */
  async runstop(): Promise<void> {
    this.#abort('The runstop was engaged.');
    if (!this.robot) throw new InputError(`${this.hindrance()} Use the button on the robot.`);
    await (this.robot.profile.runstop ? this.#setRunstop(true) : this.stop());
  }

  async release(confirm: Confirm): Promise<void> {
    await confirm({
      title: 'Release the runstop?',
      detail: 'The motors take hold again, and a drooping wrist may jump. Stand clear.',
      action: 'Release',
    });
    // The Stretch 4 keeps a goal through a runstop.
    await this.#active?.done;
    if (this.#brake.owed) throw new InputError('The robot has not yet confirmed that the last move is cancelled.');
    await this.#setRunstop(false);
  }

  /** The drivers guard none of this themselves. */
  async setMode(mode: string, signal?: AbortSignal): Promise<void> {
    const robot = this.require();
    const { modes, prefix, node } = robot.profile;
    if (!modes.includes(mode))
      throw new InputError(`There is no mode "${mode}". This robot has ${modes.join(', ') || 'none'}.`);
    if (robot.runstopped !== false) throw new InputError('The mode cannot change while the runstop is engaged.');
    if (robot.mode === 'homing' || robot.mode === 'stowing') throw new InputError(`The robot is ${robot.mode}.`);
    if (robot.mode === mode) return;
    await (node
      ? setParameter(this.link, node, 'mode', mode)
      : this.link.call(`${prefix}/switch_to_${mode}_mode`, TYPES.trigger));
    if (!(await until(() => robot.mode === mode, ANSWER_S, signal)))
      throw new InputError(`The driver stays in mode ${robot.mode}.`);
  }

  async close(): Promise<void> {
    await this.halt('Boresight disconnected.');
    await until(() => !this.#brake.owed, OWED_AT_CLOSE_S);
    clearInterval(this.#timer);
    this.#brake.close();
    this.robot?.close();
  }

  #ready(toHome: boolean): Telemetry {
    const problem = this.#active
      ? `The robot is busy: ${this.#active.title.toLowerCase()}.`
      : this.hindrance({ toHome });
    if (problem) throw new InputError(problem);
    return this.require();
  }

  async #setRunstop(data: boolean): Promise<void> {
    const robot = this.require();
    const { prefix, runstop } = robot.profile;
    if (!runstop) throw new InputError('This robot offers no runstop.');
    const problem = await this.link.call(prefix + runstop, TYPES.setBool, { data }).then(
      // The service reports success whatever happened.
      async () => ((await until(() => robot.runstopped === data)) ? undefined : 'The robot did not confirm it.'),
      messageOf,
    );
    if (problem) throw new InputError(`${problem} Use the runstop button on the robot.`);
  }

  #abort(reason: string): void {
    const active = this.#active;
    if (!active || active.controller.signal.aborted) return;
    this.#lastStop = `${active.title} stopped. ${reason}`;
    active.controller.abort(new MotionStopped(this.#lastStop));
    void this.#brake.apply();
  }

  #check(): void {
    const problem = this.#active?.checks.map((check) => check()).find(Boolean);
    if (problem) this.#abort(problem);
  }

  #recognise(): void {
    const profile = recognise(this.link.graph, this.#action);
    const key = JSON.stringify(profile) ?? '';
    if (key === this.#recognised) return;
    this.#recognised = key;
    this.#abort('The driver left the network.');
    this.robot?.close();
    const onChange = (): void => {
      this.#check();
      this.emit('change');
    };
    this.robot = profile && new Telemetry(this.link, profile, onChange);
    if (profile) this.#brake.prepare(profile);
    this.emit('change');
  }
}
