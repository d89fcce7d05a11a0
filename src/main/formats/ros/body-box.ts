import definition from '../../../../resources/ros/boresight_msgs/msg/Aabb.msg?raw';
import type { BodyBox } from '../../../shared/self-filter';
import type { Topic } from '../recording';
import { encodeMessage, standardTopic } from './codec';

export const BOX_TOPIC = '/self_filter/box';
export const BOX_TYPE = 'boresight_msgs/msg/Aabb';
/** It has the same bytes: a header and six float64. */
const TWIN_TYPE = 'geometry_msgs/msg/TwistStamped';
const SEPARATOR = `${'='.repeat(80)}\n`;

export function boxTopic(): Topic {
  const parts = ['std_msgs/Header', 'geometry_msgs/Point', 'geometry_msgs/Vector3'].map(
    (type) => `${SEPARATOR}MSG: ${type}\n${standardTopic('', type, 0).definition?.text.trim()}\n`,
  );
  return {
    name: BOX_TOPIC,
    type: BOX_TYPE,
    count: 0,
    encoding: 'cdr',
    definition: { encoding: 'ros2msg', text: [definition, ...parts].join('') },
  };
}

export function boxMessage({ min, size }: BodyBox, header: object): Uint8Array {
  const [linear, angular] = [min, size].map(([x, y, z]) => ({ x, y, z }));
  return encodeMessage(TWIN_TYPE, { header, twist: { linear, angular } });
}
