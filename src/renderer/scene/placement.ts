import type { Snapshot, SnapshotCloud } from '../../shared/ipc/source';
import { compose, IDENTITY, interpolate, invert, type Pose } from '../../shared/pose';
import type { Review } from '../../shared/review';
import type { SceneContent } from './content';

export const NO_CONTENT: SceneContent = { frame: '', clouds: [] };

/** Where the robot says that a lidar is; the origin where it does not say. */
export const mountOf = ({ tf, urdf }: SnapshotCloud): Pose => tf ?? urdf ?? IDENTITY;

/** The clouds of the given topics, in that order. */
export function cloudsOf(snapshot: Snapshot | undefined, topics?: readonly string[]): SnapshotCloud[] {
  const clouds = snapshot?.clouds ?? [];
  return topics ? topics.flatMap((topic) => clouds.filter((cloud) => cloud.topic === topic)) : clouds;
}

export function snapshotContent(
  snapshot: Snapshot | undefined,
  clouds = cloudsOf(snapshot),
  poseOf = mountOf,
): SceneContent {
  if (!snapshot) return NO_CONTENT;
  return { ...snapshot, clouds: clouds.map((cloud) => ({ name: cloud.frame, xyz: cloud.xyz, pose: poseOf(cloud) })) };
}

/** `blend` runs from 0, before the solve, to 1, after it. The capture's snapshot supplies the robot. */
export function reviewContent(review: Review, blend: number, snapshot?: Snapshot): SceneContent {
  const clouds = review.clouds.map((cloud) => ({ ...cloud, pose: interpolate(cloud.before, cloud.after, blend) }));
  const first = snapshot?.clouds.find(({ frame }) => frame === clouds.at(0)?.name);
  const T_snapshot_first = first?.tf ?? first?.urdf;
  if (!snapshot?.posed || !T_snapshot_first) return { ...review, clouds };
  const T_frame_root = compose(clouds[0].pose, invert(T_snapshot_first), snapshot.posed.T_frame_root);
  return { ...review, clouds, posed: { ...snapshot.posed, T_frame_root } };
}
