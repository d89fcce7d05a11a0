import { IMAGE_TYPE } from '../../../shared/camera-calibration';
import type { LiveSource } from '../../sources/ros/live/live-source';
import type { RobotDriver } from '../../sources/ros/robot/driver';
import { sensorTopics } from './take';

/** What a piece of work cannot do without. On a busy network each can show up well after its node. */
export interface Needs {
  robot?: boolean;
  /** Each of these topics or, if none is named, any sensor's. */
  sensors?: readonly string[];
  /** A topic of images. */
  camera?: boolean;
  /** For a stop, which waits for nothing else and is sent even after Ctrl-C. */
  urgent?: boolean;
}

function hasSensors(source: LiveSource, names: readonly string[]): boolean {
  const topics = source.link.topics();
  const isPublished = (wanted: string): boolean => topics.some(({ name }) => name === wanted || name === `/${wanted}`);
  return names.length > 0 ? names.every(isPublished) : sensorTopics(source).length > 0;
}

export const areMet = ({ robot, sensors, camera }: Needs, live: { source: LiveSource; driver: RobotDriver }): boolean =>
  (!camera || live.source.link.topics().some(({ type }) => IMAGE_TYPE.test(type))) &&
  (!robot || live.driver.robot !== undefined) &&
  (!sensors || hasSensors(live.source, sensors));
