import type { PointRecords } from '../../../shared/cloud';
import { quaternionOf, translationOf } from '../../../shared/pose';
import type { MessageQuery, RawMessage, Topic } from '../../formats/recording';
import { encodeMessage, standardTopic } from '../../formats/ros/codec';
import { bestBy } from '../../numerics/statistics';
import { robotTree, type JointValues } from '../../robot/kinematics';
import type { Robot } from '../../robot/model';
import type { Source } from '../source';
import { POINT_FIELDS, POINT_STEP } from './lidar';

/** Fixed, so that one seed always gives the same bytes. */
const START_NS = 1_780_000_000_000_000_000n;

/** One simulated topic. */
export interface Stream {
  topic: Topic;
  /** When a message is sent, from the start of the source. */
  atNs: (index: number) => bigint;
  message: (index: number, stampNs: bigint) => object | Promise<object>;
}

export interface Described {
  urdf: string;
  description: Robot;
  joints: JointValues;
}

export const headerOf = (stampNs: bigint, frame = ''): object => ({
  stamp: { sec: Number(stampNs / 1_000_000_000n), nanosec: Number(stampNs % 1_000_000_000n) },
  frame_id: frame,
});

export function cloudMessage({ count, bytes }: PointRecords, stampNs: bigint, frame: string): object {
  const layout = { fields: POINT_FIELDS, is_bigendian: false, point_step: POINT_STEP, row_step: bytes.length };
  return { header: headerOf(stampNs, frame), height: 1, width: count, ...layout, data: bytes, is_dense: false };
}

/** The fixed joints, or the others, as a TF message. */
export function transformsOf(robot: Omit<Described, 'urdf'>, fixed: boolean, stampNs: bigint): object {
  const tree = robotTree(robot.description, robot.joints);
  const transforms = robot.description.joints.flatMap(({ type, parent, child }) => {
    const pose = tree.lookup(parent, child);
    if (!pose || (type === 'fixed') !== fixed) return [];
    const [[x, y, z], [qx, qy, qz, w]] = [translationOf(pose), quaternionOf(pose)];
    return [
      {
        header: headerOf(stampNs, parent),
        child_frame_id: child,
        transform: { translation: { x, y, z }, rotation: { x: qx, y: qy, z: qz, w } },
      },
    ];
  });
  return { transforms };
}

export function latchedStreams(robot: Described): Stream[] {
  const once = (name: string, type: string, message: Stream['message']): Stream => ({
    topic: standardTopic(name, type, 1),
    atNs: () => 0n,
    message,
  });
  return [
    once('/robot_description', 'std_msgs/msg/String', () => ({ data: robot.urdf })),
    once('/tf_static', 'tf2_msgs/msg/TFMessage', (_, stampNs) => transformsOf(robot, true, stampNs)),
  ];
}

/** The streams, merged in time order. Each message is made when it is asked for. */
export function streamSource(streams: readonly Stream[], label: string): Source {
  const lastNs = START_NS + BigInt(Math.max(...streams.map(({ topic, atNs }) => Number(atNs(topic.count - 1)))));
  async function* messages({ topics, startNs = START_NS, endNs = lastNs }: MessageQuery): AsyncIterable<RawMessage> {
    const cursors = streams
      .filter(({ topic }) => topics.includes(topic.name))
      .map((stream) => ({ ...stream, index: 0 }));
    for (;;) {
      const open = cursors.filter(({ topic, index }) => index < topic.count);
      const next = bestBy(open, ({ atNs, index }) => -Number(atNs(index)));
      if (!next) return;
      const index = next.index++;
      const logTimeNs = START_NS + next.atNs(index);
      if (logTimeNs > endNs) return;
      if (logTimeNs < startNs) continue;
      yield {
        topic: next.topic.name,
        logTimeNs,
        data: encodeMessage(next.topic.type, await next.message(index, logTimeNs)),
      };
    }
  }
  return {
    label,
    simulated: true,
    topics: streams.map(({ topic }) => topic),
    startNs: START_NS,
    endNs: lastNs,
    warnings: [],
    metadata: {},
    messages,
    close: async () => undefined,
  };
}
