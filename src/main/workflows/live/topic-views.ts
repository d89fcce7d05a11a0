import type { TopicView } from '../../../shared/ipc/source';
import { topicProblem } from '../../formats/ros/codec';
import type { LiveSource } from '../../sources/ros/live/live-source';
import { missingPackage } from '../../sources/ros/live/silence';
import { isCloudTopic } from '../lidar-topics';

/** Every node has these. */
const HOUSEKEEPING = ['/rosout', '/parameter_events'];

/** Counts and rates are of the topics that are subscribed. */
export function topicViews(source: LiveSource): TopicView[] {
  return source
    .topics()
    .filter(({ name }) => !HOUSEKEEPING.includes(name))
    .map((topic) => ({
      name: topic.name,
      type: topic.type,
      count: topic.count,
      rateHz: source.feeds.get(topic.name)?.rateHz ?? null,
      isCloud: isCloudTopic(topic),
      problem: missingPackage(topic) ?? topicProblem(topic),
    }));
}
