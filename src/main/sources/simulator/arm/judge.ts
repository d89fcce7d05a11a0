import { fromXyzRpy, IDENTITY, poseError } from '../../../../shared/pose';
import type { Result } from '../../../../shared/project';
import { vectorAt } from '../../../../shared/vector';
import { linkPoses } from '../../../robot/kinematics';
import type { Robot } from '../../../robot/model';
import type { SimulatedArm } from './arm';
import { ARM } from './description';
import { tourOf } from './tour';

const JUDGED_POSES = 50;

/** The worst error of the tool's pose in the base, over poses other than the tour's. */
export function toolError(
  arm: SimulatedArm,
  calibrated: Robot,
  link = ARM.tool,
): { distanceM: number; angleRad: number } {
  const errors = tourOf(arm, JUDGED_POSES, -1).map((joints) => {
    const [real, found] = [arm.built, calibrated].map((robot) => linkPoses(robot, joints).get(link) ?? IDENTITY);
    return poseError(real, found);
  });
  return {
    distanceM: Math.max(...errors.map(({ distanceM }) => distanceM)),
    angleRad: Math.max(...errors.map(({ angleRad }) => angleRad)),
  };
}

export function calibratedRobot(robot: Robot, { metrics }: Pick<Result, 'metrics'>): Robot {
  const { origins = {} } = (metrics.urdf ?? {}) as { origins?: Record<string, number[]> };
  const joints = robot.joints.map((joint) => {
    const six = origins[joint.name];
    return six ? { ...joint, origin: fromXyzRpy(vectorAt(six, 0), vectorAt(six, 3)) } : joint;
  });
  return { ...robot, joints };
}
