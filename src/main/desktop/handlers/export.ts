import { dirname, join } from 'node:path';
import type { ExportReport, ImportReport } from '../../../shared/export';
import type { exportRequests } from '../../../shared/ipc/export';
import type { Handlers } from '../../../shared/ipc/request';
import { currentResults } from '../../project/history';
import { compareImported, importRobotFiles } from '../../workflows/compare';
import { defaultFleetFolder, exportProject, previewExport } from '../../workflows/export';
import { runTask } from '../../workflows/run-task';
import { stemOf } from '../../workflows/workstation/places';
import { askForFolder, askForPaths, askWhereToSave, confirm, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

const SAVED = {
  bundle: { title: 'Save the bundle', kinds: 'Bundles', extension: 'zip' },
  report: { title: 'Save the report', kinds: 'Web pages', extension: 'html' },
};

async function save(
  { window, workstation }: Desktop,
  kind: keyof typeof SAVED,
  allowStale: boolean,
): Promise<ExportReport> {
  const { project, jobs } = workstation;
  const { title, kinds, extension } = SAVED[kind];
  const defaultPath = join(dirname(project.folder), `${stemOf(project.folder)}-calibration.${extension}`);
  const path = await askWhereToSave(window, { title, defaultPath, filters: filesOfKind(kinds, [extension]) });
  return jobs.run('Exporting', (job) => exportProject(project, { kind, path }, { allowStale }, job));
}

const askForBundle = async ({ window }: Desktop, title: string): Promise<string> =>
  (await askForPaths(window, { title, filters: filesOfKind('Bundles', ['zip']), properties: ['openFile'] }))[0];

async function importChosenBundle(desktop: Desktop): Promise<ImportReport> {
  const { importBundle } = await import('../../workflows/bundle/import');
  const { project } = desktop.workstation;
  const bundle = await desktop.workstation.readBundle(await askForBundle(desktop, 'Import a bundle'));
  const [theirs, ours] = [bundle.robot, project.state().robotName];
  if (theirs !== ours) {
    const detail = `This project is for ${ours}. A calibration fits only the robot that it was measured on.`;
    await confirm(desktop.window, `This is the calibration of ${theirs}.`, detail, 'They are one robot');
  }
  return importBundle(project, bundle);
}

async function writeInPlace(
  { window, workstation: { project } }: Desktop,
  kind: 'fleet' | 'autoware',
  allowStale: boolean,
): Promise<ExportReport> {
  const simulated = currentResults(project.state()).some(({ result }) => result.simulated);
  if (simulated) {
    await confirm(
      window,
      'These results come from simulated data.',
      'A real robot that reads them will misplace what it sees.',
      'Write them anyway',
    );
  }
  const asked = {
    fleet: { title: "Choose the robot's fleet folder", defaultPath: defaultFleetFolder() },
    autoware: { title: 'Choose the folder of sensor_kit_calibration.yaml and sensors_calibration.yaml' },
  };
  const folder = await askForFolder(window, { ...asked[kind], buttonLabel: 'Write here' });
  const target = kind === 'fleet' ? { kind, folder } : { kind, path: folder };
  return exportProject(project, target, { allowStale, allowSimulated: simulated }, {});
}

export const exportHandlers = (desktop: Desktop): Handlers<typeof exportRequests> => ({
  'export.preview': () => previewExport(desktop.workstation.project, {}),
  'export.write': ({ kind, allowStale }) =>
    kind === 'fleet' || kind === 'autoware' ? writeInPlace(desktop, kind, allowStale) : save(desktop, kind, allowStale),
  'export.importBundle': () => importChosenBundle(desktop),
  async 'export.verify'() {
    const input = await askForBundle(desktop, 'Verify a bundle');
    return desktop.workstation.jobs.run('Verifying the bundle', (job) => runTask({ name: 'verifyBundle', input }, job));
  },
  async 'export.import'() {
    const paths = await askForPaths(desktop.window, {
      title: "Import the robot's calibration files",
      defaultPath: defaultFleetFolder(),
      filters: filesOfKind('YAML', ['yaml', 'yml']),
      properties: ['openFile', 'multiSelections'],
    });
    return importRobotFiles(desktop.workstation.project, paths);
  },
  'export.compare': () => compareImported(desktop.workstation.project),
});
