import { encodeMessage, standardTopic } from '../../../src/main/formats/ros/codec';
import type { Source } from '../../../src/main/sources/source';
import { quaternionOf, translationOf, type Pose } from '../../../src/shared/pose';

const START_S = 1000;
const ns = (seconds: number) => BigInt(Math.round((START_S + seconds) * 1e9));
const header = (frame_id: string, seconds: number) => ({
  frame_id,
  stamp: { sec: Number(ns(seconds) / 1_000_000_000n), nanosec: Number(ns(seconds) % 1_000_000_000n) },
});

export interface ScriptedLidar {
  frame: string;
  scans?: number;
  /** How far its clock is ahead. */
  clockS?: number;
  /** The range that a scan measures at an azimuth. By default the lidar is at the centre of a ball. */
  rangeAt?: (scan: number, azimuth: number) => number;
}

function scanOf({ frame, clockS = 0, rangeAt = () => 4 }: ScriptedLidar, index: number) {
  const points = Array.from({ length: 360 * 20 }, (_, i) => {
    const [azimuth, elevation] = [((i % 360) * Math.PI) / 180, (Math.floor(i / 360) * Math.PI) / 180];
    const direction = [
      Math.cos(azimuth) * Math.cos(elevation),
      Math.sin(azimuth) * Math.cos(elevation),
      Math.sin(elevation),
    ];
    return direction.map((value) => value * rangeAt(index, azimuth));
  });
  return {
    header: header(frame, index / 10 + clockS),
    height: 1,
    width: points.length,
    fields: ['x', 'y', 'z'].map((name, axis) => ({ name, offset: 4 * axis, datatype: 7, count: 1 })),
    point_step: 12,
    row_step: 12 * points.length,
    data: new Uint8Array(Float32Array.from(points.flat()).buffer),
  };
}

function stamped([parent, child, pose]: [string, string, Pose]) {
  const named = (values: readonly number[]) => Object.fromEntries(values.map((value, i) => ['xyzw'[i], value]));
  const transform = { translation: named(translationOf(pose)), rotation: named(quaternionOf(pose)) };
  return { header: header(parent, 0), child_frame_id: child, transform };
}

/** Lidars at 10 Hz by topic, with the robot's state at the very start. */
export function scriptedSource(
  lidars: Record<string, ScriptedLidar>,
  { tf, urdf, joints }: { tf?: [string, string, Pose][]; urdf?: string; joints?: Record<string, number> } = {},
): Source {
  const script: [name: string, type: string, messages: object[]][] = Object.entries(lidars).map(([name, lidar]) => [
    name,
    'sensor_msgs/msg/PointCloud2',
    Array.from({ length: lidar.scans ?? 12 }, (_, index) => scanOf(lidar, index)),
  ]);
  if (tf) script.push(['/tf_static', 'tf2_msgs/msg/TFMessage', [{ transforms: tf.map(stamped) }]]);
  if (urdf) script.push(['/robot_description', 'std_msgs/msg/String', [{ data: urdf }]]);
  if (joints) {
    const state = { header: header('', 0), name: Object.keys(joints), position: Object.values(joints) };
    script.push(['/joint_states', 'sensor_msgs/msg/JointState', [state]]);
  }
  const all = script
    .flatMap(([topic, type, messages]) =>
      messages.map((message, index) => ({ topic, logTimeNs: ns(index / 10), data: encodeMessage(type, message) })),
    )
    .sort((a, b) => Number(a.logTimeNs - b.logTimeNs));
  const endNs = all.at(-1)!.logTimeNs;
  return {
    label: 'run.mcap',
    simulated: false,
    topics: script.map(([name, type, messages]) => standardTopic(name, type, messages.length)),
    startNs: ns(0),
    endNs,
    warnings: [],
    metadata: {},
    async *messages(query) {
      const inWindow = (at: bigint) => at >= (query.startNs ?? 0n) && at <= (query.endNs ?? endNs);
      yield* all.filter(({ topic, logTimeNs }) => query.topics.includes(topic) && inWindow(logTimeNs));
    },
    close: async () => {},
  };
}
