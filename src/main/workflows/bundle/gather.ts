import { basename, join } from 'node:path';
import { CALIBRATION_NAMES, CALIBRATIONS } from '../../../shared/calibrations';
import type { CrossCheck } from '../../../shared/export';
import type { ProjectState } from '../../../shared/project';
import type { BundledResult } from '../../project/bundle/manifest';
import { readTextIfAny } from '../../project/files';
import { currentResults } from '../../project/history';
import type { Project } from '../../project/project';
import { EXPORTERS } from '../exporters';
import { acceptedResults, type Exported, type ExportInput } from '../exporters/exporter';
import { crossCheck } from './cross-check';
import { nominalUrdf } from './description';
import { exportFrames } from './frames';

const FLEET_ID = /^stretch-[a-z0-9]+-\d+$/;

/** Every consumer's files, already read back. */
export interface Gathered extends Exported {
  results: BundledResult[];
  checks: CrossCheck[];
  /** Of weak and simulated results, which the report marks in their own places. */
  reservations: string[];
  nominalUrdf?: string;
}

function reservations({ calibrations }: ProjectState, results: readonly BundledResult[]): string[] {
  const weak = CALIBRATION_NAMES.flatMap((name) => {
    const findings = calibrations[name].current?.findings.filter(({ severity }) => severity === 'warning') ?? [];
    return findings.map(({ message }) => `${CALIBRATIONS[name].title} is weak: ${message}`);
  });
  const simulated = results.some(({ result }) => result.simulated);
  return [...weak, ...(simulated ? ['These results come from simulated data.'] : [])];
}

/** A fleet folder's files are updated from what is there; a bundle's, from the imported ones. */
function robotSide(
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

export async function gather(project: Project, fleetFolder?: string): Promise<Gathered> {
  const state = project.state();
  const accepted = acceptedResults(state);
  const results = currentResults(state);
  const { notes, ...side } = robotSide(project, fleetFolder);
  const nominal = await nominalUrdf(project, accepted);
  const input: ExportInput = {
    ...side,
    accepted,
    choices: (name) => project.state().calibrations[name],
    review: (id) => project.readReview(id),
    urdf: async () => nominal,
  };
  const parts = await Promise.all(EXPORTERS.map((exporter) => exporter(input)));
  const own = parts.flatMap(({ files }) => files);
  const frames = exportFrames(accepted, own, nominal);
  const isRecord = ({ path }: { path: string }): boolean => path.startsWith('results/');
  const all = [...own.filter((file) => !isRecord(file)), ...frames.files, ...own.filter(isRecord)];
  const files = fleetFolder ? all.filter(({ fleet }) => fleet) : all;
  const checked = await crossCheck(files, accepted);
  const said = fleetFolder ? parts.filter((part) => part.files.some(({ fleet }) => fleet)) : [...parts, frames];
  return {
    files,
    results,
    checks: checked.checks,
    nominalUrdf: nominal,
    reservations: reservations(state, results),
    notes: [...state.warnings, ...notes, ...said.flatMap((part) => part.notes), ...checked.notes],
  };
}
