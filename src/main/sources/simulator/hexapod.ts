import { BASE_FOOTPRINT, BASE_LINK } from '../../../shared/frames';
import { fromXyzRpy, IDENTITY } from '../../../shared/pose';
import { DEGREE } from '../../../shared/vector';
import { Random } from '../../numerics/random';
import { robotSolids, robotTree, type JointValues } from '../../robot/kinematics';
import { parseUrdf } from '../../robot/urdf';
import type { Demo, DemoOptions } from './demo';
import { HEXAPOD_URDF as urdf, LEGS, STANDING_HEIGHT_M } from './hexapod-description';
import { SimulatedLidar } from './lidar';
import { SCAN_PERIOD_S, spinningLidar } from './lidar-models';
import { movingSource } from './moving';
import { createScene } from './scenes';

const STRIDE_S = 2;
const [TOPIC, FRAME] = ['/lidar_points', 'lidar_link'];

/** It treads on the spot, three legs at a time, and looks about. */
function jointsAt(timeS: number): JointValues {
  const phase = (2 * Math.PI * timeS) / STRIDE_S;
  const legs = LEGS.flatMap(([name], index) => {
    const own = phase + Math.PI * index;
    const lift = Math.max(0, Math.sin(own)) ** 2;
    return Object.entries({ coxa: 0.25 * Math.cos(own), femur: -0.45 * lift, tibia: 0.1 * lift }).map(
      ([joint, value]) => [`${name}_${joint}_joint`, value],
    );
  });
  return {
    ...Object.fromEntries(legs),
    head_pan_joint: 0.6 * Math.sin(phase / 2),
    head_tilt_joint: 0.2 * Math.sin(phase),
  };
}

export function hexapodDemo({ seed, durationS = 3 }: DemoOptions & { seed: number }, label: string): Demo {
  const description = parseUrdf(urdf, 'hexapod.urdf');
  const random = new Random(seed, 1);
  const T_footprint_base = fromXyzRpy(
    [0, 0, STANDING_HEIGHT_M + random.gaussian(0.003)],
    [random.gaussian(0.4 * DEGREE), random.gaussian(0.4 * DEGREE), 0],
  );
  const sensor = new SimulatedLidar({
    model: {
      ...spinningLidar(
        Array.from({ length: 64 }, (_, channel) => channel * 1.1 - 55),
        512,
        40,
      ),
      noiseM: 0.01,
      channelRangeM: 0.002,
    },
    T_base_lidar: robotTree(description).lookup(BASE_LINK, FRAME) ?? IDENTITY,
    body: [],
    limbs: (timeS) => robotSolids(description, 'collision', BASE_LINK, jointsAt(timeS)),
    scene: createScene('room', seed),
    T_world_base: () => T_footprint_base,
    seed: random.bits(),
  });
  const scanTimesS = Array.from(
    { length: Math.max(1, Math.round(durationS / SCAN_PERIOD_S)) },
    (_, index) => index * SCAN_PERIOD_S,
  );
  const robot = { urdf, description, jointsAt, lidars: [{ topic: TOPIC, frame: FRAME, sensor }] };
  return {
    source: movingSource(robot, label, { durationS, jointPeriodS: 0.02, scanTimesS }),
    urdf,
    truth: [{ parent: BASE_FOOTPRINT, child: BASE_LINK, pose: T_footprint_base }],
  };
}
