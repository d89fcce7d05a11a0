import { fromXyzRpy } from '../../../shared/pose';

/** The names under which a Stretch 4 knows its parts. */
export const STRETCH = {
  rawTopics: ['/lidar_points_left', '/lidar_points_right'],
  /** Filtered or merged by the robot, with the calibration that we are about to measure. */
  derivedTopics: ['/lidar_points', '/lidar_pointcloud'],
  head: 'head_link',
  left: 'lidar_left_link',
  right: 'lidar_right_link',
};

/** The nominal origin of `lidar_left_joint`. */
export const NOMINAL_T_HEAD_LEFT = fromXyzRpy([0.131744, 0.222414, -0.058328], [-3.054657, -0.7816, 0.749563]);

/** Early software named the frames the other way round. */
export const isLeftLidar = (frame: string): boolean => frame === STRETCH.left || frame === 'link_lidar_left';
export const isRightLidar = (frame: string): boolean => frame === STRETCH.right || frame === 'link_lidar_right';
