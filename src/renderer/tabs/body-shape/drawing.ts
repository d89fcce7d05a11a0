import type { Point2 } from '../../../shared/body-shape/outline';
import { jointsFromAxes, sweepPose, type SweepPose } from '../../../shared/body-shape/sweep';
import { BASE_FOOTPRINT } from '../../../shared/frames';
import { IDENTITY, invert } from '../../../shared/pose';
import { linkPoses } from '../../../shared/robot/kinematics';
import type { PosedRobot, RobotModel } from '../../../shared/robot/posed';
import type { SceneFigure } from '../../scene/content';

/** A lift at which the arm is in plain view. */
export const OPEN_POSE = sweepPose((axis) => (axis === 'lift' ? 0.6 : 0));

/** In base_footprint. */
export function robotAt(model: RobotModel | undefined, pose: SweepPose): PosedRobot | undefined {
  if (!model) return undefined;
  const joints = jointsFromAxes(
    pose,
    model.robot.joints.filter(({ type }) => type !== 'fixed').map(({ name }) => name),
  );
  return { model, joints, T_frame_root: invert(linkPoses(model.robot).get(BASE_FOOTPRINT) ?? IDENTITY) };
}

const onFloor = (points: readonly Point2[]): Float32Array => Float32Array.from(points.flatMap(([x, y]) => [x, y, 0]));

/** `fill` are the corners of triangles. */
export function outlineFigure(
  name: string,
  colour: string,
  corners: readonly Point2[],
  fill?: readonly Point2[],
): SceneFigure {
  const ends = corners.flatMap((corner, i) => [corner, corners[(i + 1) % corners.length]]);
  return { name, colour, xyz: onFloor(ends), fill: fill && onFloor(fill) };
}
