import type { Pose } from '../../../shared/pose';
import type { Lidar, ScanStream } from '../solver';

export interface FloorLidar extends Lidar {
  T_frame_lidar: Pose;
}

export interface FloorData {
  /** The frame in which the floor is found: the result's child. */
  frame: string;
  lidars: readonly FloorLidar[];
  /** Two or more, at different headings on one spot, separate the floor's slope from the robot's tilt. */
  captures: readonly ScanStream[];
  /** Where the robot's description puts the floor, if it does. */
  T_footprint_frame?: Pose;
}
