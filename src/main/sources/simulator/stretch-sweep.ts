import { jointsFromAxes, STRETCH4_JOINTS, type SweepPose } from '../../../shared/body-shape/sweep';
import { BASE_LINK } from '../../../shared/frames';
import { box, type Solid } from '../../../shared/solid';
import { DEGREE } from '../../../shared/vector';
import { robotSolids, type JointValues } from '../../robot/kinematics';
import type { Demo, DemoOptions } from './demo';
import { JT128, SCAN_PERIOD_S } from './lidar-models';
import { movingSource, type MovingRobot } from './moving';
import { createScene } from './scenes';
import { createStretch } from './stretch';

const POSES = [0.6, 0.9].flatMap((lift) =>
  [0, 0.16, 0.32, 0.48].flatMap((arm) =>
    [-60, -15, 30, 75, 120].map((yawDeg): SweepPose => ({
      lift,
      arm,
      wrist_yaw: yawDeg * DEGREE,
      wrist_pitch: 0,
      wrist_roll: 0,
    })),
  ),
);
const POSE_S = 0.6;
/** It stands in the crop, out of the gripper's reach. */
const CHAIR: Solid[] = [box([0.3, 0.34, 0.04], [1.3, 0.28, 0.45]), box([0.04, 0.34, 0.8], [1.45, 0.28, 0.42])];

/** A Stretch 4 that steps through a short sweep, with a chair in front of it. */
export function sweepDemo({ seed }: DemoOptions & { seed: number }, label: string): Demo {
  const room = createScene('room', seed);
  const model = {
    ...JT128,
    columns: 300,
    aim: (channel: number, column: number, scan: number) => JT128.aim(channel, 3 * column + (channel % 3), scan),
  };
  const built = createStretch({ scene: { solids: [...room.solids, ...CHAIR] }, seed, model });
  const jointsAt = (timeS: number): JointValues => ({
    ...built.joints,
    ...jointsFromAxes(POSES[Math.min(POSES.length - 1, Math.floor(timeS / POSE_S + 1e-6))], STRETCH4_JOINTS),
  });
  const lidars = built.lidars.map(({ sensor, ...names }): MovingRobot['lidars'][number] => ({
    ...names,
    sensor: {
      scan(index, stampS) {
        sensor.wear(robotSolids(built.description, 'collision', BASE_LINK, jointsAt(index * SCAN_PERIOD_S)));
        return sensor.scan(index, stampS);
      },
    },
  }));
  const schedule = {
    durationS: POSES.length * POSE_S,
    jointPeriodS: 0.05,
    scanTimesS: POSES.map((_, index) => (index + 0.5) * POSE_S),
  };
  return { source: movingSource({ ...built, jointsAt, lidars }, label, schedule), urdf: built.urdf, truth: [] };
}
