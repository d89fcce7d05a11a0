import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../../shared/errors';
import { compose, fromRows, IDENTITY, invert, type Pose } from '../../../shared/pose';
import type { Sensor } from '../../../shared/project';
import { radarMetricsOf } from '../../../shared/radar';
import {
  AUTOWARE_FILES,
  formatAutowareEntry,
  readAutowareEntries,
  updateAutowareEntry,
  type AutowareEntry,
} from '../../formats/autoware';
import { readTextFile } from '../../formats/text';
import { exists, touching } from '../../project/files';
import { TransformTree } from '../../robot/transform-tree';
import type { Accepted, Exporter, ExportFile } from './exporter';

interface VehicleFile {
  path: string;
  text: string;
  entries: AutowareEntry[];
}

/** A sensor that was measured against another, which stays where the vehicle's files have it. */
interface Move {
  sensor: Sensor;
  anchor: Sensor;
  T_anchor_sensor: Pose;
  /** The sensor in a vehicle frame, for files that do not reach the anchor. */
  known?: AutowareEntry;
}

function radarEntry({ radar }: Accepted): AutowareEntry | undefined {
  const place = radar && radarMetricsOf(radar.metrics).radarInParallelFrame;
  return place ? { parent: place.frame, child: radar.transforms[0].parent, pose: fromRows(place.matrix) } : undefined;
}

/** Lidars first, so that a radar follows the lidar that it was measured against. */
function movesOf(accepted: Accepted): Move[] {
  return [accepted.align, accepted.radar].flatMap((result) =>
    (result?.transforms ?? []).map(({ parent, child, matrix }): Move => {
      const [above, below] = [parent, child].map(
        (frame) => result?.sensors.find((sensor) => sensor.frame === frame) ?? { topic: '', frame },
      );
      return result === accepted.align
        ? { sensor: below, anchor: above, T_anchor_sensor: fromRows(matrix) }
        : { sensor: above, anchor: below, T_anchor_sensor: invert(fromRows(matrix)), known: radarEntry(accepted) };
    }),
  );
}

/** The entry that moves a sensor and nothing else. A lidar's names its mount, not the frame of its clouds. */
function entryOf(
  { sensor: { frame, mount }, known }: Move,
  entries: readonly AutowareEntry[],
): AutowareEntry | undefined {
  const isParent = (name?: string): boolean => entries.some(({ parent }) => parent === name);
  const own = entries.find(({ child }) => child === frame);
  if (own) return { ...own, pose: IDENTITY };
  const carrier = entries.find(({ child }) => child === mount?.parent && !isParent(child) && !/kit|unit/.test(child));
  if (mount && carrier) return { ...carrier, pose: invert(fromRows(mount.matrix)) };
  if (entries.some(({ child }) => child === `${frame}_base_link`)) return undefined;
  const parent = mount ? mount.parent : known?.parent;
  return parent && isParent(parent) ? { parent, child: frame, pose: IDENTITY } : undefined;
}

function placed(move: Move, entries: readonly AutowareEntry[]): AutowareEntry | undefined {
  const { anchor, T_anchor_sensor, known } = move;
  const entry = entryOf(move, entries);
  if (!entry) return undefined;
  const tree = new TransformTree();
  for (const { parent, child, pose } of entries) tree.add(parent, child, pose);
  if (anchor.mount && !tree.has(anchor.frame))
    tree.add(anchor.mount.parent, anchor.frame, fromRows(anchor.mount.matrix));
  const via = (frame: string, T_frame_sensor: Pose): Pose | undefined => {
    const T_parent_frame = tree.lookup(entry.parent, frame);
    return T_parent_frame && compose(T_parent_frame, T_frame_sensor, entry.pose);
  };
  const pose = via(anchor.frame, T_anchor_sensor) ?? (known && via(known.parent, known.pose));
  return pose && { ...entry, pose };
}

async function vehicleFiles(path: string): Promise<VehicleFile[]> {
  const isFolder = (await touching('read', path, () => stat(path))).isDirectory();
  const files: VehicleFile[] = [];
  for (const each of isFolder ? AUTOWARE_FILES.map((name) => join(path, name)) : [path]) {
    if (!(await exists(each))) continue;
    const text = await readTextFile(each);
    files.push({ path: each, text, entries: readAutowareEntries(text, each) });
  }
  if (files.length === 0) throw new InputError(`${path} has no ${AUTOWARE_FILES.join(' or ')}.`);
  return files;
}

/** The vehicle's own files with the accepted radar and lidar poses in them. `path` is their folder, or one of them. */
export async function updateAutoware(
  accepted: Accepted,
  path: string,
): Promise<{ files: VehicleFile[]; notes: string[] }> {
  const files = await vehicleFiles(path);
  const changed = new Set<VehicleFile>();
  const notes: string[] = [];
  for (const move of movesOf(accepted)) {
    const entry = placed(
      move,
      files.flatMap(({ entries }) => entries),
    );
    const file = files.find(({ entries }) => entries.some(({ parent }) => parent === entry?.parent));
    if (!entry || !file) {
      const [sensor, anchor] = [move.sensor.frame, move.anchor.frame];
      notes.push(
        `${sensor} is left out: no entry leads to both it and ${anchor}. Solve with /tf_static or the URDF, which tie a sensor to its mount.`,
      );
      continue;
    }
    const isNew = file.entries.every(({ child }) => child !== entry.child);
    notes.push(
      `${isNew ? 'Added' : 'Updated'} ${entry.child} in ${entry.parent}.${isNew ? ' The xacro must use it to take effect.' : ''}`,
    );
    file.text = updateAutowareEntry(file.text, entry, file.path);
    file.entries = readAutowareEntries(file.text, file.path);
    changed.add(file);
  }
  if (changed.size === 0) {
    throw new InputError(`${path}: nothing was written. ${notes.join(' ') || 'No radar or lidar result is accepted.'}`);
  }
  return { files: [...changed], notes };
}

/** In a bundle: the radar's entry alone, under the name that TIER IV's tool gives it. */
export const exportAutoware: Exporter = ({ accepted }) => {
  const entry = radarEntry(accepted);
  if (!entry) return { files: [], notes: [] };
  const file: ExportFile = {
    path: 'autoware/calibration_results.yaml',
    text: formatAutowareEntry(entry),
    where: `Paste the entry into the vehicle's ${AUTOWARE_FILES.join(' or ')}, or let "boresight export --autoware" do that.`,
    reload: (text) => readAutowareEntries(text, file.path).map((read) => ({ ...read, expected: entry.pose })),
    tolerance: 1e-5,
  };
  return { files: [file], notes: [] };
};
