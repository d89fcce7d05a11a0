import type { Topic } from '../recording';
import { shortType } from './definitions';

export const isCompressedImage = ({ type }: Pick<Topic, 'type'>): boolean =>
  shortType(type) === 'sensor_msgs/CompressedImage';
export const isImageTopic = (topic: Pick<Topic, 'type'>): boolean =>
  shortType(topic.type) === 'sensor_msgs/Image' || isCompressedImage(topic);
export const isCameraInfoTopic = ({ type }: Pick<Topic, 'type'>): boolean =>
  shortType(type) === 'sensor_msgs/CameraInfo';

/** By image_proc's naming. */
export const isRectified = (topicName: string): boolean => /(^|[/_])rect(ified)?($|[/_])/.test(topicName);

/** `/head/left` of `/head/left/image_raw/compressed`. */
export const cameraNamespace = (topicName: string): string =>
  topicName.replace(/\/compressed$/, '').replace(/\/?[^/]*$/, '');

export function infoTopicOf(image: Pick<Topic, 'name'>, topics: readonly Topic[]): Topic | undefined {
  const beside = topics.filter(
    (topic) => isCameraInfoTopic(topic) && cameraNamespace(topic.name) === cameraNamespace(image.name),
  );
  return beside.find(({ name }) => name.endsWith('/camera_info')) ?? beside[0];
}

/** Photographs carry their files' names on this topic. */
export const fileNameTopic = (imageTopic: string): string => `${cameraNamespace(imageTopic)}/file_name`;
