import type { Pose } from '../../../shared/pose';
import type { Vec3 } from '../../../shared/vector';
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
  /** Roughly which way is up in the frame, when that is known but the floor's height is not. Default: its z axis. */
  up?: Vec3;
  /** Where the robot's description puts the floor, if it does. */
  T_footprint_frame?: Pose;
}
