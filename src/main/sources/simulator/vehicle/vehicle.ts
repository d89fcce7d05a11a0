import urdf from '../../../../../resources/robots/vehicle.urdf?raw';
import { applyStep, compose, IDENTITY, invert, translationOf, type Pose } from '../../../../shared/pose';
import { DEGREE, type Vec3 } from '../../../../shared/vector';
import { standardTopic } from '../../../formats/ros/codec';
import { Random } from '../../../numerics/random';
import { linkPoses } from '../../../robot/kinematics';
import { parseUrdf } from '../../../robot/urdf';
import type { Source } from '../../source';
import { SimulatedLidar } from '../lidar';
import { SCAN_PERIOD_S, spinningLidar, type LidarModel } from '../lidar-models';
import { cloudMessage, headerOf, latchedStreams, streamSource, type Described } from '../streams';
import { cycleTimeS, sense } from './ars408';
import { createYard, type Yard } from './yard';

export const VEHICLE = {
  lidar: { topic: '/sensing/lidar/front/pointcloud_raw', frame: 'lidar_front' },
  radar: { topic: '/sensing/radar/front_center/objects_raw', frame: 'front_center/radar_link' },
};

const COLUMNS = 600;
/** Dense near the horizon, as automotive lidars are. */
const ELEVATIONS_DEG = [
  ...[-20, -16, -13, -11, -10, -9, -8, -7, -6.3],
  ...Array.from({ length: 32 }, (_, channel) => -5.7 + 0.2 * channel),
  ...[1, 2, 3, 5, 8, 11, 15],
];

/** The 120 degrees of a spinning lidar that look ahead, which is along its -y. */
export const FRONT_LIDAR: LidarModel = {
  ...spinningLidar(ELEVATIONS_DEG, COLUMNS, 120),
  aim: (channel, column) => [(-150 + 0.2 * (column + (channel % 4) / 4)) * DEGREE, ELEVATIONS_DEG[channel] * DEGREE],
};

export interface VehicleOptions {
  seed: number;
  placements?: number;
  /** How far the radar is turned from where the description has it. Default: a degree or two. */
  yawErrorRad?: number;
  model?: LidarModel;
}

export interface Vehicle extends Described {
  yard: Yard;
  lidar: SimulatedLidar;
  radar(cycle: number): Vec3[];
  T_base_lidar: Pose;
  /** As the description says, and as built. */
  nominal: Pose;
  T_radar_lidar: Pose;
}

/** A parked car whose ARS408 is some centimetres and degrees off, and someone who carries a reflector about. */
export function createVehicle({ seed, placements = 12, yawErrorRad, model = FRONT_LIDAR }: VehicleOptions): Vehicle {
  const description = parseUrdf(urdf, 'vehicle.urdf');
  const poses = linkPoses(description, {});
  const [T_base_lidar, described] = [VEHICLE.lidar, VEHICLE.radar].map(({ frame }) => poses.get(frame) ?? IDENTITY);
  const random = new Random(seed, 1);
  const yawRad = random.gaussian(1.5 * DEGREE);
  const T_base_radar = applyStep(described, {
    translation: [random.gaussian(0.06), random.gaussian(0.06), 0],
    rotation: [0, 0, yawErrorRad ?? yawRad],
  });
  const T_radar_base = invert(T_base_radar);
  const yard = createYard(translationOf(T_base_radar), placements, seed);
  const mounting = { model, T_base_lidar, body: [], scene: yard.scene, T_world_base: () => IDENTITY };
  return {
    urdf,
    description,
    joints: {},
    yard,
    lidar: new SimulatedLidar({ ...mounting, seed: random.bits() }),
    radar: (cycle) => sense(yard.targets(cycleTimeS(cycle)), T_radar_base, seed, cycle),
    T_base_lidar,
    nominal: compose(invert(described), T_base_lidar),
    T_radar_lidar: compose(T_radar_base, T_base_lidar),
  };
}

export function vehicleSource(vehicle: Vehicle, label: string, durationS = vehicle.yard.durationS): Source {
  const countAt = (periodS: number): number => Math.max(1, Math.round(durationS / periodS));
  const inNs = (seconds: number): bigint => 1000n * BigInt(Math.round(seconds * 1e6));
  const { lidar, radar } = VEHICLE;
  return streamSource(
    [
      ...latchedStreams(vehicle),
      {
        topic: standardTopic(radar.topic, 'radar_msgs/msg/RadarTracks', countAt(cycleTimeS(2) / 2)),
        atNs: (index) => inNs(cycleTimeS(index)),
        message: (index, stampNs) => ({
          header: headerOf(stampNs, radar.frame),
          tracks: vehicle.radar(index).map(([x, y, z]) => ({ position: { x, y, z }, classification: 32000 })),
        }),
      },
      {
        topic: standardTopic(lidar.topic, 'sensor_msgs/msg/PointCloud2', countAt(SCAN_PERIOD_S)),
        atNs: (index) => inNs(index * SCAN_PERIOD_S),
        message: (index, stampNs) =>
          cloudMessage(vehicle.lidar.scan(index, Number(stampNs) / 1e9), stampNs, lidar.frame),
      },
    ],
    label,
  );
}
