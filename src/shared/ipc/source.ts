import { z } from 'zod';
import type { Pose } from '../pose';
import type { PosedRobot, RobotModel } from '../robot/posed';
import type { FilterPicture } from '../self-filter';
import { command, NOTHING, query } from './request';

export interface TopicView {
  name: string;
  type: string;
  count: number;
  rateHz: number | null;
  isCloud: boolean;
  /** Why it cannot be used. */
  problem?: string;
}

/** A line of the frame tree. Children follow their parent. */
export interface FrameView {
  name: string;
  depth: number;
  /** What ties it to its parent. */
  link?: 'static' | 'moving' | 'urdf';
}

export interface SourceView {
  /** Changes whenever a source is opened. */
  serial: number;
  label: string;
  simulated: boolean;
  /** It comes from ROS 2 as it happens, and so has no duration. */
  live?: boolean;
  durationS: number;
  warnings: readonly string[];
  topics: TopicView[];
  /** The clouds that a calibration uses unless told otherwise. */
  lidarTopics: string[];
  frames: FrameView[];
  hasDescription: boolean;
}

export interface SnapshotCloud {
  topic: string;
  frame: string;
  /** Thinned, in the cloud's own frame. */
  xyz: Float32Array;
  /** Its pose in the snapshot's frame, by each account that has one. */
  tf?: Pose;
  urdf?: Pose;
}

/** A source at one moment. */
export interface Snapshot {
  frame: string;
  clouds: SnapshotCloud[];
  /** The clouds that a calibration uses unless told otherwise. */
  lidarTopics: string[];
  /** As the joint states give them, with or without a description. */
  joints?: Readonly<Record<string, number>>;
  posed?: PosedRobot;
  filtered?: FilterPicture;
}

const snapshotSchema = z.strictObject({
  timeS: z.number().min(0),
  pointBudget: z.number().int().min(1).max(1_000_000),
  /** The window has this model's shapes, so they are not sent again. */
  knownModel: z.string().max(64).optional(),
  /** Asks what the project's self-filter does. `joints` stand in for those that nothing reports. */
  filter: z.strictObject({ joints: z.record(z.string(), z.number()), pending: z.boolean() }).optional(),
});
export type SnapshotQuery = z.infer<typeof snapshotSchema>;

export const sourceRequests = {
  /** Asks the user for files, or for a rosbag2 folder. With no project open, makes one. */
  'source.choose': command(z.strictObject({ folder: z.boolean() })),
  'source.importUrdf': command(NOTHING),
  'source.importXacro': command(z.strictObject({ args: z.record(z.string(), z.string()) })),
  /** The project's own description, or else the source's. */
  'source.robotModel': query<RobotModel | undefined>()(NOTHING),
  /** No answer when a newer request overtook it. */
  'source.snapshot': query<Snapshot | undefined>()(snapshotSchema),
};
