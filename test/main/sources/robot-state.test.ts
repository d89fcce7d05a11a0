import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeMcap } from '../../../src/main/formats/mcap/writer';
import { encodeMessage, standardTopic } from '../../../src/main/formats/ros/codec';
import { openRecording } from '../../../src/main/sources/recording/open';
import { jointsAt, readRobotState } from '../../../src/main/sources/robot-state';
import { translationOf } from '../../../src/shared/pose';
import { scratchFolder } from '../../support/recordings';

const SECOND = 1_000_000_000n;
const TYPES = {
  '/tf': 'tf2_msgs/msg/TFMessage',
  '/tf_static': 'tf2_msgs/msg/TFMessage',
  '/joint_states': 'sensor_msgs/msg/JointState',
  '/robot_description': 'std_msgs/msg/String',
};
const at = (sec: number, topic: string, message: object) => ({
  topic,
  logTimeNs: BigInt(sec) * SECOND,
  data: encodeMessage(TYPES[topic], message),
});
const headerAt = (sec: number, frame_id = '') => ({ stamp: { sec, nanosec: 0 }, frame_id });
const shift = (sec: number, parent: string, child_frame_id: string, x: number) => ({
  transforms: [
    { header: headerAt(sec, parent), child_frame_id, transform: { translation: { x }, rotation: { w: 1 } } },
  ],
});

it('reads a stretch, with what was latched before it, past a damaged message', async () => {
  const path = join(scratchFolder(), 'robot.mcap');
  await writeMcap(
    path,
    Object.entries(TYPES).map(([name, type]) => standardTopic(name, type, 0)),
    [
      at(1, '/robot_description', { data: '<robot/>' }),
      at(1, '/tf_static', shift(1, 'base', 'lidar', 0.25)),
      ...[1, 10, 11, 20].flatMap((sec) => [
        at(sec, '/tf', shift(sec, 'odom', 'base', sec)),
        at(sec, '/joint_states', { header: headerAt(sec), name: [`only${sec}`, 'lift'], position: [1, sec] }),
      ]),
      { topic: '/tf', logTimeNs: 10n * SECOND, data: Uint8Array.of(0, 1, 0, 0, 255, 255, 255, 255) },
    ],
  );
  const source = await openRecording(path);
  const middle = (21n * SECOND) / 2n;
  const { tree, urdf, jointStates, warnings } = await readRobotState(source, { startNs: middle, endNs: middle });
  await source.close();
  expect(translationOf(tree.lookup('odom', 'lidar', middle)!)).toEqual([10.75, 0, 0]);
  expect(urdf).toBe('<robot/>');
  expect(jointsAt(jointStates, middle)).toEqual({ only10: 1, only11: 1, lift: 10 });
  expect(warnings).toEqual([expect.stringMatching(/^\/tf: /)]);
});
