import { BASE_LINK } from '../../../shared/frames';
import { fromRows, type Pose } from '../../../shared/pose';
import type { StoredResult } from '../../../shared/project';
import { DUAL_LIDAR_PATH, readDualLidar, updateDualLidar } from '../../formats/stretch/dual-lidar';
import type { Measured, StoredEntry, StretchCalibration } from '../../formats/stretch/entry';
import { JOINT_VALUES_PATH, readJointValues, updateJointValues } from '../../formats/stretch/joint-values';
import { isLeftLidar, isRightLidar, NOMINAL_T_HEAD_LEFT, STRETCH } from '../../formats/stretch/model';
import { RobotYaml } from '../../formats/stretch/robot-yaml';
import { alignedPose } from '../aligned';
import type { Accepted, Exported, Exporter, ReloadedPose } from './exporter';

const FILES = [
  { path: DUAL_LIDAR_PATH, update: updateDualLidar, read: readDualLidar, reader: 'The lidar filter reads it.' },
  { path: JOINT_VALUES_PATH, update: updateJointValues, read: readJointValues, reader: "It changes the robot's TF." },
];

function measured({ createdAt, metrics: { rmsM } }: StoredResult, pose: Pose): Measured {
  // What is zero by definition is written as zero, without the dust of rounding.
  const exact = pose.map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
  return { pose: exact, at: new Date(createdAt), rmsM: typeof rmsM === 'number' ? rmsM : undefined };
}

/** The left lidar stays where the robot's description had it, because the floor was measured from there. */
function leftMount({ floor, align }: Accepted): Pose {
  const sensors = [floor, align].flatMap((result) => result?.sensors ?? []);
  const mount = sensors.find(({ frame, mount }) => isLeftLidar(frame) && mount?.parent === STRETCH.head)?.mount;
  return mount ? fromRows(mount.matrix) : NOMINAL_T_HEAD_LEFT;
}

function lidarsOf(accepted: Accepted): StretchCalibration['lidars'] {
  const { align } = accepted;
  const frames = align?.sensors.map(({ frame }) => frame) ?? [];
  const [leftFrame, rightFrame] = [frames.find(isLeftLidar), frames.find(isRightLidar)];
  if (!align || !leftFrame || !rightFrame) return undefined;
  const T_left_right = alignedPose(align, leftFrame, rightFrame);
  return T_left_right && { ...measured(align, T_left_right), leftFrame, rightFrame, T_head_left: leftMount(accepted) };
}

/** The accepted results in a Stretch 4's terms. Parts that are not about such a robot are absent. */
export function stretchCalibration(accepted: Accepted): Omit<StretchCalibration, 'robotId'> {
  const { floor } = accepted;
  const onStretch = floor?.sensors.some(({ frame }) => isLeftLidar(frame) || isRightLidar(frame));
  const transform = onStretch ? floor?.transforms.find(({ child }) => child === BASE_LINK) : undefined;
  return { lidars: lidarsOf(accepted), floor: floor && transform && measured(floor, fromRows(transform.matrix)) };
}

/** Those that this export wrote, under the frames' names in the results. */
function ownEntries(entries: readonly StoredEntry[], { lidars, floor }: StretchCalibration): ReloadedPose[] {
  return entries.flatMap(({ entry, parent, child, pose }): ReloadedPose[] => {
    if (/^(base_ref|floor_to_base_link_transform)$/.test(entry)) return floor ? [{ parent, child, pose }] : [];
    if (!lidars) return [];
    if (entry === 'right_to_left_transform') return [{ parent: lidars.leftFrame, child: lidars.rightFrame, pose }];
    if (entry === 'lidar_left_joint') return [{ parent, child, pose, expected: lidars.T_head_left }];
    return entry === 'lidar_right_joint' ? [{ parent, child, pose }] : [];
  });
}

export const exportStretch: Exporter = async ({ robotId, accepted, existing }) => {
  const calibration = { robotId, ...stretchCalibration(accepted) };
  const exported: Exported = { files: [], notes: [] };
  if (!calibration.lidars && !calibration.floor) return exported;
  if (accepted.floor && !calibration.floor) {
    exported.notes.push(`The floor is left out of the robot's files, because it was not solved in ${BASE_LINK}.`);
  }
  for (const { path, update, read, reader } of FILES) {
    const { name, text = '' } = await existing(path);
    const yaml = new RobotYaml(text, name);
    exported.notes.push(...update(yaml, calibration));
    exported.files.push({
      path,
      text: yaml.toString(),
      where: `Copy it to the same path in the robot's fleet folder, $HELLO_FLEET_PATH/$HELLO_FLEET_ID. ${reader}`,
      reload: (written) => ownEntries(read(new RobotYaml(written, path)).entries, calibration),
      fleet: true,
    });
  }
  exported.notes.push('Once the files are on the robot, restart its driver and its lidar filter.');
  return exported;
};
