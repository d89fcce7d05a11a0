import { InputError } from '../../../../shared/errors';
import type { GoalOutcome } from '../protocol';
import { until, type Confirm, type Control, type RobotDriver } from './driver';
import { measuredPose, sendGoal, type TrajectoryResult } from './goal';
import { hindranceOf } from './hindrance';
import { getParameter, setParameter } from './parameters';
import { isStretch, STRETCH4_SEGMENTS, TYPES } from './profiles';
import { ARRIVED, checkLimits, inShortSteps, stretchRoute, travelS, type JointPose } from './route';
import type { Telemetry } from './telemetry';

/** The robot at rest in one pose. */
export interface Arrival {
  index: number;
  commanded: JointPose;
  measured: JointPose;
  /** Under the driver's and the URDF's names, with the Stretch 4's arm corrected. */
  jointStates: Record<string, number>;
  /** By the robot's clock. Take only data stamped later. */
  settledNs: bigint;
}

export interface MotionPlan<Sample> {
  /** Names it to the operator, such as "The body-shape sweep". */
  title: string;
  poses: readonly JointPose[];
  confirm: Confirm;
  /** Takes data while the robot stands still. `signal` aborts if the motion is stopped meanwhile. */
  sample?: (arrival: Arrival, signal: AbortSignal) => Promise<Sample>;
  /** Called only if the robot stood still and sound throughout `sample`. */
  keep?: (arrival: Arrival, sample: Sample) => unknown;
  signal?: AbortSignal;
  settleS?: number;
}

const SETTLE_S = 0.5;
const STILL_S = 0.2;
/** Standing this long short of the target means contact. */
const BLOCKED_S = 3;
/** The Stretch 4 would give up on each goal after 3 s. */
const ACTION_TIMEOUT_S = 60;
const PATH_TOLERANCE_VIOLATED = -4;

/** Leaves out an arm whose position is too uncertain to say that it is in place. */
function knownPose(robot: Telemetry): JointPose {
  const known = robot.joints.filter((spec) => robot.bounds(spec)[1] - robot.bounds(spec)[0] < ARRIVED / 2);
  return Object.fromEntries(known.map((spec) => [spec.name, robot.bounds(spec)[0]]));
}

function routeOf(robot: Telemetry, from: JointPose, to: JointPose): JointPose[] {
  if (robot.profile.model === 'stretch3') return stretchRoute(from, to).flatMap((stage) => inShortSteps(from, stage));
  if (isStretch(robot.profile)) return stretchRoute(from, to);
  return Object.entries(to).every(([name, value]) => Math.abs(value - from[name]) <= ARRIVED) ? [] : [to];
}

/** Roughly how long the poses take from where the robot is, without the time spent sampling. */
export function durationS(robot: Telemetry, poses: readonly JointPose[], settleS = SETTLE_S): number {
  let [at, totalS] = [measuredPose(robot), poses.length * settleS];
  for (const pose of poses) {
    for (const stage of routeOf(robot, at, pose)) {
      totalS += travelS(at, stage, robot.joints) + STILL_S;
      at = { ...at, ...stage };
    }
  }
  return totalS;
}

/** The first joint that is not where the pose wants it, in words. */
function shortfall(robot: Telemetry, pose: JointPose): string | undefined {
  const spec = robot.joints.find(
    (it) => it.name in pose && robot.bounds(it).some((at) => Math.abs(at - pose[it.name]) > ARRIVED),
  );
  return (
    spec &&
    `${spec.name} is at ${robot.bounds(spec)[0].toFixed(3)} ${spec.unit} and should be at ${pose[spec.name].toFixed(3)}`
  );
}

/** A result proves nothing about the joints, but a refusal is worth passing on at once. */
function refusalIn({ end, result }: GoalOutcome<TrajectoryResult>): string | undefined {
  // After the driver's own timeout the motion continues.
  if (end === 'succeeded' || result?.error_code === PATH_TOLERANCE_VIOLATED) return undefined;
  return `The driver ${end} the move${result ? ` with code ${result.error_code}` : ''}. ${result?.error_string ?? ''}`.trim();
}

/** The arm is at its target by one of the factors that its reading may have, and not by the other. */
function hangsOnArmFactor(robot: Telemetry, { arm }: JointPose): boolean {
  const spec = robot.joints.find(({ states }) => states === STRETCH4_SEGMENTS);
  return !!spec && robot.armScale.mayBeAt(arm, robot.reported(spec), ARRIVED);
}

async function moveTo(control: Control, target: JointPose): Promise<void> {
  const { robot, brake, signal } = control;
  const limitS = 3 * travelS(measuredPose(robot), target, robot.joints) + 10;
  let startNs = robot.stampNs;
  const moved = robot.joints.filter(({ name }) => name in target);
  let [refusal, ended]: [string | undefined, boolean] = [undefined, false];
  let goals = 0;
  const send = (): void => {
    [ended, goals, startNs] = [false, goals + 1, robot.stampNs];
    sendGoal(control, target).outcome.then(
      (outcome) => ([refusal, ended] = [refusalIn(outcome), true]),
      (error: Error) => (refusal = error.message),
    );
  };
  send();
  const arrived = await until(
    () => {
      const [short, stillS] = [shortfall(robot, target), robot.stillS(moved)];
      if (!short) return stillS >= STILL_S;
      if (refusal) throw new InputError(refusal);
      // A short move ends before the factor shows. The same goal again moves nothing, and its feedback settles it.
      if (ended && goals === 1 && stillS >= SETTLE_S && hangsOnArmFactor(robot, target)) send();
      const blocked = Math.min(stillS, Number(robot.stampNs - startNs) / 1e9) > BLOCKED_S;
      if (blocked) throw new InputError(`${short}, but it does not move: it may have touched something.`);
      return false;
    },
    limitS,
    signal,
  );
  if (!arrived)
    throw new InputError(
      `It took over ${Math.round(limitS)} s: ${shortfall(robot, target) ?? 'the joints do not come to rest'}.`,
    );
  // A goal that is still running would stand in the next one's way.
  if (await until(() => ended && !refusal, STILL_S, signal)) brake.disengage();
  else await brake.apply();
  if (brake.owed) throw new InputError('The driver does not answer.');
}

async function visit<Sample>(control: Control, plan: MotionPlan<Sample>, index: number): Promise<Arrival> {
  const { robot, signal } = control;
  const { settleS = SETTLE_S } = plan;
  const commanded = plan.poses[index];
  const route = routeOf(robot, knownPose(robot), commanded);
  checkLimits(route, robot.joints);
  for (const stage of route) await moveTo(control, stage);
  if (!(await until(() => robot.stillS(robot.joints) >= settleS, settleS + 5, signal)))
    throw new InputError('The joints do not come to rest.');
  const short = shortfall(robot, commanded);
  if (short) throw new InputError(`${short}.`);

  const arrival = {
    index,
    commanded,
    measured: measuredPose(robot),
    jointStates: robot.jointStates(),
    settledNs: robot.stampNs,
  };
  const sample = await plan.sample?.(arrival, signal);
  // Only a joint state from after the sample can show that nothing moved during it.
  const sampledNs = robot.stampNs;
  await until(() => robot.stampNs > sampledNs, Infinity, signal);
  if (robot.stillS(robot.joints) < Number(robot.stampNs - arrival.settledNs) / 1e9)
    throw new InputError('The robot moved while data was taken.');
  await plan.keep?.(arrival, sample as Sample);
  return arrival;
}

async function sweep<Sample>(driver: RobotDriver, control: Control, plan: MotionPlan<Sample>): Promise<Arrival[]> {
  const { link, robot, signal, watch } = control;
  const { model, node, prefix, action } = robot.profile;
  const { timeJumps } = robot;
  watch(() => hindranceOf(robot));
  watch(() => (robot.timeJumps > timeJumps ? "The robot's time jumped back." : undefined));
  await link.reach(prefix + action, TYPES.trajectory);
  if (isStretch(robot.profile)) {
    signal.throwIfAborted();
    await driver.setMode('position', signal);
    watch(() =>
      robot.mode === 'position'
        ? undefined
        : robot.mode === 'runstopped'
          ? 'The runstop is engaged.'
          : `The mode changed to ${robot.mode}.`,
    );
  }
  const timeout = model === 'stretch4' && node ? await getParameter(link, node, 'action_timeout') : undefined;
  try {
    if (node && timeout !== undefined) await setParameter(link, node, 'action_timeout', ACTION_TIMEOUT_S);
    const arrivals: Arrival[] = [];
    for (const index of plan.poses.keys()) arrivals.push(await visit(control, plan, index));
    signal.throwIfAborted();
    return arrivals;
  } catch (error) {
    void control.brake.apply();
    throw error;
  } finally {
    if (node && timeout !== undefined) await setParameter(link, node, 'action_timeout', timeout).catch(() => undefined);
  }
}

/**
 * Visits the poses in order, once the operator has confirmed. Any doubt stops the robot and rejects with a
 * MotionStopped; to carry on, call this again with the poses that are left. Collisions are the caller's to rule out.
 */
export async function moveThrough<Sample = void>(driver: RobotDriver, plan: MotionPlan<Sample>): Promise<Arrival[]> {
  const { title, poses, signal } = plan;
  const hindrance = driver.hindrance();
  if (hindrance) throw new InputError(hindrance);
  const robot = driver.require();
  checkLimits(poses, robot.joints);
  let earlierMode: string | undefined;
  const confirm = async (): Promise<void> => {
    const seconds = Math.ceil(durationS(robot, poses, plan.settleS));
    const time = seconds > 120 ? `${Math.round(seconds / 60)} min` : `${seconds} s`;
    const detail = `${title} visits ${poses.length} pose${poses.length === 1 ? '' : 's'} in about ${time}. Clear the space that the robot can reach, and stay near its runstop.`;
    await plan.confirm({ title: 'Move the robot?', detail, action: 'Move' });
    earlierMode = robot.mode;
  };
  const arrivals = await driver.control({ title, confirm, signal }, (control) => sweep(driver, control, plan));
  // After a stop the mode stays `position`: going back to `navigation` could set the base moving.
  if (earlierMode && robot.profile.modes.includes(earlierMode)) await driver.setMode(earlierMode);
  return arrivals;
}
