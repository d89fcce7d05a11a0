// The poses that a careful person would show the demo arm's camera.
import {
  axisOf,
  compose,
  fromAxes,
  fromRotationVector,
  IDENTITY,
  stepBetween,
  transformPoint,
  translationOf,
  type Pose,
} from '../../../../shared/pose';
import { DEFAULT_TARGET, targetCentre, targetPoints } from '../../../../shared/target';
import { add, cross, DEGREE, normalize, scale, subtract } from '../../../../shared/vector';
import { adjust } from '../../../numerics/bundle/adjust';
import type { Block } from '../../../numerics/bundle/problem';
import { Random } from '../../../numerics/random';
import { linkPoses, type JointValues } from '../../../robot/kinematics';
import type { Robot } from '../../../robot/model';
import { inView } from '../../../vision/lens';
import { ARM_CAMERA, NOMINAL_BOARD, type SimulatedArm } from './arm';
import { ARM } from './description';

const named = (values: ArrayLike<number>): JointValues =>
  Object.fromEntries(ARM.joints.map((name, at) => [name, values[at]]));
const HOME = [0, 0.3, 1.35, 0, 1.45, 0];
export const HOME_POSE = named(HOME);
/** Room for the board's outer squares and its white rim. */
const MARGIN_PX = 55;

/** The joints that put the camera at a pose, if there are any near home. */
function reach(robot: Robot, T_base_camera: Pose): JointValues | undefined {
  const block: Block = {
    rows: 6,
    parameters: [...HOME.keys()],
    evaluate(values, residuals, jacobian) {
      const poses = linkPoses(robot, named(values));
      const camera = poses.get(ARM.frame) ?? IDENTITY;
      const { translation, rotation } = stepBetween(T_base_camera, camera);
      residuals.set([...translation, ...rotation]);
      jacobian?.forEach((column, at) => {
        const pose = poses.get(robot.joints[at].child) ?? IDENTITY;
        const axis = axisOf(pose, robot.joints[at].axis.indexOf(1));
        column?.set([...cross(axis, subtract(translationOf(camera), translationOf(pose))), ...axis]);
      });
    },
  };
  const values = Float64Array.from(HOME);
  const { cost } = adjust(
    { values, free: block.parameters, groups: [{ locals: [], blocks: [block] }] },
    { maxIterations: 15 },
  );
  const isAllowed = HOME.every((_, at) => Math.abs(values[at]) < (robot.joints[at].limit?.upper ?? 0) - 0.05);
  return cost < 1e-6 && isAllowed ? named(values.map((value) => Math.round(value * 1e4) / 1e4)) : undefined;
}

function viewpoint(random: Random): Pose {
  const centre = transformPoint(NOMINAL_BOARD, targetCentre(DEFAULT_TARGET));
  const [tilt, heading] = [random.uniform(10, 48) * DEGREE, random.uniform(-Math.PI, Math.PI)];
  const z = normalize([Math.sin(tilt) * Math.cos(heading), Math.sin(tilt) * Math.sin(heading), -Math.cos(tilt)]);
  const x = normalize(cross(z, [1, 0, 0]));
  const place = add(subtract(centre, scale(z, random.uniform(0.33, 0.6))), random.gaussianVector(0.03));
  return compose(fromAxes(x, cross(z, x), z, place), fromRotationVector([0, 0, random.uniform(-1.3, 1.3)]));
}

export function tourOf(arm: SimulatedArm, count: number, seed: number): JointValues[] {
  const random = new Random(seed, 10);
  const poses: JointValues[] = [];
  while (poses.length < count) {
    const joints = reach(arm.description, viewpoint(random));
    const T_camera_board = joints && arm.T_camera_board(joints);
    if (
      T_camera_board &&
      targetPoints(DEFAULT_TARGET).every((point) =>
        inView(ARM_CAMERA, transformPoint(T_camera_board, point), MARGIN_PX),
      )
    )
      poses.push(joints);
  }
  return poses;
}

export const approachOf = (from: JointValues, to: JointValues): JointValues =>
  Object.fromEntries(ARM.joints.map((name) => [name, Math.sign(to[name] - from[name])]));
