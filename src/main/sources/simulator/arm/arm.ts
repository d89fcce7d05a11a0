// The demo arm as it really is: not quite as its URDF says.
import type { Camera } from '../../../../shared/camera';
import type { GreyImage } from '../../../../shared/image';
import {
  applyStep,
  compose,
  fromRotationVector,
  fromXyzRpy,
  IDENTITY,
  invert,
  type Pose,
} from '../../../../shared/pose';
import { DEFAULT_TARGET } from '../../../../shared/target';
import { DEGREE } from '../../../../shared/vector';
import { Random } from '../../../numerics/random';
import { linkPoses, type JointValues } from '../../../robot/kinematics';
import type { Robot } from '../../../robot/model';
import { parseUrdf } from '../../../robot/urdf';
import { renderImage } from '../../../vision/render';
import { ARM, ARM_URDF } from './description';

export const ARM_CAMERA: Camera = {
  width: 640,
  height: 480,
  model: 'plumb_bob',
  fx: 602,
  fy: 601,
  cx: 322.4,
  cy: 237.1,
  distortion: [-0.09, 0.05, 0.0004, -0.0003, 0],
};
/** The board lies face up on the table, so its z points down. */
export const NOMINAL_BOARD = fromXyzRpy([0.58, 0.1, 0], [Math.PI, 0, -Math.PI / 2]);
/** How far a joint is from where it repeats to on average. */
const REPEATABILITY_RAD = 0.004 * DEGREE;

export interface ArmOptions {
  seed: number;
  /** The sigmas of further faults, which the demo itself lacks. */
  linkM?: number;
  gearing?: number;
  backlashRad?: number;
}

export interface SimulatedArm {
  /** As the URDF has it, and as it was built. */
  description: Robot;
  built: Robot;
  T_base_board: Pose;
  gearings: number[];
  backlashes: number[];
  /** `approach` is the sign of each joint's last move. */
  T_camera_board(joints: JointValues, approach?: JointValues): Pose;
  photograph(joints: JointValues, approach?: JointValues): Promise<GreyImage>;
}

/** No samples can tell the first joint's offset from the board's place, or the last one's from the camera's. They are left at zero. */
function build(description: Robot, random: Random, linkM: number): Robot {
  const joints = description.joints.map((joint) => {
    const at = ARM.joints.indexOf(joint.name);
    if (joint.name === ARM.mount)
      return {
        ...joint,
        origin: applyStep(joint.origin, {
          translation: random.gaussianVector(0.003),
          rotation: random.gaussianVector(DEGREE),
        }),
      };
    if (at < 1 || at > 4) return joint;
    const offset = Math.sign(random.gaussian()) * random.uniform(0.4, 1.5) * DEGREE;
    const [x, y, z] = joint.axis.map((part) => part * offset);
    const length = random.gaussian(at === 2 || at === 4 ? linkM : 0);
    return { ...joint, origin: compose(joint.origin, fromRotationVector([x, y, z], [0, 0, length])) };
  });
  return { ...description, joints };
}

export function createArm({ seed, linkM = 0, gearing = 0, backlashRad = 0 }: ArmOptions): SimulatedArm {
  const random = new Random(seed, 9);
  const description = parseUrdf(ARM_URDF, 'demo_arm.urdf');
  const built = build(description, random, linkM);
  const T_base_board = applyStep(NOMINAL_BOARD, {
    translation: [random.gaussian(0.01), random.gaussian(0.01), 0.002],
    rotation: [0, 0, random.gaussian(3 * DEGREE)],
  });
  const gearings = ARM.joints.map(() => 1 + random.gaussian(gearing));
  const backlashes = ARM.joints.map(() => backlashRad * random.uniform(0.5, 1.5));
  const streamAt = (joints: JointValues): Random =>
    new Random(seed, ...ARM.joints.map((name) => Math.round(joints[name] * 1e6)));
  const T_camera_board: SimulatedArm['T_camera_board'] = (joints, approach = {}) => {
    const scatter = streamAt(joints);
    const real = ARM.joints.map((name, at) => [
      name,
      gearings[at] * joints[name] - (backlashes[at] * (approach[name] ?? 0)) / 2 + scatter.gaussian(REPEATABILITY_RAD),
    ]);
    return compose(invert(linkPoses(built, Object.fromEntries(real)).get(ARM.frame) ?? IDENTITY), T_base_board);
  };
  return {
    description,
    built,
    T_base_board,
    gearings,
    backlashes,
    T_camera_board,
    photograph: (joints, approach) =>
      renderImage(ARM_CAMERA, [{ target: DEFAULT_TARGET, T_camera_target: T_camera_board(joints, approach) }], {
        seed: streamAt(joints).bits(),
      }),
  };
}
