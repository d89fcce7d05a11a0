import { InputError } from '../../shared/errors';
import { compose, IDENTITY, invert } from '../../shared/pose';
import { jointPose, linkPoses, type JointValues } from '../../shared/robot/kinematics';
import type { Solid } from '../../shared/solid';
import { jointsFromRoot, type Robot } from './model';
import { frameName, TransformTree } from './transform-tree';

export { jointPose, linkPoses, type JointValues };

/** The robot standing still, as a tree of static transforms. */
export function robotTree(robot: Robot, values: JointValues = {}): TransformTree {
  const tree = new TransformTree();
  for (const joint of jointsFromRoot(robot)) tree.add(joint.parent, joint.child, jointPose(robot, joint, values));
  return tree;
}

/** The robot's boxes, cylinders and spheres in the frame of one of its links. Meshes are left out. */
export function robotSolids(
  robot: Robot,
  kind: 'collision' | 'visual',
  frame: string,
  values: JointValues = {},
): Solid[] {
  const poses = linkPoses(robot, values);
  const T_root_frame = poses.get(frameName(frame));
  if (!T_root_frame) throw new InputError(`The description of "${robot.name}" has no link "${frame}"`);
  return robot.links.flatMap((link) => {
    const T_frame_link = compose(invert(T_root_frame), poses.get(link.name) ?? IDENTITY);
    return link[kind].flatMap(({ shape, origin }) =>
      shape.kind === 'mesh' ? [] : [{ shape, pose: compose(T_frame_link, origin) }],
    );
  });
}
