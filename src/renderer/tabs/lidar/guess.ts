import type { AlignSetup } from '../../../shared/calibrations';
import type { SnapshotCloud } from '../../../shared/ipc/source';
import { compose, invert, type Pose } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';

export interface Guess {
  origin: 'user' | 'tf' | 'urdf' | 'none';
  T_target_lidar?: Pose;
}

/** The guess that a solve with this set-up would start from. */
export function guessFor(
  lidar: SnapshotCloud,
  target: SnapshotCloud,
  { guess = 'auto', poses = {} }: AlignSetup,
): Guess {
  const key = [lidar.topic, lidar.frame].find((name) => Object.hasOwn(poses, name));
  if (key !== undefined) return { origin: 'user', T_target_lidar: poses[key] };
  for (const origin of ['tf', 'urdf'] as const) {
    const [T_view_target, T_view_lidar] = [target[origin], lidar[origin]];
    if ((guess === 'auto' || guess === origin) && T_view_target && T_view_lidar) {
      return { origin, T_target_lidar: compose(invert(T_view_target), T_view_lidar) };
    }
  }
  return { origin: 'none' };
}

/** The user's own guesses, with one lidar's replaced or removed. */
export function withGuess(
  { poses = {} }: AlignSetup,
  { topic, frame }: { topic: string; frame: string },
  pose?: Pose,
): AlignSetup['poses'] {
  const others = Object.entries(poses).filter(([name]) => name !== topic && name !== frame);
  return Object.fromEntries(pose ? [...others, [topic, [...pose]]] : others);
}

/** Whether poses fit alike for a lidar and the user has not yet said which is meant. */
export function awaitsPick({ rivals = [], sensors, provenance }: StoredResult): boolean {
  const { poses = {} } = provenance.setup as AlignSetup;
  return sensors.some(
    ({ topic, frame }) =>
      rivals.some(({ child }) => child === frame) && !Object.hasOwn(poses, topic) && !Object.hasOwn(poses, frame),
  );
}
