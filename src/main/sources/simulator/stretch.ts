import urdf from '../../../../resources/robots/stretch4.urdf?raw';
import { applyStep, compose, fromXyzRpy, IDENTITY, invert, type Pose } from '../../../shared/pose';
import type { Solid } from '../../../shared/solid';
import { DEGREE } from '../../../shared/vector';
import { Random } from '../../numerics/random';
import { linkPoses, robotSolids, type JointValues } from '../../robot/kinematics';
import type { Robot } from '../../robot/model';
import { parseUrdf } from '../../robot/urdf';
import { SimulatedLidar } from './lidar';
import { JT128, type LidarModel } from './lidar-models';
import type { Scene } from './scenes';

export interface RobotLidar {
  topic: string;
  frame: string;
  /** As the description says, and as built. */
  nominal: Pose;
  T_base_lidar: Pose;
  sensor: SimulatedLidar;
}

export interface SimulatedRobot {
  urdf: string;
  description: Robot;
  joints: JointValues;
  /** In base_link. */
  body: Solid[];
  lidars: RobotLidar[];
  T_footprint_base: Pose;
}

export interface RobotOptions {
  scene: Scene;
  seed: number;
  model?: LidarModel;
  /** Where the robot stands at each moment. Default: on the scene's origin. */
  T_world_footprint?: (timeS: number) => Pose;
}

const STOWED: JointValues = { lift_joint: 0.15, wrist_yaw_joint: 3.14 };

/**
 * A Stretch 4 as built: its base tilts and sags, and its right lidar is some millimetres and tenths of a degree off.
 * The left lidar is exact, because no lidar data could tell an error there from a tilt of the base.
 */
export function createStretch({
  scene,
  seed,
  model = JT128,
  T_world_footprint = () => IDENTITY,
}: RobotOptions): SimulatedRobot {
  const description = parseUrdf(urdf, 'stretch4.urdf');
  const random = new Random(seed, 1);
  const poses = linkPoses(description, STOWED);
  const inBase = (link: string): Pose =>
    compose(invert(poses.get('base_link') ?? IDENTITY), poses.get(link) ?? IDENTITY);
  const tilt = (): number => random.gaussian(0.6 * DEGREE);
  // With no yaw and no sideways shift, this is the footprint as the robot's files define it.
  const T_footprint_base = fromXyzRpy([0, 0, 0.025 + random.gaussian(0.004)], [tilt(), tilt(), 0]);
  const body = robotSolids(description, 'collision', 'base_link', STOWED);
  const T_world_base = (timeS: number): Pose => compose(T_world_footprint(timeS), T_footprint_base);
  const lidars = ['left', 'right'].map((side, index) => {
    const frame = `lidar_${side}_link`;
    const nominal = inBase(frame);
    const T_base_lidar =
      index === 0
        ? nominal
        : applyStep(nominal, {
            translation: random.gaussianVector(0.008),
            rotation: random.gaussianVector(0.6 * DEGREE),
          });
    const sensor = new SimulatedLidar({ model, T_base_lidar, body, scene, T_world_base, seed: random.bits() });
    return { topic: `/lidar_points_${side}`, frame, nominal, T_base_lidar, sensor };
  });
  const joints = Object.fromEntries(
    description.joints.filter(({ type }) => type !== 'fixed').map(({ name }) => [name, STOWED[name] ?? 0]),
  );
  return { urdf, description, joints, body, lidars, T_footprint_base };
}
