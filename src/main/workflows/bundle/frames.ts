// The two forms that hold every calibration's transforms at once.
import { titleOf } from '../../../shared/calibrations';
import { formatStaticLaunch, readStaticLaunch } from '../../formats/static-launch';
import { BUNDLE, marksOf } from '../../project/bundle/manifest';
import { robotTree } from '../../robot/kinematics';
import { parseUrdf } from '../../robot/urdf';
import type { Accepted, Exported, ExportFile, Reloaded } from '../exporters/exporter';
import { CalibratedUrdf } from './calibrated-urdf';
import { leftOut, measuredMounts, type Mount } from './mounts';

function launchFile(all: readonly Mount[]): Exported {
  // The publisher would take the first for a flag, and no argument can hold a zero byte.
  const isOdd = ({ parent, child }: Mount): boolean => [parent, child].some((frame) => /^-|^$|\p{Cc}/u.test(frame));
  const notes = all.filter(isOdd).map((mount) => leftOut(mount, BUNDLE.launch, 'ROS would not take the name as text'));
  const transforms = all
    .filter((mount) => !isOdd(mount))
    .map(({ result, ...transform }) => ({
      ...transform,
      remark: `${titleOf(result.calibration)}, ${result.id}: ${marksOf(result).join(', ')}`,
    }));
  const file: ExportFile = {
    path: BUNDLE.launch,
    text: formatStaticLaunch(transforms),
    where:
      'For a robot whose URDF does not hold these frames: start it with "ros2 launch", or include it in the bring-up. A frame can have one parent only, so use either this or the calibrated URDF.',
    reload: readStaticLaunch,
  };
  return { files: transforms.length ? [file] : [], notes };
}

function urdfFile({ text, mounts }: CalibratedUrdf, parts: readonly ExportFile[]): ExportFile {
  const isMoved = (frame: string): boolean => mounts.some(({ child }) => child === frame);
  async function reload(written: string): Promise<Reloaded[]> {
    const tree = robotTree(parseUrdf(written, BUNDLE.urdf));
    const inherited = (await Promise.all(parts.map(async (part) => (await part.reload?.(part.text)) ?? []))).flat();
    const kept = inherited.flatMap((each) =>
      'pose' in each && !isMoved(each.parent) && !isMoved(each.child) ? [each] : [],
    );
    return [...mounts, ...kept].map(({ parent, child, pose }) => ({
      parent,
      child,
      pose: tree.lookup(parent, child) ?? pose.map(() => NaN),
      expected: pose,
    }));
  }
  return {
    path: BUNDLE.urdf,
    text,
    where:
      "The robot's description with every accepted result in it. Give it to robot_state_publisher in place of the nominal one. It names the same meshes.",
    reload,
  };
}

/** `others` are the exporters' files, among which may be descriptions that a kinematic calibration has changed. */
export function exportFrames(accepted: Accepted, others: readonly ExportFile[], nominal?: string): Exported {
  const { mounts, notes } = measuredMounts(accepted);
  const parts = others.filter(({ urdf }) => urdf);
  const start = parts[0]?.text ?? nominal;
  if (start === undefined) {
    const launch = launchFile(mounts);
    if (mounts.length)
      notes.push(
        "There is no calibrated URDF, because the robot's description is not known. Import its URDF to get one.",
      );
    return { files: launch.files, notes: [...notes, ...launch.notes] };
  }
  const urdf = new CalibratedUrdf(start);
  for (const { text } of parts.slice(1)) urdf.merge(text, nominal ?? start);
  const fixed = mounts.filter((mount) => {
    const joint = urdf.movingJointOf(mount);
    if (joint) notes.push(leftOut(mount, 'the URDF and the launch file', `the joint ${joint.name} moves between them`));
    return !joint;
  });
  const isFree = ({ parent }: Mount): boolean => parts.length === 0 && fixed.every(({ child }) => child !== parent);
  for (const mount of fixed.filter(isFree)) urdf.holdAnchor(mount);
  for (const mount of fixed) urdf.place(mount);
  const launch = launchFile(fixed);
  return {
    files: [...(parts.length || urdf.mounts.length ? [urdfFile(urdf, parts.slice(0, 1))] : []), ...launch.files],
    notes: [...notes, ...urdf.notes, ...launch.notes],
  };
}
