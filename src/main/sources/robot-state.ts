import { messageOf } from '../../shared/errors';
import type { MessageQuery, RawMessage, Recording, Topic } from '../formats/recording';
import { topicRole, type TopicRole } from '../formats/ros/codec';
import { readJointState, readString, readTransforms, type JointState } from '../formats/ros/robot-messages';
import { TransformTree } from '../robot/transform-tree';

export interface RobotState {
  /** From /tf and /tf_static. */
  tree: TransformTree;
  /** The last text on /robot_description. */
  urdf?: string;
  /** In log-time order. One message may cover only some of the joints. */
  jointStates: JointState[];
  warnings: string[];
}

type Stretch = Omit<MessageQuery, 'topics'>;

/** Read beyond each end of a stretch, so that its first and last scans have a transform on both sides. */
const MARGIN_NS = 1_000_000_000n;

export function absorb(state: RobotState, topic: Topic, { data, logTimeNs }: RawMessage): void {
  const role = topicRole(topic);
  if (role === 'description') {
    state.urdf = readString(data, topic.encoding);
  } else if (role === 'joints') {
    const { stampNs, positions } = readJointState(data, topic.encoding);
    state.jointStates.push({ stampNs: stampNs || logTimeNs, positions });
  } else {
    for (const { parent, child, pose, stampNs } of readTransforms(data, topic.encoding)) {
      state.tree.add(parent, child, pose, role === 'tf-static' ? undefined : stampNs);
    }
  }
}

/** What a source says about its robot. Static transforms and the description count even outside the stretch. */
export async function readRobotState(source: Recording, { startNs, endNs }: Stretch = {}): Promise<RobotState> {
  const state: RobotState = { tree: new TransformTree(), jointStates: [], warnings: [] };
  const problems = new Set<string>();
  const read = async (roles: TopicRole[], stretch: Stretch): Promise<void> => {
    const topics = new Map(source.topics.filter((t) => roles.includes(topicRole(t))).map((t) => [t.name, t]));
    if (topics.size === 0) return;
    for await (const message of source.messages({ topics: [...topics.keys()], ...stretch })) {
      const topic = topics.get(message.topic);
      try {
        if (topic) absorb(state, topic, message);
      } catch (error) {
        problems.add(`${message.topic}: ${messageOf(error)}; it is ignored.`);
      }
    }
  };
  await read(['tf-static', 'description'], {});
  await read(['tf', 'joints'], {
    startNs: startNs === undefined ? undefined : startNs - MARGIN_NS,
    endNs: endNs === undefined ? undefined : endNs + MARGIN_NS,
  });
  return { ...state, warnings: [...problems, ...state.tree.warnings] };
}

/** Each joint's last value up to a time. A joint not yet reported by then, or with no time given, has its first. */
export function jointsAt(jointStates: readonly JointState[], stampNs?: bigint): Record<string, number> {
  const values = new Map<string, number>();
  for (const state of jointStates) {
    const isPast = stampNs !== undefined && state.stampNs <= stampNs;
    for (const [name, value] of Object.entries(state.positions)) {
      if (isPast || !values.has(name)) values.set(name, value);
    }
  }
  return Object.fromEntries(values);
}
