// The simulated lidars have a thread and a node of their own, as real ones have a process: casting rays must not hold
// up the driver's joint states.
import { parentPort, workerData } from 'node:worker_threads';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RosTarget } from '../../../../shared/live';
import { fromXyzRpy, IDENTITY } from '../../../../shared/pose';
import { encodeMessage } from '../../../formats/ros/codec';
import { robotSolids, type JointValues } from '../../../robot/kinematics';
import { parseUrdf } from '../../../robot/urdf';
import { JT128, SCAN_PERIOD_S } from '../../simulator/lidar-models';
import { createScene, type SceneName } from '../../simulator/scenes';
import { cloudMessage } from '../../simulator/streams';
import { createStretch } from '../../simulator/stretch';
import { RosLink } from '../link';
import { nowNs } from '../protocol';

export interface LidarJob {
  target: RosTarget;
  prefix: string;
  scene: SceneName;
  seed: number;
  columns: number;
  bestEffort: boolean;
  urdf: string;
}

export interface Stance {
  joints: JointValues;
  base: { x: number; y: number; yaw: number };
}

const CLOUD = 'sensor_msgs/msg/PointCloud2';
const { target, prefix, scene, seed, columns, bestEffort, urdf } = workerData as LidarJob;
const description = parseUrdf(urdf, 'stretch4.urdf');
let T_world_footprint = IDENTITY;
const model = {
  ...JT128,
  columns,
  aim: (channel: number, column: number) => JT128.aim(channel, (column * JT128.columns) / columns, 0),
};
const { lidars } = createStretch({
  scene: createScene(scene, seed),
  seed,
  model,
  T_world_footprint: () => T_world_footprint,
});

let [stance, worn, running]: [Stance | undefined, string, boolean] = [undefined, '', true];
parentPort?.on('message', (news: Stance | 'close') => (news === 'close' ? (running = false) : (stance = news)));

function stand({ joints, base }: Stance): void {
  T_world_footprint = fromXyzRpy([base.x, base.y, 0], [0, 0, base.yaw]);
  if (worn === JSON.stringify(joints)) return;
  worn = JSON.stringify(joints);
  for (const { sensor } of lidars) sensor.wear(robotSolids(description, 'collision', 'base_link', joints));
}

const link = await RosLink.open(target, { name: 'simulated_lidars' });
const publishers = lidars.map(({ topic }) => link.advertise(prefix + topic, CLOUD, { reliable: !bestEffort }));
parentPort?.postMessage('ready');
// A scan that there is no time for is left out.
for (let index = 0, dueMs = performance.now(); running; index++) {
  dueMs = Math.max(dueMs + SCAN_PERIOD_S * 1000, performance.now());
  await sleep(dueMs - performance.now());
  if (!stance) continue;
  const stampNs = nowNs();
  stand(stance);
  lidars.forEach(({ frame, sensor }, order) => {
    if (publishers[order].listeners === 0) return;
    publishers[order].publish(
      encodeMessage(CLOUD, cloudMessage(sensor.scan(index, Number(stampNs) / 1e9), stampNs, frame)),
    );
  });
}
await link.close();
parentPort?.close();
