import { InputError } from '../../../shared/errors';
import { fromQuaternion } from '../../../shared/pose';
import { suggestion } from '../../../shared/suggest';
import type { SampleRecord } from '../../../shared/arm-samples';
import type { Vec3 } from '../../../shared/vector';
import type { Topic } from '../../formats/recording';
import { createDecoder, topicRole } from '../../formats/ros/codec';
import { infoTopicOf, isImageTopic } from '../../formats/ros/image';
import { bestBy } from '../../numerics/statistics';
import { frameName } from '../../robot/transform-tree';

const MEASURED_TYPE = /^geometry_msgs\/(msg\/)?(Pose|Point|Transform)Stamped$/;

type Xyz = Record<'x' | 'y' | 'z', number>;
type Xyzw = Xyz & { w: number };

interface Stamped {
  header: { frame_id: string };
  point?: Xyz;
  pose?: { position: Xyz; orientation: Xyzw };
  transform?: { translation: Xyz; rotation: Xyzw };
}

export const jointTopics = (topics: readonly Topic[]): Topic[] =>
  // Limits and commands travel as JointState too.
  topics.filter((topic) => topicRole(topic) === 'joints' && !/limit|cmd|command|goal|desired/i.test(topic.name));

/** The topic that shows the target: the chosen one, else the likeliest camera, else measured points or poses. */
export function sensorTopic(topics: readonly Topic[], label: string, chosen?: string): Topic {
  const usable = topics.filter((topic) => isImageTopic(topic) || MEASURED_TYPE.test(topic.type));
  const score = (topic: Topic): number =>
    8 * Number(isImageTopic(topic) && !/depth/i.test(topic.name)) +
    4 * Number(!isImageTopic(topic) || !!infoTopicOf(topic, topics)) +
    2 * Number(/rgb|colou?r/i.test(topic.name));
  const topic = chosen ? usable.find(({ name }) => frameName(name) === frameName(chosen)) : bestBy(usable, score);
  if (topic) return topic;
  if (!chosen || !usable.length)
    throw new InputError(`${label} has no images, and no topic of measured points or poses.`);
  throw new InputError(
    `${label} has no images, points or poses on ${chosen}. ${suggestion(
      chosen,
      usable.map(({ name }) => name),
    )}`,
  );
}

/** A PointStamped, PoseStamped or TransformStamped. */
export function readMeasured(data: Uint8Array, topic: Topic): Pick<SampleRecord, 'frame' | 'measured'> {
  const { header, point, pose, transform } = createDecoder(topic)(data) as Stamped;
  const { x = NaN, y = NaN, z = NaN } = point ?? pose?.position ?? transform?.translation ?? {};
  const [place, turn]: [Vec3, Xyzw | undefined] = [[x, y, z], pose?.orientation ?? transform?.rotation];
  const whole = turn && fromQuaternion(place, [turn.x, turn.y, turn.z, turn.w]);
  const seen = whole ? { pose: whole } : { point: place };
  return {
    frame: frameName(header.frame_id) || 'sensor_frame',
    measured: (whole ?? place).every(Number.isFinite) ? [{ target: 'target', ...seen }] : [],
  };
}
