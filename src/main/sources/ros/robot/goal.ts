import type { Goal } from '../link';
import type { Control } from './driver';
import { isStretch, STRETCH4_SEGMENTS, TYPES } from './profiles';
import { travelS, type JointPose } from './route';
import type { Telemetry } from './telemetry';

export interface TrajectoryResult {
  error_code: number;
  error_string: string;
}

interface Feedback {
  joint_names: string[];
  actual: { positions: number[] };
}

const STILL_S = 0.3;
/** A spline starts and ends at rest, so its middle is half as fast again as its mean. */
const SPLINE_PEAK = 1.5;
const LEAST_S = 0.3;

/** Where the joints are. An arm of unknown factor has the least that its reading may stand for. */
export const measuredPose = (robot: Telemetry): JointPose =>
  Object.fromEntries(robot.joints.map((spec) => [spec.name, robot.bounds(spec)[0]]));

function trajectoryTo(robot: Telemetry, target: JointPose): object {
  const from = measuredPose(robot);
  if (isStretch(robot.profile)) {
    const specs = robot.joints.filter(({ name }) => name in target);
    // Efforts stay empty: the driver would take them as contact thresholds.
    const point = { positions: specs.map(({ name }) => target[name]), velocities: specs.map(({ speed }) => speed) };
    return { joint_names: specs.map(({ command }) => command), points: [point] };
  }
  // Trajectory controllers want all of their joints, and a time.
  const names = robot.joints.map(({ name }) => name);
  const seconds = Math.max(LEAST_S, SPLINE_PEAK * travelS(from, target, robot.joints));
  const time_from_start = { sec: Math.floor(seconds), nanosec: Math.floor((seconds % 1) * 1e9) };
  const point = {
    positions: names.map((name) => target[name] ?? from[name]),
    velocities: names.map(() => 0),
    time_from_start,
  };
  return { joint_names: names, points: [point] };
}

/** Sends one slow, single-point goal, with the brake ready for it. Its feedback teaches the Stretch 4 arm's factor. */
export function sendGoal({ link, robot, brake, signal }: Control, target: JointPose): Goal<TrajectoryResult> {
  signal.throwIfAborted();
  const arm = robot.joints.find(({ states }) => states === STRETCH4_SEGMENTS);
  const { prefix, action } = robot.profile;
  const trajectory = trajectoryTo(robot, target);
  const goal = link.sendGoal<TrajectoryResult, Feedback>(
    prefix + action,
    TYPES.trajectory,
    { trajectory },
    ({ joint_names, actual }) => {
      const trueM = actual.positions[joint_names.indexOf(arm?.command ?? '')];
      if (arm && trueM !== undefined)
        robot.armScale.observe(trueM, robot.reported(arm), robot.stillS([arm]) >= STILL_S);
    },
  );
  brake.engage({ goal });
  return goal;
}
