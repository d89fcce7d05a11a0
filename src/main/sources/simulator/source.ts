import { quaternionOf, translationOf } from '../../../shared/pose';
import type { MessageQuery, RawMessage, Topic } from '../../formats/recording';
import { encodeMessage, standardTopic } from '../../formats/ros/codec';
import { robotTree } from '../../robot/kinematics';
import type { Source } from '../source';
import { POINT_FIELDS, POINT_STEP } from './lidar';
import { SCAN_PERIOD_S } from './lidar-models';
import type { SimulatedRobot } from './stretch';

/** Fixed, so that one seed always gives the same bytes. */
const START_NS = 1_780_000_000_000_000_000n;
const PERIOD_NS = BigInt(SCAN_PERIOD_S * 1e9);
/** The lidars are not synchronised. */
const LIDAR_LAG_NS = 13_000_000n;

interface Stream {
  topic: Topic;
  delayNs: bigint;
  message: (index: number, stampNs: bigint) => object;
}

const headerOf = (stampNs: bigint, frame = ''): object => ({
  stamp: { sec: Number(stampNs / 1_000_000_000n), nanosec: Number(stampNs % 1_000_000_000n) },
  frame_id: frame,
});

function transformsOf(robot: SimulatedRobot, fixed: boolean, stampNs: bigint): object {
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

function streamsOf(robot: SimulatedRobot, scans: number): Stream[] {
  const stream = (name: string, type: string, count: number, message: Stream['message'], delayNs = 0n): Stream => ({
    topic: standardTopic(name, type, count),
    delayNs,
    message,
  });
  return [
    stream('/robot_description', 'std_msgs/msg/String', 1, () => ({ data: robot.urdf })),
    stream('/tf_static', 'tf2_msgs/msg/TFMessage', 1, (_, stampNs) => transformsOf(robot, true, stampNs)),
    stream('/tf', 'tf2_msgs/msg/TFMessage', scans, (_, stampNs) => transformsOf(robot, false, stampNs)),
    stream('/joint_states', 'sensor_msgs/msg/JointState', scans, (_, stampNs) => ({
      header: headerOf(stampNs),
      name: Object.keys(robot.joints),
      position: Object.values(robot.joints),
      velocity: [],
      effort: [],
    })),
    ...robot.lidars.map(({ topic, frame, sensor }, order) => {
      const cloud: Stream['message'] = (index, stampNs) => {
        const { count, bytes } = sensor.scan(index, Number(stampNs) / 1e9);
        const layout = { fields: POINT_FIELDS, is_bigendian: false, point_step: POINT_STEP, row_step: bytes.length };
        return { header: headerOf(stampNs, frame), height: 1, width: count, ...layout, data: bytes, is_dense: false };
      };
      return stream(topic, 'sensor_msgs/msg/PointCloud2', scans, cloud, BigInt(order) * LIDAR_LAG_NS);
    }),
  ];
}

/** The messages that the robot's drivers would publish. Each is made when it is asked for. */
export function simulatedSource(robot: SimulatedRobot, label: string, durationS: number): Source {
  const scans = Math.max(1, Math.round(durationS / SCAN_PERIOD_S));
  const streams = streamsOf(robot, scans);
  const lastNs = START_NS + BigInt(scans - 1) * PERIOD_NS + BigInt(robot.lidars.length - 1) * LIDAR_LAG_NS;
  async function* messages({ topics, startNs = START_NS, endNs = lastNs }: MessageQuery): AsyncIterable<RawMessage> {
    for (let index = 0; index < scans; index++) {
      for (const { topic, delayNs, message } of streams) {
        const logTimeNs = START_NS + BigInt(index) * PERIOD_NS + delayNs;
        if (index >= topic.count || logTimeNs < startNs || logTimeNs > endNs || !topics.includes(topic.name)) continue;
        yield { topic: topic.name, logTimeNs, data: encodeMessage(topic.type, message(index, logTimeNs)) };
      }
    }
  }
  const topics = streams.map(({ topic }) => topic);
  return {
    label,
    simulated: true,
    topics,
    startNs: START_NS,
    endNs: lastNs,
    warnings: [],
    metadata: {},
    messages,
    close: async () => undefined,
  };
}
