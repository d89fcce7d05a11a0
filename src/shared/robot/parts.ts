import { compose, IDENTITY, invert, type Pose } from '../pose';
import type { PlacedShape, Shape } from '../solid';
import { linkPoses, type JointValues } from './kinematics';
import type { Robot } from './model';

/** One shape of a link, with its mesh loaded. */
export interface Part {
  link: string;
  /** Its place among the link's shapes, from 0, and the name that the description gives it. */
  index: number;
  name?: string;
  /** T_link_shape. */
  origin: Pose;
  shape: Shape;
}

/** The parts in the frame of one of the robot's links. */
export function placeParts(robot: Robot, parts: readonly Part[], frame: string, values?: JointValues): PlacedShape[] {
  const poses = linkPoses(robot, values);
  const T_frame_root = invert(poses.get(frame) ?? IDENTITY);
  return parts.map(({ link, origin, shape }) => ({
    shape,
    pose: compose(T_frame_root, poses.get(link) ?? IDENTITY, origin),
  }));
}
