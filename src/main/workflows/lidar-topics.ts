import type { Topic } from '../formats/recording';
import { topicProblem, topicRole } from '../formats/ros/codec';
import { STRETCH } from '../formats/stretch/model';

export const isCloudTopic = (topic: Topic): boolean => topicRole(topic) === 'cloud' && !topicProblem(topic);

/** What Boresight itself makes of a lidar's scans. The zones' topics are in the order of their classes. */
export const FILTERED_PREFIX = '/self_filter';
export const ZONE_TOPICS = ['/body_points', '/obstacles_positive', '/obstacles_negative'];
export const isDerived = (name: string): boolean =>
  name.startsWith(`${FILTERED_PREFIX}/`) || ZONE_TOPICS.includes(name);

/** The topics to calibrate from when the user names none. On a Stretch: its two raw ones, left first. */
export function lidarTopics(topics: readonly Topic[]): string[] {
  const all = topics.filter(isCloudTopic).map(({ name }) => name);
  const names = all.every(isDerived) ? all : all.filter((name) => !isDerived(name));
  const raw = STRETCH.rawTopics.map((ending) => names.find((name) => name.endsWith(ending)));
  const found = raw.findIndex(Boolean);
  if (found < 0) return names.sort();
  // A lidar that was off leaves no topic. Naming it all the same lets the check say which one is missing.
  const namespace = raw[found]?.slice(0, -STRETCH.rawTopics[found].length);
  return STRETCH.rawTopics.map((ending) => namespace + ending);
}
