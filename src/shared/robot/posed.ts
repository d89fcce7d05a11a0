import { compose, IDENTITY, type Pose } from '../pose';
import type { PlacedShape } from '../solid';
import { linkPoses, type JointValues } from './kinematics';
import type { Robot } from './model';
import type { Part } from './parts';

/** A description, ready to be drawn. Models with the same `id` are the same. */
export interface RobotModel {
  id: string;
  urdf: string;
  robot: Robot;
  parts: Part[];
  /** One line for each mesh that is missing or damaged. */
  problems: string[];
}

/** How a robot stands in some frame. */
export interface PosedRobot {
  model: RobotModel;
  T_frame_root: Pose;
  joints: JointValues;
  /** T_parent_child of the joints that only TF tells of. */
  edges?: ReadonlyMap<string, Pose>;
  /** The joints that nothing reports. */
  unknown?: readonly string[];
}

/** `assumed` stands in for the joints that nothing reports. */
export function shapesOf(
  { model, T_frame_root, joints, edges }: Omit<PosedRobot, 'model'> & { model: Pick<RobotModel, 'robot' | 'parts'> },
  assumed: JointValues = {},
): PlacedShape[] {
  const poses = linkPoses(model.robot, { ...assumed, ...joints }, edges);
  return model.parts.map(({ link, origin, shape }) => ({
    shape,
    pose: compose(T_frame_root, poses.get(link) ?? IDENTITY, origin),
  }));
}
