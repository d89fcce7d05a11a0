import { basename, join, resolve } from 'node:path';
import { CALIBRATION_NAMES, CALIBRATIONS } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import type { ExportOptions, ExportPreview, ExportReport, ExportTarget } from '../../shared/export';
import type { ProjectState } from '../../shared/project';
import { zipBundle, type BundleContent } from '../project/bundle';
import { exists, readTextIfAny, writeAtomically } from '../project/files';
import type { Project } from '../project/project';
import { replaceFiles } from '../project/replace-files';
import { EXPORTERS } from './exporters';
import { updateAutoware } from './exporters/autoware';
import type { Accepted, Exported, ExportInput } from './exporters/exporter';

const FLEET_ID = /^stretch-[a-z0-9]+-\d+$/;

/** Set on the robot's own computer. */
export function defaultFleetFolder(): string | undefined {
  const { HELLO_FLEET_PATH, HELLO_FLEET_ID } = process.env;
  return HELLO_FLEET_PATH && HELLO_FLEET_ID ? join(HELLO_FLEET_PATH, HELLO_FLEET_ID) : undefined;
}

function currentResults({ calibrations }: ProjectState): BundleContent['results'] {
  return CALIBRATION_NAMES.flatMap((name) => {
    const { current, stale } = calibrations[name];
    return current ? [{ result: current, stale }] : [];
  });
}

export const acceptedResults = (state: ProjectState): Accepted =>
  Object.fromEntries(currentResults(state).map(({ result }) => [result.calibration, result]));

function reservations(state: ProjectState): string[] {
  const notes = CALIBRATION_NAMES.flatMap((name) => {
    const warnings = state.calibrations[name].current?.findings.filter(({ severity }) => severity === 'warning') ?? [];
    return warnings.map(({ message }) => `${CALIBRATIONS[name].title} is weak: ${message}`);
  });
  const simulated = currentResults(state).some(({ result }) => result.simulated);
  return [...state.warnings, ...notes, ...(simulated ? ['These results come from simulated data.'] : [])];
}

/** A fleet folder's files are updated from what is there; a bundle's, from the imported ones. */
function inputFor(
  project: Project,
  fleetFolder?: string,
): Pick<ExportInput, 'robotId' | 'existing'> & { notes: string[] } {
  const { robotName } = project.state();
  if (!fleetFolder) {
    const existing: ExportInput['existing'] = async (path) => ({
      name: `the imported ${basename(path)}`,
      text: await project.readImported(basename(path)),
    });
    return { robotId: robotName, existing, notes: [] };
  }
  const robotId = FLEET_ID.test(basename(fleetFolder)) ? basename(fleetFolder) : robotName;
  const another = FLEET_ID.test(robotName) && robotId !== robotName;
  return {
    robotId: another ? robotName : robotId,
    existing: async (path) => ({ name: join(fleetFolder, path), text: await readTextIfAny(join(fleetFolder, path)) }),
    notes: another ? [`This project is for ${robotName}, but the fleet folder is that of ${robotId}.`] : [],
  };
}

async function prepare(project: Project, fleetFolder?: string): Promise<Omit<ExportPreview, 'files'> & Exported> {
  const state = project.state();
  const results = currentResults(state);
  const { notes, ...input } = inputFor(project, fleetFolder);
  const parts = await Promise.all(
    EXPORTERS.map((exporter) =>
      exporter({
        ...input,
        accepted: acceptedResults(state),
        review: (id) => project.readReview(id),
        urdf: () => project.readUrdf(),
      }),
    ),
  );
  const files = parts.flatMap((part) => part.files);
  return {
    files,
    fleet: files.some(({ fleet }) => fleet),
    stale: results.flatMap(({ stale }) => stale ?? []),
    simulated: results.some(({ result }) => result.simulated),
    notes: [...reservations(state), ...notes, ...parts.flatMap((part) => part.notes)],
  };
}

async function fleetFiles(
  project: Project,
  files: Exported['files'],
  folder: string,
): Promise<Pick<ExportPreview, 'files' | 'notes'>> {
  if (!(await exists(folder))) throw new InputError(`The fleet folder ${folder} does not exist.`);
  const own = files.filter(({ fleet }) => fleet).map(({ path, text }) => ({ path: join(folder, path), text }));
  if (own.length > 0) return { files: own, notes: [] };
  throw new InputError(`${project.folder} has no result for a Stretch 4's fleet folder. Export a bundle instead.`);
}

/** Has no files while nothing is accepted. */
export async function previewExport(project: Project): Promise<ExportPreview> {
  const prepared = await prepare(project);
  return { ...prepared, files: prepared.files.map(({ path, text }) => ({ path, text })) };
}

export async function exportProject(
  project: Project,
  target: ExportTarget,
  { allowStale, allowSimulated }: ExportOptions = {},
): Promise<ExportReport> {
  const destination = resolve(target.kind === 'fleet' ? target.folder : target.path);
  const prepared = await prepare(project, target.kind === 'fleet' ? destination : undefined);
  const { files, stale } = prepared;
  const notes = [...stale.map((reason) => `Stale: ${reason}`), ...prepared.notes];
  if (files.length === 0) throw new InputError(`${project.folder} has no accepted result to export.`);
  if (stale.length && !allowStale) {
    throw new InputError(
      `${project.folder} has a stale result. ${stale.join(' ')} Solve it again, or allow stale results.`,
    );
  }
  if (target.kind === 'bundle') {
    const state = project.state();
    await writeAtomically(
      destination,
      zipBundle({ robotName: state.robotName, files, results: currentResults(state) }),
    );
    return { written: [destination], backups: [], notes };
  }
  const placed =
    target.kind === 'autoware'
      ? await updateAutoware(acceptedResults(project.state()), destination)
      : await fleetFiles(project, files, destination);
  if (prepared.simulated && !allowSimulated) {
    throw new InputError(
      `${project.folder} holds simulated results, which would mislead a real robot. Allow simulated results to write them all the same.`,
    );
  }
  const written = placed.files.map(({ path }) => path);
  return { written, backups: await replaceFiles(placed.files), notes: [...notes, ...placed.notes] };
}
