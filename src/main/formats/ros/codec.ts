import type { MessageDefinition } from '@foxglove/message-definition';
import type * as Ros1 from '@foxglove/rosmsg-serialization';
import type * as Ros2 from '@foxglove/rosmsg2-serialization';
import { InputError } from '../../../shared/errors';
import { causeOf } from '../files';
import { loadPackage } from '../load-package';
import type { Topic } from '../recording';
import { definitionsOf, ros2DefinitionText, shortType, standardDefinitions } from './definitions';

export type TopicRole = 'cloud' | 'tf' | 'tf-static' | 'joints' | 'description' | 'other';

const ros2 = (): typeof Ros2 => loadPackage('@foxglove/rosmsg2-serialization');
const isRosEncoded = (topic: Topic): boolean => topic.encoding === 'cdr' || topic.encoding === 'ros1';

const PACKET_TYPE = /\/(VelodyneScan|PandarScan|UdpFrame|\w*Packets?(Msg)?|rslidarScan)$/i;
const LIDAR_PACKAGE = /velodyne|ouster|hesai|pandar|rslidar|robosense|nebula|lslidar|livox/i;

export const isLivoxType = (type: string): boolean => /^livox\w*\/CustomMsg$/.test(shortType(type));

/** What a calibration can use the topic for. */
export function topicRole(topic: Topic): TopicRole {
  if (!isRosEncoded(topic)) return 'other';
  const type = shortType(topic.type);
  if (type === 'sensor_msgs/PointCloud2' || isLivoxType(type)) return 'cloud';
  if (type === 'tf2_msgs/TFMessage' || type === 'tf/tfMessage') {
    return /(^|\/)tf_static$/.test(topic.name) ? 'tf-static' : 'tf';
  }
  if (type === 'sensor_msgs/JointState') return 'joints';
  return type === 'std_msgs/String' && /(^|\/)robot_description$/.test(topic.name) ? 'description' : 'other';
}

function decodingProblem(topic: Topic): string | undefined {
  if (!isRosEncoded(topic)) return `its messages are encoded as "${topic.encoding}"; only ROS 1 and CDR can be read`;
  if (topic.definition || standardDefinitions(topic.type, topic.encoding)) return undefined;
  return `${topic.type} is not a standard type, and the recording does not hold its definition`;
}

/** Why the topic's type cannot be used, if it cannot. */
export function topicProblem(topic: Topic): string | undefined {
  if (topicRole(topic) !== 'other') return undefined;
  if (PACKET_TYPE.test(topic.type) && LIDAR_PACKAGE.test(topic.type)) {
    return "holds raw lidar packets, not points; replay them through the lidar's driver and record its PointCloud2";
  }
  if (topic.type.endsWith('/CompressedPointCloud2')) {
    return 'holds compressed clouds; republish them as plain PointCloud2 and record that';
  }
  return decodingProblem(topic);
}

/** The ROS 1 library builds code from a definition's names, so nothing but plain names may reach it. */
function checkNames(definitions: MessageDefinition[]): void {
  const names = definitions.flatMap(({ name, definitions: fields }) => [
    name,
    ...fields.flatMap((f) => [f.name, f.type]),
  ]);
  if (names.some((name) => name && !/^[\w/:]+$/.test(name))) throw new Error('it holds a name that ROS does not allow');
}

function createReader(topic: Topic): { readMessage(data: Uint8Array): unknown } {
  const definitions = definitionsOf(topic) ?? [];
  checkNames(definitions);
  if (topic.encoding === 'cdr') return new (ros2().MessageReader)(definitions);
  return new (loadPackage('@foxglove/rosmsg-serialization') as typeof Ros1).MessageReader(definitions);
}

/** Decodes any type. Times are `{ sec, nanosec }` from ROS 2 and `{ sec, nsec }` from ROS 1. Arrays may view `data`. */
export function createDecoder(topic: Topic): (data: Uint8Array) => unknown {
  const problem = decodingProblem(topic);
  if (problem) throw new InputError(`${topic.name}: ${problem}`);
  const explained = <T>(what: string, action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw new InputError(`${topic.name}: ${what} (${causeOf(error).split('\n')[0]})`);
    }
  };
  const reader = explained(`the definition of ${topic.type} cannot be read`, () => createReader(topic));
  return (data) => explained(`a message is not a valid ${topic.type}`, () => reader.readMessage(data));
}

function requireStandard(type: string): MessageDefinition[] {
  const definitions = standardDefinitions(type);
  if (!definitions) throw new Error(`${type} is not a standard ROS 2 type`);
  return definitions;
}

const writers = new Map<string, Ros2.MessageWriter>();

/** CDR bytes of a standard ROS 2 message. Fields left out take their defaults. */
export function encodeMessage(type: string, message: object): Uint8Array {
  const writer = writers.get(type) ?? new (ros2().MessageWriter)(requireStandard(type));
  writers.set(type, writer);
  return writer.writeMessage(message);
}

export function standardTopic(name: string, type: string, count: number): Topic {
  const definition = { encoding: 'ros2msg', text: ros2DefinitionText(requireStandard(type)) };
  return { name, type: shortType(type).replace('/', '/msg/'), count, encoding: 'cdr', definition };
}
