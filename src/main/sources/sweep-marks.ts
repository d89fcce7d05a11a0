import { sweepMarkSchema, type SweepMark } from '../../shared/body-shape/sweep';
import { InputError } from '../../shared/errors';
import type { RawMessage, Topic } from '../formats/recording';
import { encodeMessage, standardTopic } from '../formats/ros/codec';
import { readString } from '../formats/ros/robot-messages';

// In the capture of a sweep, each pose is one message of JSON, followed by the scans taken there.

export const MARK_TOPIC = '/boresight/sweep_poses';
const TYPE = 'std_msgs/msg/String';

export const markTopic = (count: number): Topic => standardTopic(MARK_TOPIC, TYPE, count);

export const markMessage = (mark: SweepMark, logTimeNs: bigint): RawMessage => ({
  topic: MARK_TOPIC,
  logTimeNs,
  data: encodeMessage(TYPE, { data: JSON.stringify(mark) }),
});

export function readMark(data: Uint8Array, label: string): SweepMark {
  try {
    return sweepMarkSchema.parse(JSON.parse(readString(data, 'cdr')));
  } catch {
    throw new InputError(`${label}: a pose in ${MARK_TOPIC} is damaged.`);
  }
}
