// calibration_msgs/RobotMeasurement of both eras, as the bag's own definition decodes it.
import { InputError } from '../../../shared/errors';
import type { CameraInfo, Sample } from '../../../shared/kinematic-samples';
import { vectorAt } from '../../../shared/vector';
import { frameName } from '../../robot/transform-tree';
import type { Topic } from '../recording';
import { createDecoder } from '../ros/codec';

interface JointState {
  name: string[];
  position: ArrayLike<number>;
}

type Matrices = Partial<Record<'D' | 'K' | 'R' | 'P' | 'd' | 'k' | 'r' | 'p', ArrayLike<number>>>;

interface Measurement {
  sample_id?: string;
  target_id: string;
  chain_id: string;
  M_cam: {
    camera_id: string;
    image_points: { x: number; y: number; z?: number }[];
    cam_info: Matrices & { header?: { frame_id: string }; width: number; height: number; distortion_model?: string };
  }[];
  M_laser: { laser_id: string; joint_points: JointState[] }[];
  M_chain: { chain_id: string; chain_state: JointState }[];
}

export const isMeasurementTopic = ({ type }: Topic): boolean => type.endsWith('/RobotMeasurement');

export type InfoMessage = Measurement['M_cam'][number]['cam_info'];

export function infoOf(info: InfoMessage): CameraInfo {
  return {
    frame: frameName(info.header?.frame_id ?? ''),
    width: info.width,
    height: info.height,
    distortionModel: info.distortion_model || 'plumb_bob',
    D: Array.from(info.D ?? info.d ?? []),
    K: Array.from(info.K ?? info.k ?? []),
    R: Array.from(info.R ?? info.r ?? []),
    P: Array.from(info.P ?? info.p ?? []),
  };
}

function sampleOf(message: Measurement): Sample {
  return {
    id: message.sample_id ?? '',
    board: message.target_id,
    holder: message.chain_id,
    cameras: message.M_cam.map(({ camera_id, image_points, cam_info }) => ({
      id: camera_id,
      points: image_points.map(({ x, y, z }) => [x, y, z ?? 0]),
      info: infoOf(cam_info),
    })),
    lasers: message.M_laser.map(({ laser_id, joint_points }) => ({
      id: laser_id,
      points: joint_points.map(({ position }) => vectorAt(position, 0)),
      joint: joint_points[0]?.name[0],
    })),
    chains: message.M_chain.map(({ chain_id, chain_state }) => ({
      id: chain_id,
      names: chain_state.name,
      positions: Array.from(chain_state.position),
    })),
  };
}

export function createSampleReader(topic: Topic): (data: Uint8Array) => Sample {
  const decode = createDecoder(topic);
  return (data) => {
    const message = decode(data) as Measurement;
    try {
      return sampleOf(message);
    } catch {
      throw new InputError(`${topic.name}: its ${topic.type} lacks the fields of calibration_msgs/RobotMeasurement`);
    }
  };
}
