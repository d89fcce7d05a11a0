import { InputError } from '../../shared/errors';
import { compose, fromRotationVector, fromTranslation, IDENTITY, invert, type Pose } from '../../shared/pose';
import type { Solid } from '../../shared/solid';
import { scale } from '../../shared/vector';
import { jointsFromRoot, type Joint, type Robot } from './model';
import { frameName, TransformTree } from './transform-tree';

/** Radians or metres by joint name. A joint left out follows the joint it mimics, or else stands at zero. */
export type JointValues = Readonly<Record<string, number>>;

const MAX_MIMIC_CHAIN = 16;

function valueOf(robot: Robot, joint: Joint, values: JointValues, depth = 0): number {
  if (Object.hasOwn(values, joint.name)) return values[joint.name];
  const { mimic } = joint;
  const leader = mimic && robot.joints.find((other) => other.name === mimic.joint);
  if (!leader || depth > MAX_MIMIC_CHAIN) return 0;
  return valueOf(robot, leader, values, depth + 1) * mimic.multiplier + mimic.offset;
}

/** T_parent_child. */
export function jointPose(robot: Robot, joint: Joint, values: JointValues): Pose {
  const motion = scale(joint.axis, valueOf(robot, joint, values));
  if (joint.type === 'prismatic') return compose(joint.origin, fromTranslation(motion));
  const turns = joint.type === 'revolute' || joint.type === 'continuous';
  return turns ? compose(joint.origin, fromRotationVector(motion)) : joint.origin;
}

/** T_root_link of every link. */
export function linkPoses(robot: Robot, values: JointValues = {}): Map<string, Pose> {
  const poses = new Map([[robot.root, IDENTITY]]);
  for (const joint of jointsFromRoot(robot)) {
    poses.set(joint.child, compose(poses.get(joint.parent) ?? IDENTITY, jointPose(robot, joint, values)));
  }
  return poses;
}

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
