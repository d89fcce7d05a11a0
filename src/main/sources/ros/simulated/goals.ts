import { setTimeout as sleep } from 'node:timers/promises';
import type { GoalContext } from '../link';
import type { GoalOutcome } from '../protocol';
import { BUSY_MODES, type Machine } from './machine';

interface Point {
  positions: number[];
  velocities: number[];
  time_from_start: { sec: number; nanosec: number };
}

export interface TrajectoryGoal {
  trajectory: { header: { stamp: { sec: number } }; joint_names: string[]; points: Point[] };
}

const CODE = { successful: 0, invalidGoal: -1, invalidJoints: -2, timedOut: -4, preempted: -6 };
const LOOK_MS = 30;
const STRETCH3_TIMEOUT_S = 10;
const STRETCH3_SPACING_MS = 200;
const STRETCH3_ARRIVED: Record<string, number> = { arm: 0.008, head_pan: 0.15, head_tilt: 0.52 };
const STRETCH4_WRIST_ARRIVED = 0.5;
/** Other names under which a Stretch 2 or 3 takes the arm, with the share of the extension that each stands for. */
const ARM_ALIASES: Record<string, number> = {
  joint_arm: 1,
  joint_arm_l0: 4,
  joint_arm_l1: 4,
  joint_arm_l2: 4,
  joint_arm_l3: 4,
};

const aborted = (error_code: number, error_string: string): GoalOutcome => ({
  end: 'aborted',
  result: { error_code, error_string },
});
const secondsOf = ({ time_from_start: { sec, nanosec } }: Point): number => sec + nanosec / 1e9;

/** FollowJointTrajectory as each driver answers it, with the faults that a client must survive. */
export class Goals {
  #current?: { startMs: number };

  constructor(private readonly machine: Machine) {}

  async follow({ trajectory }: TrajectoryGoal, context: GoalContext): Promise<GoalOutcome> {
    const refusal = this.#refusal(trajectory);
    if (refusal) return refusal;
    const mine = (this.#current = { startMs: performance.now() });
    try {
      for (const [index, point] of trajectory.points.entries()) {
        const spanS = secondsOf(point) - (index > 0 ? secondsOf(trajectory.points[index - 1]) : 0);
        const outcome = await this.#reach(trajectory.joint_names, point, spanS, mine, context);
        if (outcome) return outcome;
      }
      return { end: 'succeeded', result: { error_code: CODE.successful } };
    } finally {
      if (this.#current === mine) this.#current = undefined;
    }
  }

  #axisOf(joint: string): { name: string; factor: number } | undefined {
    const { isFour, options } = this.machine;
    if (!isFour && Object.hasOwn(ARM_ALIASES, joint)) return { name: 'arm', factor: ARM_ALIASES[joint] };
    const name = options.dialect.joints.find(({ command }) => command === joint)?.name;
    return name ? { name, factor: 1 } : undefined;
  }

  #refusal({ header, joint_names, points }: TrajectoryGoal['trajectory']): GoalOutcome | undefined {
    const { isFour, mode, homed, parameters, mechanism, options } = this.machine;
    if (!isFour && this.#current && performance.now() - this.#current.startMs < STRETCH3_SPACING_MS)
      return aborted(CODE.invalidGoal, 'Too soon after the last goal.');
    if (!isFour && mode === 'navigation') return aborted(-100, 'Goals are not taken in navigation mode.');
    const timed = !isFour && mode === 'trajectory';
    if (BUSY_MODES.includes(mode) || !(timed || options.dialect.jointModes.includes(mode)))
      return aborted(CODE.invalidGoal, `Goals are not taken in mode ${mode}.`);
    if (isFour) return homed ? undefined : aborted(CODE.invalidGoal, 'The robot is not homed.');
    if (timed && (points.length < 2 || header.stamp.sec !== 0))
      return aborted(CODE.invalidGoal, 'A trajectory needs two points and no stamp.');
    for (const [index, joint] of joint_names.entries()) {
      const axis = this.#axisOf(joint);
      if (!axis) return aborted(CODE.invalidJoints, `There is no joint ${joint}.`);
      const [lower, upper] = mechanism.axes.get(axis.name)?.limits ?? [0, 0];
      const outside = points.some(
        ({ positions }) =>
          positions[index] * axis.factor < lower - 0.001 || positions[index] * axis.factor > upper + 0.001,
      );
      if (outside && parameters.get('fail_out_of_range_goal'))
        return aborted(CODE.invalidJoints, `${joint} is out of range.`);
    }
    return undefined;
  }

  async #reach(
    joints: string[],
    point: Point,
    spanS: number,
    mine: object,
    { feedback, signal }: GoalContext,
  ): Promise<GoalOutcome | undefined> {
    const { isFour, mechanism, parameters, homed, mode, options } = this.machine;
    const start = mechanism.pose;
    const axes = joints.map((joint) => this.#axisOf(joint));
    const moves = axes.flatMap((axis, index) => {
      if (!axis) return [];
      const [lower, upper] = mechanism.axes.get(axis.name)?.limits ?? [0, 0];
      const target = Math.min(upper, Math.max(lower, point.positions[index] * axis.factor));
      const speed = mode === 'trajectory' && spanS > 0 ? (target - start[axis.name]) / spanS : point.velocities[index];
      // An unhomed Stretch 2 or 3 takes the goal and lets it time out.
      if (homed) mechanism.command(axis.name, target, speed);
      return [{ name: axis.name, target }];
    });
    const hasArrived = ({ name, target }: (typeof moves)[number]): boolean => {
      const error = Math.abs(mechanism.pose[name] - target);
      if (!isFour) return error <= (STRETCH3_ARRIVED[name] ?? 0.015);
      // Having moved and stopped is enough, wherever that is.
      if (name === 'lift' || name === 'arm') return mechanism.pose[name] !== start[name] && mechanism.isThere(name);
      return error < STRETCH4_WRIST_ARRIVED;
    };
    const timeoutS = isFour
      ? Number(parameters.get('action_timeout'))
      : Math.max(STRETCH3_TIMEOUT_S, spanS / options.speed + 1);
    for (const startMs = performance.now(); ;) {
      await sleep(LOOK_MS);
      if (this.#current !== mine) return aborted(isFour ? CODE.preempted : CODE.successful, 'Pre-empted.');
      if (signal.aborted) {
        if (isFour) mechanism.halt(moves.map(({ name }) => name));
        return { end: 'cancelled' };
      }
      const positions = axes.map((axis) => (axis ? mechanism.pose[axis.name] / axis.factor : -1));
      feedback({ joint_names: joints, desired: { positions: point.positions }, actual: { positions } });
      if (moves.every(hasArrived)) return undefined;
      if (performance.now() - startMs > timeoutS * 1000) return aborted(CODE.timedOut, 'Timed out.');
    }
  }
}
