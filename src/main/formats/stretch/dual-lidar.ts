import { isSeq } from 'yaml';
import { BASE_FOOTPRINT, BASE_LINK } from '../../../shared/frames';
import { fromAxes, invert, orthonormalize, toRows, type Pose } from '../../../shared/pose';
import { cross, norm, normalize, scale, subtract, vectorAt } from '../../../shared/vector';
import { originOf, wrap, type StoredEntries, type StoredEntry, type StretchCalibration } from './entry';
import { STRETCH } from './model';
import { readNumbers } from './numbers';
import { toNode, type RobotYaml } from './robot-yaml';

/** Within the fleet folder. */
export const DUAL_LIDAR_PATH = 'calibration_dual_lidar/dual_lidar_calibration.yaml';

const LIDARS = 'right_to_left_transform';
/** Despite its name, this takes base_link points into base_footprint. */
const FLOOR = 'floor_to_base_link_transform';
const FLOOR_SYNONYM = 'base_link_to_base_footprint_transform';
const PLANE = 'floor_model_params';
/** The robot's own words, although its plane is really `normal · p = distance`. */
const PLANE_DESCRIPTION = 'Floor plane: normal [x,y,z] dot point + distance = 0';

export const isDualLidarFile = (yaml: RobotYaml): boolean =>
  [LIDARS, FLOOR, FLOOR_SYNONYM, PLANE].some((key) => yaml.at(yaml.root, key));

/** Replaces the entries that were measured and keeps all others. Returns what the user should know. */
export function updateDualLidar(yaml: RobotYaml, { robotId, lidars, floor }: StretchCalibration): string[] {
  if (lidars) yaml.set(yaml.root, LIDARS, toNode(wrap(toRows(lidars.pose), robotId, lidars, 'gicp')));
  if (!floor) {
    const kept = yaml.at(yaml.root, FLOOR) ?? yaml.at(yaml.root, FLOOR_SYNONYM);
    return kept ? [`The floor in ${yaml.fileName} was measured before this alignment. Calibrate the floor again.`] : [];
  }
  // The synonym is never added, but one left at its old value would contradict the new one.
  for (const key of yaml.at(yaml.root, FLOOR_SYNONYM) ? [FLOOR, FLOOR_SYNONYM] : [FLOOR]) {
    yaml.set(yaml.root, key, toNode(wrap(toRows(floor.pose), robotId, floor, 'svd')));
  }
  const plane = { normal: floor.pose.slice(8, 11), distance: -floor.pose[11], description: PLANE_DESCRIPTION };
  yaml.set(yaml.root, PLANE, toNode(wrap(plane, robotId, floor, 'svd')));
  return [];
}

/** Legacy entries have no `data` wrapper. */
const dataOf = (yaml: RobotYaml, key: string): unknown => yaml.at(yaml.root, key, 'data') ?? yaml.at(yaml.root, key);

function readMatrix(yaml: RobotYaml, key: string): Pose {
  const matrix = readNumbers(yaml, dataOf(yaml, key), 16, key);
  const rigid = orthonormalize(matrix).every((value, index) => Math.abs(value - matrix[index]) < 0.01);
  if (!rigid) throw yaml.refuse(`${key} is not a rigid transform`);
  return matrix;
}

function readPlane(yaml: RobotYaml): Pose {
  const data = dataOf(yaml, PLANE);
  const values = isSeq(data)
    ? readNumbers(yaml, data, 4, PLANE)
    : [
        ...readNumbers(yaml, yaml.at(data, 'normal'), 3, `the normal of ${PLANE}`),
        ...readNumbers(yaml, yaml.at(data, 'distance'), 1, `the distance of ${PLANE}`),
      ];
  const z = normalize(vectorAt(values, 0));
  if (!(z[2] > 0)) throw yaml.refuse(`the normal of ${PLANE} does not point up`);
  const x = normalize(subtract([1, 0, 0], scale(z, z[0])));
  return invert(fromAxes(x, cross(z, x), z, scale(z, values[3])));
}

const samePlane = (a: Pose, b: Pose): boolean =>
  norm(subtract(vectorAt(a, 8), vectorAt(b, 8))) < 1e-4 && Math.abs(a[11] - b[11]) < 1e-4;

export function readDualLidar(yaml: RobotYaml): StoredEntries {
  const has = (key: string): boolean => yaml.at(yaml.root, key) !== undefined;
  const entryOf = (entry: string, parent: string, child: string): StoredEntry => {
    const pose = entry === PLANE ? readPlane(yaml) : readMatrix(yaml, entry);
    return { entry, parent, child, pose, ...originOf(yaml, yaml.at(yaml.root, entry)) };
  };
  const floorKey = [FLOOR, FLOOR_SYNONYM, PLANE].find(has);
  const lidars = has(LIDARS) ? [entryOf(LIDARS, STRETCH.left, STRETCH.right)] : [];
  const floor = floorKey ? [entryOf(floorKey, BASE_FOOTPRINT, BASE_LINK)] : [];
  const disagree = has(PLANE) && !samePlane(floor[0].pose, readPlane(yaml));
  return {
    entries: [...lidars, ...floor],
    notes: disagree ? [`In ${yaml.fileName}, ${PLANE} disagrees with ${floorKey}. The matrix is used.`] : [],
  };
}
