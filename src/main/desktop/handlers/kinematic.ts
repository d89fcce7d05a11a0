import { dirname } from 'node:path';
import type { kinematicRequests } from '../../../shared/ipc/kinematic';
import type { Handlers } from '../../../shared/ipc/request';
import { importLaunch } from '../../workflows/kinematic/import';
import { runTask } from '../../workflows/run-task';
import { askForFolder, askForPaths, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

/** Asks for the folder of each package that is not beside the file, as `--package` gives it. */
async function readAsking({ window }: Desktop, path: string): Promise<KinematicConfig> {
  const packages: Record<string, string> = {};
  for (;;) {
    const read = await runTask({ name: 'readLaunch', input: { path, packages } }, {});
    if (!('missingPackage' in read)) return read;
    const title = `Where is the package ${read.missingPackage}?`;
    packages[read.missingPackage] = await askForFolder(window, { title, defaultPath: dirname(path) });
  }
}

export const kinematicHandlers = (desktop: Desktop): Handlers<typeof kinematicRequests> => ({
  async 'kinematic.import'() {
    const [path] = await askForPaths(desktop.window, {
      title: 'Import the launch file that lists the steps',
      filters: filesOfKind('Launch and YAML files', ['launch', 'xml', 'yaml', 'yml']),
      properties: ['openFile'],
    });
    await desktop.workstation.project.choose('kinematic', { setup: { config: await readAsking(desktop, path) } });
  },
});
