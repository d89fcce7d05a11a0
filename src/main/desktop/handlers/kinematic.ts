import { dirname } from 'node:path';
import type { kinematicRequests } from '../../../shared/ipc/kinematic';
import type { Handlers } from '../../../shared/ipc/request';
import { importLaunch } from '../../workflows/kinematic/import';
import { askForFolder, askForPaths, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

export const kinematicHandlers = (desktop: Desktop): Handlers<typeof kinematicRequests> => ({
  async 'kinematic.import'() {
    const [path] = await askForPaths(desktop.window, {
      title: 'Import the launch file that lists the steps',
      filters: filesOfKind('Launch and YAML files', ['launch', 'xml', 'yaml', 'yml']),
      properties: ['openFile'],
    });
    await importLaunch(desktop.workstation.project, path, (name) =>
      askForFolder(desktop.window, { title: `Where is the package ${name}?`, defaultPath: dirname(path) }),
    );
  },
});
