import type { Finding } from '../../../../shared/result';
import type { RawMessage } from '../../../formats/recording';
import { createDecoder, encodeMessage, standardTopic } from '../../../formats/ros/codec';
import { STRETCH4_SEGMENTS } from './profiles';
import { ARRIVED } from './route';
import type { Telemetry } from './telemetry';

const TYPE = 'sensor_msgs/msg/JointState';
let decode: ((data: Uint8Array) => unknown) | undefined;

/** A Stretch 4's joint states with the arm's true extension, once its factor is known. Other messages pass untouched. */
export function correctArm(message: RawMessage, robot?: Telemetry): RawMessage {
  const factor = robot?.armScale.factor ?? 1;
  if (!robot || factor === 1 || message.topic !== robot.profile.prefix + robot.profile.jointStates) return message;
  decode ??= createDecoder(standardTopic(message.topic, TYPE, 0));
  const state = decode(message.data) as { name: string[]; position: Float64Array; velocity: Float64Array };
  const scaled = (values: Float64Array): Float64Array =>
    values.map((value, index) => (STRETCH4_SEGMENTS.includes(state.name[index]) ? value * factor : value));
  return {
    ...message,
    data: encodeMessage(TYPE, { ...state, position: scaled(state.position), velocity: scaled(state.velocity) }),
  };
}

/** Warns of an extended arm whose reading cannot be corrected yet. */
export function doubtArm(robot?: Telemetry): Finding[] {
  const arm = robot?.joints.find(({ states }) => states === STRETCH4_SEGMENTS);
  const [least, most] = robot && arm ? robot.bounds(arm) : [0, 0];
  if (most - least < ARRIVED) return [];
  const message = `The arm may reach ${Math.round((most - least) * 1000)} mm further than the driver reports.`;
  const advice = 'Jog the arm out past 20 cm, which shows whether this driver has the wrong factor, or stow it.';
  return [{ code: 'arm-factor-unknown', severity: 'warning', message, advice }];
}
