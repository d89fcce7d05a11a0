import { fromQuaternion, quaternionOf, translationOf, type Pose } from '../../../shared/pose';
import { encodeMessage } from './codec';
import { Wire, type Header } from './wire';

export const POSE_STAMPED = 'geometry_msgs/msg/PoseStamped';

/** Any of `POSE_TYPE`. The pose is not finite where the message's quaternion is zero. */
export function readStampedPose(
  data: Uint8Array,
  { type, encoding }: { type: string; encoding: string },
): Header & { child?: string; pose: Pose } {
  const wire = new Wire(data, encoding);
  const header = wire.header();
  const child = /(TransformStamped|Odometry)$/.test(type) ? wire.string() : undefined;
  const [x, y, z, qx, qy, qz, qw] = Array.from({ length: 7 }, () => wire.float64());
  return { ...header, child, pose: fromQuaternion([x, y, z], [qx, qy, qz, qw]) };
}

export function encodeStampedPose(timeS: number, pose: Pose): Uint8Array {
  const [[x, y, z], [qx, qy, qz, w], sec] = [translationOf(pose), quaternionOf(pose), Math.floor(timeS)];
  return encodeMessage(POSE_STAMPED, {
    header: { stamp: { sec, nanosec: Math.min(999_999_999, Math.round((timeS - sec) * 1e9)) }, frame_id: '' },
    pose: { position: { x, y, z }, orientation: { x: qx, y: qy, z: qz, w } },
  });
}
