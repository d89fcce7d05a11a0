import { compose, fromRotationVector, fromTranslation, IDENTITY, type Pose } from '../pose';
import { scale } from '../vector';
import { jointsFromRoot, type Joint, type Robot } from './model';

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

/** T_root_link of every link. `edges` gives T_parent_child outright, by joint name. */
export function linkPoses(
  robot: Robot,
  values: JointValues = {},
  edges?: ReadonlyMap<string, Pose>,
): Map<string, Pose> {
  const poses = new Map([[robot.root, IDENTITY]]);
  for (const joint of jointsFromRoot(robot)) {
    poses.set(
      joint.child,
      compose(poses.get(joint.parent) ?? IDENTITY, edges?.get(joint.name) ?? jointPose(robot, joint, values)),
    );
  }
  return poses;
}
