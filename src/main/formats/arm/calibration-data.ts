// robot_calibration_msgs/CalibrationData, from ROS 1 or 2.
import { InputError } from '../../../shared/errors';
import type { CameraInfo } from '../../../shared/kinematic-samples';
import type { Vec3 } from '../../../shared/vector';
import { frameName } from '../../robot/transform-tree';
import { infoOf, type InfoMessage } from '../kinematic/measurement';
import type { Topic } from '../recording';
import { createDecoder } from '../ros/codec';
import { ros2DefinitionText, shortType, standardDefinitions } from '../ros/definitions';

interface Message {
  joint_states: { name: string[]; position: ArrayLike<number> };
  observations: {
    sensor_name: string;
    features: { header: { frame_id: string }; point: { x: number; y: number; z: number } }[];
    ext_camera_info: { camera_info: InfoMessage; parameters: { name: string; value: number }[] };
  }[];
}

export interface Observation {
  sensor: string;
  frame: string;
  /** A 2D camera's are pixels, with z zero. */
  points: Vec3[];
  info: CameraInfo;
  /** Such as z_offset_mm and z_scaling. */
  parameters: Map<string, number>;
}

export interface CalibrationData {
  joints: Record<string, number>;
  observations: Observation[];
}

const section = (name: string, fields: string): string => `${'='.repeat(80)}\nMSG: ${name}\n${fields}\n`;
const OWN_TYPES = [
  section(
    'robot_calibration_msgs/Observation',
    'string sensor_name\ngeometry_msgs/PointStamped[] features\nrobot_calibration_msgs/ExtendedCameraInfo ext_camera_info\nsensor_msgs/PointCloud2 cloud\nsensor_msgs/Image image',
  ),
  section(
    'robot_calibration_msgs/ExtendedCameraInfo',
    'sensor_msgs/CameraInfo camera_info\nrobot_calibration_msgs/CameraParameter[] parameters',
  ),
  section('robot_calibration_msgs/CameraParameter', 'string name\nfloat64 value'),
];
const STANDARD_TYPES = [
  'sensor_msgs/JointState',
  'geometry_msgs/PointStamped',
  'sensor_msgs/CameraInfo',
  'sensor_msgs/PointCloud2',
  'sensor_msgs/Image',
];

/** For db3 files, which hold no definitions. */
export function calibrationDataDefinition(): string {
  const standard = new Map(
    STANDARD_TYPES.flatMap((type) => standardDefinitions(type) ?? []).map((each) => [each.name, each]),
  );
  const texts = Array.from(standard, ([name = '', definition]) =>
    section(shortType(name), ros2DefinitionText([definition])),
  );
  return [
    'sensor_msgs/JointState joint_states\nrobot_calibration_msgs/Observation[] observations\n',
    ...OWN_TYPES,
    ...texts,
  ].join('');
}

export const isCalibrationData = ({ type }: Topic): boolean =>
  shortType(type) === 'robot_calibration_msgs/CalibrationData';

function dataOf({ joint_states: { name, position }, observations }: Message): CalibrationData {
  return {
    joints: Object.fromEntries(
      name.map((joint, at) => [joint, position[at]] as const).filter(([, value]) => Number.isFinite(value)),
    ),
    observations: observations.map(({ sensor_name, features, ext_camera_info }) => ({
      sensor: sensor_name,
      frame: frameName(features[0]?.header.frame_id ?? ''),
      points: features.map(({ point }) => [point.x, point.y, point.z]),
      info: infoOf(ext_camera_info.camera_info),
      parameters: new Map(ext_camera_info.parameters.map((each) => [each.name, each.value])),
    })),
  };
}

export function createCalibrationDataReader(topic: Topic): (data: Uint8Array) => CalibrationData {
  const lacksDefinition = !topic.definition && topic.encoding === 'cdr';
  const decode = createDecoder(
    lacksDefinition ? { ...topic, definition: { encoding: 'ros2msg', text: calibrationDataDefinition() } } : topic,
  );
  return (data) => {
    const message = decode(data) as Message;
    try {
      return dataOf(message);
    } catch {
      throw new InputError(
        `${topic.name}: its ${topic.type} has the layout of robot_calibration 0.1, which cannot be read`,
      );
    }
  };
}
