import {
  compose,
  fromRotationVector,
  fromXyzRpy,
  invert,
  rpyOf,
  translationOf,
  type Pose,
} from '../../../../shared/pose';
import type { Pair } from '../../../../shared/radar';
import { AXES, type Axis } from '../../../../shared/result';
import type { Estimator } from '../../../../shared/settings/radar';
import { add, vectorAt } from '../../../../shared/vector';
import { fitPlanar, fitRigid, fitYaw, planarPose } from './closed-form';
import type { Problem } from './problem';

/** The poses that an estimator may give. */
export interface Model {
  /** One parameter each. */
  axes: readonly Axis[];
  leastPairs: number;
  /** An unweighted fit, or a start for one where `exact` is false. */
  start(pairs: readonly Pair[], problem: Problem): Pose;
  exact: boolean;
  move(T_radar_lidar: Pose, step: readonly number[], problem: Problem): Pose;
}

function moveWithoutRoll(T_radar_lidar: Pose, step: readonly number[], { T_parallel_lidar }: Problem): Pose {
  const T_parallel_radar = compose(T_parallel_lidar, invert(T_radar_lidar));
  const [, pitch, yaw] = rpyOf(T_parallel_radar);
  const xyz = add(translationOf(T_parallel_radar), vectorAt(step, 0));
  return compose(invert(fromXyzRpy(xyz, [0, pitch + step[3], yaw + step[4]])), T_parallel_lidar);
}

export const MODELS: Record<Estimator, Model> = {
  yaw_only_rotation_2d: {
    axes: ['yaw'],
    leastPairs: 1,
    start: fitYaw,
    exact: true,
    move: (T, [yaw]) => compose(planarPose(0, 0, 0, yaw), T),
  },
  svd_2d: {
    axes: ['x', 'y', 'yaw'],
    leastPairs: 2,
    start: fitPlanar,
    exact: true,
    move: (T, [x, y, yaw]) => compose(planarPose(x, y, 0, yaw), T),
  },
  svd_3d: {
    axes: AXES,
    leastPairs: 3,
    start: fitRigid,
    exact: true,
    move: (T, step) => compose(fromRotationVector(vectorAt(step, 3), vectorAt(step, 0)), T),
  },
  roll_zero_3d: {
    axes: ['x', 'y', 'z', 'pitch', 'yaw'],
    leastPairs: 3,
    start: (pairs, problem) => moveWithoutRoll(fitRigid(pairs), [0, 0, 0, 0, 0], problem),
    exact: false,
    move: moveWithoutRoll,
  },
};
