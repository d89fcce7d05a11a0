import { SWEEP_AXES, type Stand, type SweepPlan, type SweepPose } from '../../../shared/body-shape/sweep';
import { InputError } from '../../../shared/errors';
import { planSweep, SweepChecker, type Route } from '../../calibrations/body-shape/plan';
import type { TaskContext } from '../../jobs/job';
import { withWorkspace } from '../../numerics/workspace';
import { momentSource } from '../../sources/ros/live/moment';
import { stretchRoute } from '../../sources/ros/robot/route';
import { readRobot } from '../robot';
import type { Request } from '../workflow';
import { sweepRobotOf } from './footprint';

export interface PlanInput {
  request: Request<'body-shape'>;
  /** Where the robot stands, and the poses that it need not visit again. */
  resume?: { from: Stand; done: readonly string[] };
}

/** Names a pose, and the file that holds its scans: millimetres and milliradians. */
export const poseName = (pose: SweepPose): string =>
  `pose_${SWEEP_AXES.map((axis) => Math.round(1000 * pose[axis])).join('_')}`;

/** The motion component's own order of moves. */
const route: Route = (from, to) => {
  const axesOf = (stand: Stand): Record<string, number> =>
    Object.fromEntries(SWEEP_AXES.map((axis) => [axis, stand[axis]]));
  let at = from;
  return stretchRoute(axesOf(from), axesOf(to)).map((stage) => (at = { ...at, ...stage }));
};

export async function plan({ request, resume }: PlanInput, context: TaskContext): Promise<SweepPlan> {
  const nothing = momentSource({ label: '', simulated: false, topics: [], messages: [] });
  const { body, problems } = await sweepRobotOf(
    await readRobot(nothing, { logTimeNs: 0n }, request.urdf),
    request.basis,
  );
  if (problems.length > 0)
    throw new InputError(
      `${problems[0]} A sweep cannot be checked for collisions without it. Import the URDF with its meshes.`,
    );
  if (!body)
    throw new InputError(
      "A sweep is planned from the robot's collision shapes. Import its URDF, or connect to the robot.",
    );
  return withWorkspace(1, async (workspace) => {
    const checker = new SweepChecker(workspace, body, request.settings.sweepClearanceM, route);
    const start = resume && { from: resume.from, isDone: (pose: SweepPose) => resume.done.includes(poseName(pose)) };
    return planSweep(checker, request.settings, start, (fraction) => context.progress(fraction, 'Checking the poses'));
  });
}
