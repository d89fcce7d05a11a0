import { once } from 'node:events';
import { InputError } from '../../../../shared/errors';
import { JOGGING, type Jog } from '../../../../shared/live';
import type { Confirm, Control, RobotDriver } from './driver';
import { sendGoal } from './goal';
import { hindranceOf } from './hindrance';
import { TYPES } from './profiles';
import { ARRIVED, checkLimits } from './route';

/** The key is repeated ten times a second. Without word for this long it counts as let go. */
const DEAD_MAN_MS = 400;
/** Each goal reaches only this far ahead, so a joint stops soon even if every stop is lost. */
const AHEAD_S = 0.7;
/** A Stretch 2 or 3 rejects a goal within 0.2 s of the last. */
const GOAL_EVERY_MS = 280;
const BASE_SPEED = { m: 0.1, rad: 0.3 };

const QUESTION = {
  title: 'Move the robot by keyboard?',
  detail: 'It moves for as long as you hold a key. Joint limits are checked, but collisions are not: watch the robot.',
  action: 'Enable jogging',
};

/** Hold to move. After any stop, a key must be let go before it moves anything again. */
export class Jogger {
  #control?: Control;
  #finish?: () => void;
  #held?: { key: string; goalMs: number; spent: boolean };
  #deadMan?: NodeJS.Timeout;
  #braking = false;

  constructor(private readonly driver: RobotDriver) {}

  /** Resolves once jogging is possible. It stays so until `disable`, or until anything would stop a sweep. */
  enable(confirm: Confirm): Promise<void> {
    return new Promise((resolve, reject) => {
      const work = async (control: Control): Promise<void> => {
        const { link, robot, brake, signal } = control;
        const { mode, profile } = robot;
        control.watch(
          () => hindranceOf(robot) ?? (robot.mode === mode ? undefined : `The mode changed to ${robot.mode}.`),
        );
        if (profile.baseModes.includes(mode ?? '')) brake.velocity();
        await link.reach(profile.prefix + profile.action, TYPES.trajectory);
        signal.throwIfAborted();
        [this.#control, this.#held] = [control, undefined];
        resolve();
        await Promise.race([once(signal, 'abort'), new Promise<void>((finish) => (this.#finish = finish))]);
        this.#control = undefined;
        await brake.apply();
      };
      this.driver.control({ title: JOGGING, confirm: () => confirm(QUESTION) }, work).catch(reject);
    });
  }

  disable(): void {
    this.#control = undefined;
    this.#finish?.();
  }

  /** Call this again and again for as long as the key is down. */
  hold(jog: Jog): void {
    const control = this.#control;
    if (!control || control.signal.aborted) throw new InputError('Jogging is not enabled.');
    const key = JSON.stringify(jog);
    if (this.#held && this.#held.key !== key) this.release();
    if (this.#held?.spent || this.#braking) return;
    const held = (this.#held ??= { key, goalMs: -Infinity, spent: false });
    clearTimeout(this.#deadMan);
    this.#deadMan = setTimeout(() => {
      held.spent = true;
      this.#brake();
    }, DEAD_MAN_MS);
    if ('base' in jog) return this.#driveBase(control, jog);
    if (performance.now() - held.goalMs < GOAL_EVERY_MS) return;
    held.goalMs = performance.now();
    this.#moveJoint(control, jog);
  }

  release(): void {
    clearTimeout(this.#deadMan);
    if (this.#held) this.#brake();
    this.#held = undefined;
  }

  #brake(): void {
    this.#braking = true;
    void Promise.resolve(this.#control?.brake.apply()).then(() => (this.#braking = false));
  }

  #requireMode({ robot }: Control, modes: readonly string[], what: string): void {
    if (this.driver.hindrance()) throw new InputError(this.driver.hindrance());
    if (robot.mode && !modes.includes(robot.mode)) throw new InputError(`${what} only in mode ${modes.join(' or ')}.`);
  }

  #driveBase(control: Control, { base, direction }: Extract<Jog, { base: string }>): void {
    const { robot, brake } = control;
    if (!robot.profile.baseAxes.includes(base)) throw new InputError('The base cannot move that way.');
    this.#requireMode(control, robot.profile.baseModes, 'The base moves');
    const along = (axis: string, speed: number): number => (base === axis ? direction * speed : 0);
    const velocity = brake.velocity();
    brake.engage({ velocity });
    velocity.publish({
      linear: { x: along('forward', BASE_SPEED.m), y: along('left', BASE_SPEED.m), z: 0 },
      angular: { x: 0, y: 0, z: along('turn', BASE_SPEED.rad) },
    });
  }

  #moveJoint(control: Control, { joint, direction }: Extract<Jog, { joint: string }>): void {
    const { robot } = control;
    this.#requireMode(control, robot.profile.jointModes, 'Joints move');
    const spec = robot.joints.find(({ name }) => name === joint);
    if (!spec?.limits) return checkLimits([{ [joint]: 0 }], robot.joints);
    // Of an arm whose factor is unknown, the far bound: the near one could send it the wrong way.
    const from = robot.bounds(spec)[direction > 0 ? 1 : 0];
    const target = Math.min(spec.limits[1], Math.max(spec.limits[0], from + direction * spec.speed * AHEAD_S));
    if (direction * (target - robot.bounds(spec)[0]) > ARRIVED / 5) sendGoal(control, { [joint]: target });
  }
}
