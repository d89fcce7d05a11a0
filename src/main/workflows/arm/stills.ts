// Samples from a recording of a robot that moves and stops.
import { cameraOfInfo, type Camera } from '../../../shared/camera';
import { InputError } from '../../../shared/errors';
import type { Stance } from '../../calibrations/arm/data';
import { findStills, type Reading as JointReading, type Still } from '../../calibrations/arm/stillness';
import type { RawMessage, Topic } from '../../formats/recording';
import { infoTopicOf, isImageTopic, isRectified, readCameraInfo, readImageHeader } from '../../formats/ros/image';
import { readJointState } from '../../formats/ros/robot-messages';
import { spreadOut } from '../../numerics/statistics';
import type { Robot } from '../../robot/model';
import { frameName } from '../../robot/transform-tree';
import type { Taken } from '../../sources/sample-log';
import type { Source } from '../../sources/source';
import { windowOf } from '../span';
import type { Reading, Request } from '../workflow';
import { jointTopics, readMeasured, sensorTopic } from './topics';

const MAX_STILLS = 400;

export async function readJoints(
  source: Source,
  window: { startNs?: bigint; endNs?: bigint },
): Promise<JointReading[]> {
  const topics = new Map(jointTopics(source.topics).map((topic) => [topic.name, topic]));
  if (topics.size === 0)
    throw new InputError(`${source.label} has no joint states. Record /joint_states beside the camera.`);
  const readings: JointReading[] = [];
  for await (const { topic, logTimeNs, data } of source.messages({ topics: [...topics.keys()], ...window })) {
    try {
      readings.push({
        atNs: logTimeNs,
        positions: readJointState(data, topics.get(topic)?.encoding ?? 'cdr').positions,
      });
    } catch {
      throw new InputError(`${source.label}: a message of ${topic} is not a valid JointState.`);
    }
  }
  return readings;
}

export const cameraOfMessage = (data: Uint8Array, info: Topic, images: Topic): Camera | undefined =>
  cameraOfInfo(readCameraInfo(data, info), isRectified(images.name));

export async function recordedCamera(source: Source, topic: Topic): Promise<Camera | undefined> {
  const info = isImageTopic(topic) && infoTopicOf(topic, source.topics);
  if (info)
    for await (const { data } of source.messages({ topics: [info.name] })) return cameraOfMessage(data, info, topic);
  return undefined;
}

export function takenFrom({ joints, approach }: Stance, topic: Topic, data: Uint8Array, camera?: Camera): Taken {
  if (!isImageTopic(topic)) return { record: { joints, approach, ...readMeasured(data, topic) } };
  const frame = frameName(readImageHeader(data, topic).frame) || 'camera_optical_frame';
  return { record: { joints, approach, frame, camera }, image: { topic, data } };
}

/** The first message from the still's middle on, or else the last before it. */
export async function messageIn(
  source: Source,
  topic: Topic,
  { startNs, atNs, endNs }: Omit<Still, keyof Stance>,
): Promise<RawMessage | undefined> {
  const topics = [topic.name];
  const copyOf = (message: RawMessage): RawMessage => ({ ...message, data: Uint8Array.from(message.data) });
  for await (const message of source.messages({ topics, startNs: atNs, endNs })) return copyOf(message);
  let last: RawMessage | undefined;
  for await (const message of source.messages({ topics, startNs, endNs: atNs })) last = copyOf(message);
  return last;
}

export interface Stills {
  topic: Topic;
  count: number;
  /** At most `limit` of them, evenly spaced. */
  take(limit?: number): AsyncGenerator<Taken>;
}

export async function openStills(reading: Reading, robot: Robot, { setup, settings }: Request<'arm'>): Promise<Stills> {
  const { source } = reading;
  const topic = sensorTopic(source.topics, source.label, setup.topic);
  const stills = spreadOut(findStills(robot, await readJoints(source, windowOf(reading)), settings), MAX_STILLS);
  const camera = await recordedCamera(source, topic);
  return {
    topic,
    count: stills.length,
    async *take(limit = MAX_STILLS) {
      for (const still of spreadOut(stills, limit)) {
        const message = await messageIn(source, topic, still);
        if (message) yield takenFrom(still, topic, message.data, camera);
      }
    },
  };
}
