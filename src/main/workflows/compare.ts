import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError } from '../../shared/errors';
import type { Comparison, ComparisonReport } from '../../shared/export';
import { BASE_FOOTPRINT } from '../../shared/frames';
import { compose, poseError, type Pose } from '../../shared/pose';
import { DUAL_LIDAR_PATH, isDualLidarFile, readDualLidar } from '../formats/stretch/dual-lidar';
import type { StoredEntries, StoredEntry } from '../formats/stretch/entry';
import { isJointValuesFile, JOINT_VALUES_PATH, readJointValues } from '../formats/stretch/joint-values';
import { STRETCH } from '../formats/stretch/model';
import { RobotYaml } from '../formats/stretch/robot-yaml';
import { readTextFile } from '../formats/text';
import { exists, touching } from '../project/files';
import type { Project } from '../project/project';
import { acceptedResults } from './exporters/exporter';
import { stretchCalibration } from './exporters/stretch';

const KINDS = [
  { path: DUAL_LIDAR_PATH, matches: isDualLidarFile, read: readDualLidar },
  { path: JOINT_VALUES_PATH, matches: isJointValuesFile, read: readJointValues },
];

interface RobotFile extends StoredEntries {
  /** The name that the robot knows it by, whatever this copy is called. */
  name: string;
  text: string;
}

function parseRobotFile(text: string, fileName: string): RobotFile {
  const yaml = new RobotYaml(text, fileName);
  const kind = KINDS.find(({ matches }) => matches(yaml));
  if (!kind) throw yaml.refuse(`it has no entry of ${KINDS.map(({ path }) => basename(path)).join(' or ')}`);
  return { name: basename(kind.path), text, ...kind.read(yaml) };
}

async function filesAt(path: string): Promise<string[]> {
  if (!(await touching('read', path, () => stat(path))).isDirectory()) return [path];
  const found: string[] = [];
  for (const relative of new Set(KINDS.flatMap((kind) => [kind.path, basename(kind.path)]))) {
    if (await exists(join(path, relative))) found.push(join(path, relative));
  }
  if (found.length === 0) throw new InputError(`${path} has no ${KINDS.map((kind) => kind.path).join(' or ')}.`);
  return found;
}

function currentPose(project: Project, { entry, parent }: StoredEntry): Pose | undefined {
  const { lidars, floor } = stretchCalibration(acceptedResults(project.state()));
  if (parent === BASE_FOOTPRINT) return floor?.pose;
  if (parent === STRETCH.left) return lidars?.pose;
  if (entry === 'lidar_left_joint') return lidars?.T_head_left;
  return lidars && entry === 'lidar_right_joint' ? compose(lidars.T_head_left, lidars.pose) : undefined;
}

function compare(project: Project, file: string, stored: StoredEntry): Comparison {
  const { pose: imported, ...described } = stored;
  const current = currentPose(project, stored);
  return { file, ...described, imported, current, difference: current && poseError(imported, current) };
}

/** The robot's files in the project, beside its accepted results. */
export async function compareImported(project: Project): Promise<ComparisonReport> {
  const report: ComparisonReport = { comparisons: [], notes: [] };
  for (const name of KINDS.map(({ path }) => basename(path))) {
    const text = await project.readImported(name);
    if (text === undefined) continue;
    const { entries, notes } = parseRobotFile(text, name);
    report.comparisons.push(...entries.map((entry) => compare(project, name, entry)));
    report.notes.push(...notes);
  }
  return report;
}

/** Keeps a copy of the robot's files, or of those in a fleet folder. If one cannot be read, none is imported. */
export async function importRobotFiles(project: Project, paths: readonly string[]): Promise<ComparisonReport> {
  const files: RobotFile[] = [];
  for (const path of (await Promise.all(paths.map(filesAt))).flat())
    files.push(parseRobotFile(await readTextFile(path), path));
  for (const { name, text } of files) await project.setImported(name, text);
  return compareImported(project);
}
