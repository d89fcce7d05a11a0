import { join, resolve } from 'node:path';
import { InputError } from '../../shared/errors';
import type { ExportOptions, ExportPreview, ExportReport, ExportTarget } from '../../shared/export';
import type { JobOptions } from '../jobs/job';
import { exists, writeAtomically } from '../project/files';
import type { Project } from '../project/project';
import { replaceFiles } from '../project/replace-files';
import { updateAutoware } from './exporters/autoware';
import { acceptedResults } from './exporters/exporter';
import { runTask } from './run-task';

type Placed = { files: { path: string; text: string }[]; notes: string[] };

const INLINE: JobOptions = { inline: true };

/** Set on the robot's own computer. */
export function defaultFleetFolder(): string | undefined {
  const { HELLO_FLEET_PATH, HELLO_FLEET_ID } = process.env;
  return HELLO_FLEET_PATH && HELLO_FLEET_ID ? join(HELLO_FLEET_PATH, HELLO_FLEET_ID) : undefined;
}

async function fleetFiles(project: Project, files: Placed['files'], folder: string): Promise<Placed> {
  if (!(await exists(folder))) throw new InputError(`The fleet folder ${folder} does not exist.`);
  if (files.length > 0)
    return { files: files.map(({ path, text }) => ({ path: join(folder, path), text })), notes: [] };
  throw new InputError(`${project.folder} has no result for a Stretch 4's fleet folder. Export a bundle instead.`);
}

/** Has no files while nothing is accepted. */
export const previewExport = ({ folder }: Project, job = INLINE): Promise<ExportPreview> =>
  runTask({ name: 'assemble', input: { folder } }, job);

export async function exportProject(
  project: Project,
  target: ExportTarget,
  { allowStale, allowSimulated }: ExportOptions = {},
  job = INLINE,
): Promise<ExportReport> {
  const { folder } = project;
  const destination = resolve(target.kind === 'fleet' ? target.folder : target.path);
  const accepted = acceptedResults(project.state());
  if (Object.keys(accepted).length === 0) throw new InputError(`${folder} has no accepted result to export.`);
  const fleetFolder = target.kind === 'fleet' ? destination : undefined;
  const zip = target.kind === 'bundle' || target.kind === 'report';
  const { stale, checks, ...assembled } = await runTask({ name: 'assemble', input: { folder, fleetFolder, zip } }, job);
  const notes = [...stale.map((reason) => `Stale: ${reason}`), ...assembled.notes];
  // A report changes nothing on a robot, and says itself what is stale.
  if (stale.length && !allowStale && target.kind !== 'report') {
    throw new InputError(`${folder} has a stale result. ${stale.join(' ')} Solve it again, or allow stale results.`);
  }
  const single = target.kind === 'report' ? assembled.report : assembled.zip;
  if (single) {
    await writeAtomically(destination, single);
    return { written: [destination], backups: [], checks, notes };
  }
  const placed = fleetFolder
    ? await fleetFiles(project, assembled.files, fleetFolder)
    : await updateAutoware(accepted, destination);
  if (assembled.simulated && !allowSimulated) {
    throw new InputError(
      `${folder} holds simulated results, which would mislead a real robot. Allow simulated results to write them all the same.`,
    );
  }
  const written = placed.files.map(({ path }) => path);
  const backups = await replaceFiles(placed.files);
  return { written, backups, checks: fleetFolder ? checks : [], notes: [...notes, ...placed.notes] };
}
