import type { CalibrationName } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import { compose, invert, type Pose } from '../../../shared/pose';
import type { Result } from '../../../shared/project';
import type { Source } from '../source';
import { hexapodDemo } from './hexapod';
import { armDemo } from './arm/demo';
import { createScene, SCENE_NAMES } from './scenes';
import { simulatedSource } from './source';
import { stereoCameraDemo } from './stereo-camera';
import { createStretch } from './stretch';
import { createVehicle, VEHICLE, vehicleSource } from './vehicle/vehicle';
import { sweepDemo } from './stretch-sweep';

export interface DemoOptions {
  robot?: string;
  scene?: string;
  seed?: number;
  durationS?: number;
}

export interface Demo {
  source: Source;
  urdf: string;
  /** For judging a result afterwards. No solver may see it. */
  truth: { parent: string; child: string; pose: Pose }[];
  /** Errors that no single transform shows. */
  judge?: (result: Result) => { parent: string; child: string; distanceM: number; angleRad: number }[];
}

type Build = (options: DemoOptions & { seed: number }, label: string) => Demo;

const stretchDemo: Build = ({ scene = 'room', seed, durationS = 3 }, label) => {
  const sceneName = SCENE_NAMES.find((name) => name === scene.toLowerCase());
  if (!sceneName) throw new InputError(`There is no demo scene "${scene}". The scenes are ${SCENE_NAMES.join(', ')}.`);
  const built = createStretch({ scene: createScene(sceneName, seed), seed });
  const [first, ...others] = built.lidars;
  return {
    source: simulatedSource(built, label, durationS),
    urdf: built.urdf,
    truth: [
      ...others.map(({ frame, T_base_lidar }) => ({
        parent: first.frame,
        child: frame,
        pose: compose(invert(first.T_base_lidar), T_base_lidar),
      })),
      { parent: 'base_footprint', child: 'base_link', pose: built.T_footprint_base },
    ],
  };
};

const vehicleDemo: Build = ({ scene = 'yard', seed, durationS }, label) => {
  if (scene.toLowerCase() !== 'yard')
    throw new InputError(`There is no demo scene "${scene}". The vehicle has only yard.`);
  const vehicle = createVehicle({ seed });
  return {
    source: vehicleSource(vehicle, label, durationS),
    urdf: vehicle.urdf,
    truth: [{ parent: VEHICLE.radar.frame, child: VEHICLE.lidar.frame, pose: vehicle.T_radar_lidar }],
  };
};

interface DemoRobot {
  name: string;
  title: string;
  /** What its data is for, in order. */
  calibrations: readonly CalibrationName[];
  build: Build;
}

export const DEMO_ROBOTS: readonly DemoRobot[] = [
  { name: 'stretch4', title: 'Stretch 4', calibrations: ['align', 'floor'], build: stretchDemo },
  { name: 'vehicle', title: 'Radar vehicle', calibrations: ['radar'], build: vehicleDemo },
  { name: 'stretch4-sweep', title: 'Stretch 4 sweep', calibrations: ['body-shape'], build: sweepDemo },
  { name: 'hexapod', title: 'Hexapod', calibrations: ['floor', 'self-filter'], build: hexapodDemo },
  { name: 'stereo-camera', title: 'Stereo camera', calibrations: ['camera'], build: stereoCameraDemo },
  { name: 'arm', title: 'Arm', calibrations: ['arm'], build: armDemo },
];

export function demoRobot(robot: string): DemoRobot {
  const found = DEMO_ROBOTS.find(({ name }) => name === robot.toLowerCase());
  if (found) return found;
  const names = DEMO_ROBOTS.map(({ name }) => name).join(', ');
  throw new InputError(`There is no demo robot "${robot}". The robots are ${names}.`);
}

/** The same options always give the same demo. */
export function createDemo({ robot = 'stretch4', seed = 1, ...options }: DemoOptions = {}): Demo {
  const { title, build } = demoRobot(robot);
  return build({ ...options, seed }, `Simulated ${title}`);
}
