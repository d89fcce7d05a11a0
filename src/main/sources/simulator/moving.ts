import { standardTopic } from '../../formats/ros/codec';
import type { JointValues } from '../../robot/kinematics';
import type { Source } from '../source';
import type { SimulatedLidar } from './lidar';
import { SCAN_PERIOD_S } from './lidar-models';
import {
  cloudMessage,
  headerOf,
  latchedStreams,
  streamSource,
  transformsOf,
  type Described,
  type Stream,
} from './streams';

export interface MovingRobot extends Omit<Described, 'joints'> {
  jointsAt: (timeS: number) => JointValues;
  lidars: readonly { topic: string; frame: string; sensor: Pick<SimulatedLidar, 'scan'> }[];
}

export interface Schedule {
  durationS: number;
  jointPeriodS: number;
  /** When each scan starts: a whole number of scan periods. */
  scanTimesS: readonly number[];
}

/** The messages of a robot whose joints move. */
export function movingSource(
  robot: MovingRobot,
  label: string,
  { durationS, jointPeriodS, scanTimesS }: Schedule,
): Source {
  const jointTimesS = Array.from(
    { length: Math.ceil(durationS / jointPeriodS) + 1 },
    (_, index) => index * jointPeriodS,
  );
  const stream = (
    name: string,
    type: string,
    timesS: readonly number[],
    message: (timeS: number, stampNs: bigint) => object,
  ): Stream => ({
    topic: standardTopic(name, type, timesS.length),
    atNs: (index) => BigInt(Math.round(timesS[index] * 1e9)),
    message: (index, stampNs) => message(timesS[index], stampNs),
  });
  const streams = [
    ...latchedStreams({ ...robot, joints: {} }),
    stream('/tf', 'tf2_msgs/msg/TFMessage', scanTimesS, (timeS, stampNs) =>
      transformsOf({ ...robot, joints: robot.jointsAt(timeS) }, false, stampNs),
    ),
    stream('/joint_states', 'sensor_msgs/msg/JointState', jointTimesS, (timeS, stampNs) => {
      const joints = robot.jointsAt(timeS);
      return { header: headerOf(stampNs), name: Object.keys(joints), position: Object.values(joints) };
    }),
    ...robot.lidars.map(({ topic, frame, sensor }) =>
      stream(topic, 'sensor_msgs/msg/PointCloud2', scanTimesS, (timeS, stampNs) =>
        cloudMessage(sensor.scan(Math.round(timeS / SCAN_PERIOD_S), Number(stampNs) / 1e9), stampNs, frame),
      ),
    ),
  ];
  return streamSource(streams, label);
}
