import { fromQuaternion, type Pose, type Quaternion } from '../../../shared/pose';
import type { Vec3 } from '../../../shared/vector';
import { Wire } from './wire';

export interface StampedTransform {
  parent: string;
  child: string;
  stampNs: bigint;
  /** T_parent_child. Not finite where the message's quaternion is zero. */
  pose: Pose;
}

export interface JointState {
  stampNs: bigint;
  positions: Record<string, number>;
}

export function readTransforms(data: Uint8Array, encoding: string): StampedTransform[] {
  const wire = new Wire(data, encoding);
  return wire.sequence(() => {
    const { frame, stampNs } = wire.header();
    const child = wire.string();
    const xyz: Vec3 = [wire.float64(), wire.float64(), wire.float64()];
    const quaternion: Quaternion = [wire.float64(), wire.float64(), wire.float64(), wire.float64()];
    return { parent: frame, child, stampNs, pose: fromQuaternion(xyz, quaternion) };
  });
}

export function readJointState(data: Uint8Array, encoding: string): JointState {
  const wire = new Wire(data, encoding);
  const { stampNs } = wire.header();
  const names = wire.sequence(() => wire.string());
  const values = wire.sequence(() => wire.float64());
  const entries = names.map((name, i) => [name, values[i]] as const).filter(([, value]) => Number.isFinite(value));
  return { stampNs, positions: Object.fromEntries(entries) };
}

export const readString = (data: Uint8Array, encoding: string): string => new Wire(data, encoding).string();
