import { z } from 'zod';
import type { Finding } from './result';

/** DDS has ports for no more. */
export const MAX_DOMAIN_ID = 232;

export const rosTargetSchema = z.strictObject({
  /** The file that sets ROS up. Empty: the environment that Boresight was started in. */
  setup: z.string(),
  domainId: z.number().int().min(0).max(MAX_DOMAIN_ID),
});
export type RosTarget = z.infer<typeof rosTargetSchema>;

export interface RosInstall {
  setup: string;
  title: string;
}

export const NO_ROS =
  'No ROS 2 install was found. For live data, install ROS 2 (Humble or later) on this Linux computer, or choose its setup.bash. Without it, record a bag on the robot and open that.';

export interface JointView {
  /** The same on every Stretch: lift, arm, wrist_yaw and so on. Other robots' joints go by their own names. */
  name: string;
  unit: 'm' | 'rad';
  position: number;
  /** Absent where neither the driver nor the description gives any. */
  limits?: [lower: number, upper: number];
}

export interface BatteryView {
  voltage: number;
  /** From 0 to 1, where the robot measures it. */
  charge?: number;
  /** In words. */
  supply: string;
  low: boolean;
}

export const ROBOT_COMMANDS = ['home', 'stow', 'stop', 'runstop', 'release'] as const;
export type RobotCommand = (typeof ROBOT_COMMANDS)[number];

export interface RobotView {
  model: 'stretch4' | 'stretch4-reworked' | 'stretch3' | 'generic';
  title: string;
  action: string;
  /** Every FollowJointTrajectory action that a generic robot offers. */
  actions: string[];
  commands: RobotCommand[];
  modes: string[];
  baseAxes: BaseAxis[];
  /** Each is absent until the robot has said, or if it has no such thing. */
  mode?: string;
  homed?: boolean;
  runstopped?: boolean;
  battery?: BatteryView;
  joints: JointView[];
  /** What the reported arm extension is multiplied by. Absent until an arm move has shown it. */
  armFactor?: number;
  /** Why it may not be moved now. */
  hindrance?: string;
  /** What is moving it. */
  activity?: string;
  /** Why the last motion was cut short. */
  lastStop?: string;
}

export const BASE_AXES = ['forward', 'left', 'turn'] as const;
export type BaseAxis = (typeof BASE_AXES)[number];

const direction = z.union([z.literal(1), z.literal(-1)]);
export const jogSchema = z.union([
  z.strictObject({ joint: z.string(), direction }),
  z.strictObject({ base: z.enum(BASE_AXES), direction }),
]);
export type Jog = z.infer<typeof jogSchema>;

/** An accepted transform that is not broadcast as it stands. */
export interface LeftOut {
  parent: string;
  child: string;
  reason: string;
  /** The frame that carries its value instead. */
  instead?: string;
}

export const leftOutText = ({ parent, child, reason, instead }: LeftOut): string =>
  `${child} in ${parent} is left out: ${reason}.${instead ? ` The frame ${instead} carries it instead.` : ''}`;

export interface BroadcastView {
  transforms: { parent: string; child: string }[];
  leftOut: LeftOut[];
  /** Some of what is sent rests on simulated data. */
  simulated: boolean;
  topics: string[];
}

export interface LiveView {
  domainId: number;
  state: 'live' | 'silent' | 'reconnecting';
  /** Why data is missing or doubtful. */
  findings: Finding[];
  robot?: RobotView;
  broadcast?: BroadcastView;
  recording?: { seconds: number; sizeBytes: number };
}

export const JOGGING = 'Jogging';
/** How long a live capture lasts unless the user says otherwise. */
export const LIVE_CAPTURE_S = 3;

export function batteryText({ voltage, charge }: BatteryView): string {
  return charge === undefined ? `${voltage.toFixed(1)} V` : `${Math.round(charge * 100)} %`;
}
