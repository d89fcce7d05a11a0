// A Stretch 2 or 3's driver corrects its head and arm itself, from controller_calibration_head.yaml.
import { sum } from '../../numerics/statistics';
import type { Robot } from '../../robot/model';
import type { Stance } from './data';
import type { ArmModel } from './model';

const HEAD = { pan: 'joint_head_pan', tilt: 'joint_head_tilt' };
/** Above this tilt the head's weight pulls it to the other side of its play. */
const TILT_TRANSITION_RAD = -0.4;

/** Any Stretch's arm is known to be a telescope before it has moved. */
export const isSegment = (joint: string): boolean => /^(joint_arm_l\d|arm_l\d_joint)$/.test(joint);

export const isStretch3 = ({ joints }: Robot): boolean =>
  [HEAD.pan, HEAD.tilt, 'joint_arm_l0'].every((name) => joints.some((joint) => joint.name === name));

export const hasDriverBacklash = (joint: string): boolean =>
  joint === HEAD.pan || joint === HEAD.tilt || isSegment(joint);

/** Gravity, not the last move, decides on which side of its play the tilt rests. */
export function withTiltSide<Sample extends Stance>(robot: Robot, sample: Sample): Sample {
  if (!isStretch3(robot) || !Object.hasOwn(sample.joints, HEAD.tilt)) return sample;
  const side = sample.joints[HEAD.tilt] > TILT_TRANSITION_RAD ? 1 : -1;
  return { ...sample, approach: { ...sample.approach, [HEAD.tilt]: side } };
}

/** The driver's six numbers. It adds the plain offsets always, and the others after a move in their direction. */
export function controllerCalibration(model: ArmModel, values: Float64Array): Record<string, number> | undefined {
  if (!isStretch3(model.robot)) return undefined;
  const valueOf = (name: string): number => values[model.find(name) ?? -1] ?? 0;
  const [pan, tilt] = [HEAD.pan, HEAD.tilt].map((joint) => ({
    offset: valueOf(`${joint}.offset`),
    play: valueOf(`${joint}.backlash`),
  }));
  return {
    pan_angle_offset: pan.offset + pan.play / 2,
    tilt_angle_offset: tilt.offset + tilt.play / 2,
    pan_looked_left_offset: 0 - pan.play,
    tilt_looking_up_offset: 0 - tilt.play,
    tilt_angle_backlash_transition: TILT_TRANSITION_RAD,
    arm_retracted_offset: sum(
      model.joints.filter(({ name }) => isSegment(name)).map(({ name }) => valueOf(`${name}.backlash`)),
    ),
  };
}

/** By joint, what the driver adds midway between the two sides of its play. */
export function driverShares(model: ArmModel, values: Float64Array): Map<string, number> {
  const joints = isStretch3(model.robot) ? model.joints.filter(({ name }) => hasDriverBacklash(name)) : [];
  const shareOf = (name: string): number =>
    isSegment(name) ? values[model.at(`${name}.backlash`)] / 2 : values[model.at(`${name}.offset`)];
  return new Map(joints.map(({ name }) => [name, shareOf(name)]));
}
