import { poseError, type Pose } from '../../shared/pose';
import { AXES, type Axis, type Transform } from '../../shared/result';
import { DEGREE, type Vec3 } from '../../shared/vector';
import { degrees, fixed, millimetres } from './units';

/** The words for the positive and the negative direction of each axis. */
export type Directions = Record<Axis, readonly [string, string]>;

/** For a parent frame that follows the ROS convention for a robot's base. */
export const ROBOT_DIRECTIONS: Directions = {
  x: ['forward', 'back'],
  y: ['left', 'right'],
  z: ['up', 'down'],
  roll: ['leans right', 'leans left'],
  pitch: ['nose down', 'nose up'],
  yaw: ['turned left', 'turned right'],
};

/** For a sensor, whose axes may point anywhere. */
export const SENSOR_DIRECTIONS: Directions = {
  x: ['along +x', 'along −x'],
  y: ['along +y', 'along −y'],
  z: ['along +z', 'along −z'],
  roll: ['about +x', 'about −x'],
  pitch: ['about +y', 'about −y'],
  yaw: ['about +z', 'about −z'],
};

export interface PoseRow {
  axis: Axis;
  value: string;
  /** Missing when the data does not determine the axis. */
  sigma?: string;
  unit: string;
  direction: string;
}

/** Rounds up, so that an error bar never reads smaller than it is, or as zero. */
function sigmaText(sigma: number, digits: number): string {
  return sigma === 0 ? 'by definition' : `± ${fixed(Math.ceil(sigma * 10 ** digits - 1e-9) / 10 ** digits, digits)}`;
}

export function poseRows({ xyz, rpy, sigma }: Transform, directions: Directions): PoseRow[] {
  return [...xyz, ...rpy].map((value, index) => {
    const axis = AXES[index];
    const [factor, digits, unit] = index < 3 ? [1000, 1, 'mm'] : [1 / DEGREE, 3, '°'];
    const text = fixed(value * factor, digits);
    return {
      axis,
      value: text,
      sigma: sigma[axis] === null ? undefined : sigmaText(sigma[axis] * factor, digits),
      unit,
      direction: Number(text) === 0 ? '' : directions[axis][value > 0 ? 0 : 1],
    };
  });
}

/** An offset in the robot's base frame, largest part first: "249 mm right, 3 mm up". */
export function describeOffset(offset: Vec3): string {
  const parts = offset
    .map((metres, index) => ({ size: Math.abs(metres), word: ROBOT_DIRECTIONS[AXES[index]][metres > 0 ? 0 : 1] }))
    .filter(({ size }) => size >= 0.0005)
    .sort((a, b) => b.size - a.size);
  return parts.map(({ size, word }) => `${millimetres(size, 0)} ${word}`).join(', ') || 'no distance';
}

export function describeChange(from: Pose, to: Pose): string {
  const { distanceM, angleRad } = poseError(from, to);
  return `${millimetres(distanceM)} and ${degrees(angleRad, 2)}`;
}

const numbers = (values: number[]): string => values.map((value) => Number(value.toFixed(9))).join(' ');

export const COPY_FORMS: Record<string, (transform: Transform) => string> = {
  'URDF origin': ({ xyz, rpy }) => `<origin xyz="${numbers(xyz)}" rpy="${numbers(rpy)}"/>`,
  'Position and quaternion (x y z qx qy qz qw)': ({ xyz, quaternion }) => numbers([...xyz, ...quaternion]),
  '4 × 4 matrix': ({ matrix }) => matrix.map(numbers).join('\n'),
};
