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

function sceneAmong<Name extends string>(names: readonly Name[], scene: string): Name {
  const found = names.find((name) => name === scene.toLowerCase());
  if (found) return found;
  const offer = names.length > 1 ? `The scenes are ${names.join(', ')}` : `This robot has only ${names[0]}`;
  throw new InputError(`There is no demo scene "${scene}". ${offer}.`);
}

const stretchDemo: Build = ({ scene = 'room', seed, durationS = 3 }, label) => {
  const built = createStretch({ scene: createScene(sceneAmong(SCENE_NAMES, scene), seed), seed });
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

const vehicleDemo: Build = ({ seed, durationS }, label) => {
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
  /** Absent where it takes no notice of the scene. */
  scenes?: readonly string[];
  build: Build;
}

export const DEMO_ROBOTS: readonly DemoRobot[] = [
  { name: 'stretch4', title: 'Stretch 4', calibrations: ['align', 'floor'], scenes: SCENE_NAMES, build: stretchDemo },
  { name: 'vehicle', title: 'Radar vehicle', calibrations: ['radar'], scenes: ['yard'], build: vehicleDemo },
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

/** Refuses an unknown robot or scene without building anything, which takes too long for the main thread. */
export function checkDemo({ robot = 'stretch4', scene }: DemoOptions): DemoRobot {
  const found = demoRobot(robot);
  if (found.scenes && scene !== undefined) sceneAmong(found.scenes, scene);
  return found;
}

/** The same options always give the same demo. */
export function createDemo({ robot, seed = 1, ...options }: DemoOptions = {}): Demo {
  const { title, build } = checkDemo({ robot, scene: options.scene });
  return build({ ...options, seed }, `Simulated ${title}`);
}
