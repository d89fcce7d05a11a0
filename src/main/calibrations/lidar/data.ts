import type { Pose } from '../../../shared/pose';
import type { Lidar, ScanStream } from '../solver';

export interface AlignLidar extends Lidar {
  /** The guess. Leave it out when there is none, and for the target. */
  T_target_lidar?: Pose;
}

export interface AlignData {
  /** The target first. The result has one transform for each of the others. */
  lidars: readonly AlignLidar[];
  /** Each may be from another robot position. */
  captures: readonly ScanStream[];
  /** Where the target sits on the robot, if known: for naming directions and for an upright view. */
  base?: { frame: string; T_base_target: Pose };
}
