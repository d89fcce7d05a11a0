import { isMap, isScalar, YAMLMap } from 'yaml';
import { BASE_FOOTPRINT, BASE_LINK } from '../../../shared/frames';
import { compose, fromXyzRpy, rpyOf, translationOf, type Pose } from '../../../shared/pose';
import { vectorAt, type Vec3 } from '../../../shared/vector';
import { originOf, wrap, type StoredEntries, type StretchCalibration } from './entry';
import { STRETCH } from './model';
import { readNumbers } from './numbers';
import { formatFloat, keyOf, toNode, type RobotYaml, type Value } from './robot-yaml';

/** Within the fleet folder. */
export const JOINT_VALUES_PATH = 'stretch_calibration_values.yaml';

const JOINTS = 'joint_calibration';
/** Version 1 keeps everything here, and version 2 may use it in place of `joint_calibration`. */
const LEGACY_ROOT = 'robot_calibration';
const DATA_KEYS = ['xyz', 'rpy', 'parent', 'child'];

export const isJointValuesFile = (yaml: RobotYaml): boolean =>
  [JOINTS, LEGACY_ROOT].some((key) => yaml.at(yaml.root, key));

function mapAt(yaml: RobotYaml, node: unknown, key: string): YAMLMap | undefined {
  const found = yaml.at(node, key);
  if (isMap(found)) return found;
  if (!found || (isScalar(found) && /^(|~|null)$/.test(String(found.value)))) return undefined;
  throw yaml.refuse(`${key} does not hold keys and values`);
}

function convertJoint(yaml: RobotYaml, joint: YAMLMap): void {
  const data = Object.assign(new YAMLMap(), { items: joint.items.filter((pair) => DATA_KEYS.includes(keyOf(pair))) });
  const metadata = mapAt(yaml, joint, 'metadata')?.items ?? [];
  const others = joint.items.filter((pair) => ![...DATA_KEYS, 'metadata'].includes(keyOf(pair)));
  joint.items = [];
  yaml.set(joint, 'data', data);
  joint.items.push(...metadata, ...others);
}

/** Whatever else version 1 kept beside its joints moves to the top level. */
function convertVersion1(yaml: RobotYaml, legacy: YAMLMap): void {
  const joints = mapAt(yaml, legacy, 'joints') ?? new YAMLMap();
  for (const joint of new Set(joints.items.map(({ value }) => yaml.at(value))))
    if (isMap(joint)) convertJoint(yaml, joint);
  mapAt(yaml, legacy, 'metadata')?.delete('version');
  yaml.root.delete(LEGACY_ROOT);
  yaml.set(yaml.root, 'version', toNode('2.0'));
  yaml.set(yaml.root, JOINTS, joints);
  yaml.root.items.push(...legacy.items.filter((pair) => keyOf(pair) !== 'joints' && !yaml.root.has(keyOf(pair))));
}

/** Brings the file to version 2 and returns its joints. `ignored`: the robot would not have read them. */
function openJoints(yaml: RobotYaml): { joints: YAMLMap; ignored: boolean } {
  const version = yaml.textAt(yaml.root, 'version') ?? yaml.textAt(yaml.root, LEGACY_ROOT, 'metadata', 'version');
  if (version && !/^[12]/.test(version)) throw yaml.refuse(`its version is ${version}, and only 1 and 2 are known`);
  const legacy = mapAt(yaml, yaml.root, JOINTS) ? undefined : mapAt(yaml, yaml.root, LEGACY_ROOT);
  if (legacy && (version?.startsWith('1') || legacy.has('joints'))) convertVersion1(yaml, legacy);
  else if (!version?.startsWith('2') || !yaml.root.has('version')) yaml.set(yaml.root, 'version', toNode('2.0'));
  const found = mapAt(yaml, yaml.root, JOINTS) ?? mapAt(yaml, yaml.root, LEGACY_ROOT);
  const joints = found ?? new YAMLMap();
  if (!found) yaml.set(yaml.root, JOINTS, joints);
  return { joints, ignored: !version && joints.items.length > 0 };
}

function jointData(parent: string, child: string, origin: Pose): Value {
  const words = (values: Vec3): string => values.map(formatFloat).join(' ');
  return { xyz: words(translationOf(origin)), rpy: words(rpyOf(origin)), parent, child };
}

/** These origins are what changes the robot's TF. Returns what the user should know. */
export function updateJointValues(yaml: RobotYaml, { robotId, lidars, floor }: StretchCalibration): string[] {
  const { joints, ignored } = openJoints(yaml);
  if (floor) {
    const data = jointData(BASE_FOOTPRINT, BASE_LINK, floor.pose);
    yaml.set(joints, 'base_ref', toNode(wrap(data, robotId, floor, 'svd')));
  }
  if (lidars) {
    const left = jointData(STRETCH.head, lidars.leftFrame, lidars.T_head_left);
    const right = jointData(STRETCH.head, lidars.rightFrame, compose(lidars.T_head_left, lidars.pose));
    yaml.set(joints, 'lidar_left_joint', toNode(wrap(left, robotId, lidars, 'gicp')));
    yaml.set(joints, 'lidar_right_joint', toNode(wrap(right, robotId, lidars, 'gicp')));
  }
  return ignored
    ? [`${yaml.fileName} had no version, so the robot ignored it. Its other entries now take effect too.`]
    : [];
}

export function readJointValues(yaml: RobotYaml): StoredEntries {
  const { joints, ignored } = openJoints(yaml);
  const notes = ignored ? [`${yaml.fileName} has no version, so the robot ignores it.`] : [];
  const entries = joints.items.flatMap((pair) => {
    const entry = keyOf(pair);
    const data = yaml.at(pair.value, 'data');
    const missing = ['xyz', 'rpy', 'parent'].filter((key) => !yaml.at(data, key));
    if (missing.length) {
      notes.push(`In ${yaml.fileName}, ${entry} has no ${missing.join(' or ')}, so it cannot be compared.`);
      return [];
    }
    const [xyz, rpy] = ['xyz', 'rpy'].map((key) => readNumbers(yaml, yaml.at(data, key), 3, `${key} of ${entry}`));
    const [parent, child] = ['parent', 'child'].map((key) => yaml.textAt(data, key) ?? '');
    return {
      entry,
      parent,
      child,
      pose: fromXyzRpy(vectorAt(xyz, 0), vectorAt(rpy, 0)),
      ...originOf(yaml, pair.value),
    };
  });
  return { entries, notes };
}
