import { standardTopic } from '../../formats/ros/codec';
import type { Source } from '../source';
import { SCAN_PERIOD_S } from './lidar-models';
import { cloudMessage, headerOf, latchedStreams, streamSource, transformsOf, type Stream } from './streams';
import type { SimulatedRobot } from './stretch';

const PERIOD_NS = BigInt(SCAN_PERIOD_S * 1e9);
/** The lidars are not synchronised. */
const LIDAR_LAG_NS = 13_000_000n;

/** The messages that the robot's drivers would publish. */
export function simulatedSource(robot: SimulatedRobot, label: string, durationS: number): Source {
  const scans = Math.max(1, Math.round(durationS / SCAN_PERIOD_S));
  const stream = (name: string, type: string, message: Stream['message'], delayNs = 0n): Stream => ({
    topic: standardTopic(name, type, scans),
    atNs: (index) => BigInt(index) * PERIOD_NS + delayNs,
    message,
  });
  const streams = [
    ...latchedStreams(robot),
    stream('/tf', 'tf2_msgs/msg/TFMessage', (_, stampNs) => transformsOf(robot, false, stampNs)),
    stream('/joint_states', 'sensor_msgs/msg/JointState', (_, stampNs) => ({
      header: headerOf(stampNs),
      name: Object.keys(robot.joints),
      position: Object.values(robot.joints),
      velocity: [],
      effort: [],
    })),
    ...robot.lidars.map(({ topic, frame, sensor }, order) => {
      const cloud: Stream['message'] = (index, stampNs) =>
        cloudMessage(sensor.scan(index, Number(stampNs) / 1e9), stampNs, frame);
      return stream(topic, 'sensor_msgs/msg/PointCloud2', cloud, BigInt(order) * LIDAR_LAG_NS);
    }),
  ];
  return streamSource(streams, label);
}
