import { compose, fromRows, IDENTITY, invert, type Pose } from '../../shared/pose';
import type { Outcome } from '../../shared/result';
import { isLeftLidar } from '../formats/stretch/model';
import type { Robot } from './robot';

/** `T_parent_child` between any two lidars of an alignment, whichever was its target. */
export function alignedPose({ transforms }: Outcome, parent: string, child: string): Pose | undefined {
  const [T_target_parent, T_target_child] = [parent, child].map((frame) => {
    const found = transforms.find((transform) => transform.child === frame);
    if (found) return fromRows(found.matrix);
    return transforms[0]?.parent === frame ? IDENTITY : undefined;
  });
  return T_target_parent && T_target_child && compose(invert(T_target_parent), T_target_child);
}

/** The target first. */
export const alignedFrames = ({ transforms }: Outcome): string[] => [
  ...new Set(transforms.flatMap(({ parent, child }) => [parent, child])),
];

/** The lidar that stays where the robot has it, while the others follow: the one that the floor was measured from. */
export function anchorOf(alignment: Outcome, floorFrame?: string): string {
  const frames = alignedFrames(alignment);
  return frames.find((frame) => frame === floorFrame) ?? frames.find(isLeftLidar) ?? frames[0];
}

/**
 * One lidar of the alignment stays where the robot has it, and the others follow from it. On a Stretch that is the
 * left, whichever was the target, because the exported joints keep the left one in place.
 */
export function byAlignment(robot: Robot, alignment: Outcome, frame: string, lidar: string): Pose | undefined {
  const anchors = alignedFrames(alignment);
  for (const anchor of [frame, ...anchors.filter(isLeftLidar), ...anchors]) {
    const T_frame_anchor = anchor === frame ? IDENTITY : robot.pose(frame, anchor);
    const T_anchor_lidar = alignedPose(alignment, anchor, lidar);
    if (T_frame_anchor && T_anchor_lidar) return compose(T_frame_anchor, T_anchor_lidar);
  }
  return undefined;
}
