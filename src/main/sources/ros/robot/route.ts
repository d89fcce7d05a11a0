import { InputError } from '../../../../shared/errors';
import type { JointSpec } from './profiles';

/** Metres or radians by joint name. On a Stretch: lift, arm, wrist_yaw, wrist_pitch, wrist_roll, head_pan, head_tilt. */
export type JointPose = Readonly<Record<string, number>>;

/** Metres or radians within which a joint counts as there. */
export const ARRIVED = 0.015;
/** Below 0.35 m a turning wrist can strike the base or the floor. */
const CLEAR_LIFT_M = 0.4;
const LOW_LIFT_M = 0.35;

export function checkLimits(poses: readonly JointPose[], joints: readonly JointSpec[]): void {
  poses.forEach((pose, index) => {
    const where = poses.length > 1 ? `Pose ${index + 1}: ` : '';
    for (const [name, value] of Object.entries(pose)) {
      const joint = joints.find((spec) => spec.name === name);
      // The Stretch 4 would only log an unknown name, and report success.
      if (!joint)
        throw new InputError(`${where}${name} is not one of the joints ${joints.map((spec) => spec.name).join(', ')}.`);
      if (!joint.limits)
        throw new InputError(`${where}${name} has no known limits. Publish the robot's URDF on /robot_description.`);
      const [lower, upper] = joint.limits;
      if (!(Number.isFinite(value) && value >= lower && value <= upper)) {
        throw new InputError(
          `${where}${name} cannot go to ${value} ${joint.unit}: its limits are ${lower} and ${upper}.`,
        );
      }
    }
  });
}

/**
 * The moves, one after another, that take a Stretch to a pose. The lift rises before the arm extends or the wrist
 * turns, and sinks after. A joint missing from `from` counts as not in place.
 */
export function stretchRoute(from: JointPose, to: JointPose): JointPose[] {
  const moving = Object.entries(to).filter(([name, value]) => !(Math.abs(value - from[name]) <= ARRIVED));
  const part = (pattern: RegExp): JointPose => Object.fromEntries(moving.filter(([name]) => pattern.test(name)));
  const [arm, wrist, head] = [part(/^arm$/), part(/^wrist_/), part(/^head_/)];
  const finalLift = to.lift ?? from.lift;
  const extending = 'arm' in arm && !(arm.arm < from.arm);
  let workingLift = Math.max(from.lift, finalLift);
  if (Object.keys(wrist).length > 0 && workingLift < LOW_LIFT_M) workingLift = CLEAR_LIFT_M;
  const lift = (start: number, end: number): JointPose => (Math.abs(end - start) > ARRIVED ? { lift: end } : {});
  const stages = [
    lift(from.lift, workingLift),
    ...(extending ? [arm, wrist] : [wrist, arm]),
    lift(workingLift, finalLift),
    head,
  ];
  return stages.filter((stage) => Object.keys(stage).length > 0);
}

/** A Stretch 2 or 3's stop leaves out the wrist's pitch and roll, so no goal takes them further than this. */
const UNSTOPPABLE_STEP_RAD = 0.35;

export function inShortSteps(from: JointPose, stage: JointPose): JointPose[] {
  const turns = ['wrist_pitch', 'wrist_roll'].map((name) => Math.abs(stage[name] - from[name]) || 0);
  const steps = Math.ceil(Math.max(...turns) / UNSTOPPABLE_STEP_RAD);
  const partWay = (share: number): JointPose =>
    Object.fromEntries(Object.entries(stage).map(([name, to]) => [name, from[name] + share * (to - from[name])]));
  return [...Array.from({ length: Math.max(0, steps - 1) }, (_, step) => partWay((step + 1) / steps)), stage];
}

/** At the slow speeds. */
export function travelS(from: JointPose, to: JointPose, joints: readonly JointSpec[]): number {
  const timesS = joints.map(({ name, speed }) => (name in to ? Math.abs(to[name] - (from[name] ?? 0)) / speed : 0));
  return Math.max(0, ...timesS);
}
