import type { Pose } from '../../../shared/pose';
import type { RobotYaml, Value } from './robot-yaml';

/** A transform that we measured. */
export interface Measured {
  pose: Pose;
  at: Date;
  rmsM?: number;
}

/** What a Stretch 4 is told. */
export interface StretchCalibration {
  robotId: string;
  /** `pose` is `T_left_right`. */
  lidars?: Measured & { leftFrame: string; rightFrame: string; T_head_left: Pose };
  /** `pose` is `T_footprint_baselink`. */
  floor?: Measured;
}

/** A transform found in one of the robot's files. */
export interface StoredEntry {
  entry: string;
  parent: string;
  child: string;
  pose: Pose;
  robotId?: string;
  timestamp?: string;
}

export interface StoredEntries {
  entries: StoredEntry[];
  notes: string[];
}

/** Local time with microseconds. A zone would break the robot's check of a calibration's age. */
export function localTimestamp(at: Date): string {
  return new Date(at.getTime() - at.getTimezoneOffset() * 60_000).toISOString().replace('Z', '000');
}

/** The wrapper that every entry of both files has. */
export function wrap(data: Value, robotId: string, { at, rmsM }: Measured, fitMethod: 'gicp' | 'svd'): Value {
  return { data, robot_id: robotId, timestamp: localTimestamp(at), fit_method: fitMethod, rmse: rmsM || undefined };
}

export function originOf(yaml: RobotYaml, wrapper: unknown): Pick<StoredEntry, 'robotId' | 'timestamp'> {
  return { robotId: yaml.textAt(wrapper, 'robot_id'), timestamp: yaml.textAt(wrapper, 'timestamp') };
}
