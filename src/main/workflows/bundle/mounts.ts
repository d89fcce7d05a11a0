import { CALIBRATIONS, type Calibration, type CalibrationName } from '../../../shared/calibrations';
import { fromRows, invert, type Pose } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';
import { frameName } from '../../robot/transform-tree';
import { alignedFrames, alignedPose, anchorOf } from '../aligned';
import type { Accepted } from '../exporters/exporter';

/** A frame that was measured against another, which stays where it is. */
export interface Mount {
  parent: string;
  child: string;
  pose: Pose;
  result: StoredResult;
}

const flipped = ({ parent, child, pose, result }: Mount): Mount => ({
  parent: child,
  child: parent,
  pose: invert(pose),
  result,
});

function mountsOfResult(result: StoredResult, { floor }: Accepted): Mount[] {
  if (result.calibration === 'align') {
    const parent = anchorOf(result, floor?.transforms[0]?.child);
    return alignedFrames(result).flatMap((child) => {
      const pose = child === parent ? undefined : alignedPose(result, parent, child);
      return pose ? [{ parent, child, pose, result }] : [];
    });
  }
  const { measures }: Calibration = CALIBRATIONS[result.calibration as CalibrationName];
  if (measures === 'nothing') return [];
  const mounts = result.transforms.map(({ parent, child, matrix }) => ({
    parent,
    child,
    pose: fromRows(matrix),
    result,
  }));
  // A hand-eye or arm result also places its board, which is no part of the robot.
  if (measures === 'sensors') return mounts.filter(({ child }) => result.sensors.some(({ frame }) => frame === child));
  return measures === 'parent' ? mounts.map(flipped) : mounts;
}

/** From a frame's own mount upwards. */
function chainAbove(mounts: readonly Mount[], frame: string): Mount[] {
  const mount = mounts.find(({ child }) => child === frame);
  return mount ? [mount, ...chainAbove(mounts, mount.parent)] : [];
}

/**
 * The accepted transforms as trees, each mount after its parent's. Where two results place one frame, as a stereo pair
 * and a hand-eye of its second camera do, the earlier one is turned round and follows the later.
 */
export function measuredMounts(accepted: Accepted): { mounts: Mount[]; notes: string[] } {
  let mounts: Mount[] = [];
  const notes: string[] = [];
  for (const raw of Object.values(accepted).flatMap((result) => mountsOfResult(result, accepted))) {
    const mount = { ...raw, parent: frameName(raw.parent), child: frameName(raw.child) };
    const rootOf = (frame: string): string => chainAbove(mounts, frame).at(-1)?.parent ?? frame;
    if (rootOf(mount.parent) === rootOf(mount.child)) {
      notes.push(leftOut(mount, 'the URDF and the launch file', 'other results link the two frames already'));
      continue;
    }
    const above = chainAbove(mounts, mount.child);
    mounts = [...mounts.map((each) => (above.includes(each) ? flipped(each) : each)), mount];
  }
  const depthOf = ({ child }: Mount): number => chainAbove(mounts, child).length;
  return { mounts: mounts.toSorted((a, b) => depthOf(a) - depthOf(b)), notes };
}

export const leftOut = ({ parent, child }: Mount, where: string, why: string): string =>
  `${child} in ${parent} is left out of ${where}: ${why}.`;
