import { dirname, join } from 'node:path';
import type { ExportReport } from '../../../shared/export';
import type { exportRequests } from '../../../shared/ipc/export';
import type { Handlers } from '../../../shared/ipc/request';
import { compareImported, importRobotFiles } from '../../workflows/compare';
import { defaultFleetFolder, exportProject, previewExport } from '../../workflows/export';
import { stemOf } from '../../workflows/workstation/places';
import { askForFolder, askForPaths, askWhereToSave, confirm, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

async function saveBundle({ window, workstation: { project } }: Desktop, allowStale: boolean): Promise<ExportReport> {
  const defaultPath = join(dirname(project.folder), `${stemOf(project.folder)}-calibration.zip`);
  const path = await askWhereToSave(window, {
    title: 'Save the bundle',
    defaultPath,
    filters: filesOfKind('Bundles', ['zip']),
  });
  return exportProject(project, { kind: 'bundle', path }, { allowStale });
}

async function writeFleet({ window, workstation: { project } }: Desktop, allowStale: boolean): Promise<ExportReport> {
  const { simulated } = await previewExport(project);
  if (simulated) {
    await confirm(
      window,
      'These results come from simulated data.',
      'A real robot that reads them will misplace what it sees.',
      'Write them anyway',
    );
  }
  const folder = await askForFolder(window, {
    title: "Choose the robot's fleet folder",
    defaultPath: defaultFleetFolder(),
    buttonLabel: 'Write here',
  });
  return exportProject(project, { kind: 'fleet', folder }, { allowStale, allowSimulated: simulated });
}

export const exportHandlers = (desktop: Desktop): Handlers<typeof exportRequests> => ({
  'export.preview': () => previewExport(desktop.workstation.project),
  'export.write': ({ kind, allowStale }) => (kind === 'bundle' ? saveBundle : writeFleet)(desktop, allowStale),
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
