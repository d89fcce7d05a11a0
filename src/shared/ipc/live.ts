import { z } from 'zod';
import { jogSchema, ROBOT_COMMANDS, rosTargetSchema, type RosInstall, type RosTarget } from '../live';
import { command, NOTHING, query } from './request';

export interface RosOffers {
  installs: RosInstall[];
  /** The last choice, or else the likeliest. Absent where there is no install. */
  suggested?: RosTarget;
}

const switchSchema = z.strictObject({ on: z.boolean() });

export const liveRequests = {
  'live.offers': query<RosOffers>()(NOTHING),
  /** Asks the user for a setup file, and offers it from then on. */
  'live.chooseSetup': query<RosOffers>()(NOTHING),
  /** Refused unless the setup file is among the offers. */
  'live.connect': command(rosTargetSchema),
  'live.reconnect': command(NOTHING),
  'live.disconnect': command(NOTHING),
  /** Answers once the recording has been stopped. */
  'live.record': query<{ path: string; messages: number }>()(z.strictObject({ topics: z.array(z.string()).min(1) })),
  'live.stopRecording': command(NOTHING),
  'live.broadcast': command(switchSchema),
  'live.saveRviz': command(NOTHING),
  /** Main asks the operator before any of these moves the robot. */
  'robot.command': command(z.strictObject({ name: z.enum(ROBOT_COMMANDS) })),
  'robot.mode': command(z.strictObject({ mode: z.string() })),
  'robot.controller': command(z.strictObject({ action: z.string() })),
  'robot.jogging': command(switchSchema),
  /** Repeated while a key is down. */
  'robot.hold': command(jogSchema),
  'robot.release': command(NOTHING),
};
