import type { sourceRequests } from '../../../shared/ipc/source';
import type { Handlers } from '../../../shared/ipc/request';
import { projectFilter } from '../../workflows/self-filter/project';
import { robotModelOf } from '../../workflows/workstation/robot-model';
import { askForPaths, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

const DATA_FILES = filesOfKind('Recordings, clouds and images', [
  'mcap',
  'db3',
  'bag',
  'zstd',
  'pcd',
  'ply',
  'bin',
  'jpg',
  'jpeg',
  'png',
]);

async function importDescription(
  { window, workstation }: Pick<Desktop, 'window' | 'workstation'>,
  args?: Record<string, string>,
): Promise<void> {
  const filters = filesOfKind('Robot descriptions', ['urdf', 'xacro', 'xml']);
  const [path] = await askForPaths(window, { title: 'Import a URDF or a xacro', filters, properties: ['openFile'] });
  await workstation.importUrdf(path, args);
}

export const sourceHandlers = ({ window, workstation }: Desktop): Handlers<typeof sourceRequests> => ({
  async 'source.choose'({ folder }) {
    // On Linux and Windows one dialog cannot offer both files and folders.
    const paths = await askForPaths(
      window,
      folder
        ? { title: 'Open a rosbag2 folder, or the folder of a body-shape sweep', properties: ['openDirectory'] }
        : {
            title: 'Open a recording, or one cloud for each lidar',
            filters: DATA_FILES,
            properties: ['openFile', 'multiSelections'],
          },
    );
    await workstation.openPaths(paths);
  },
  'source.importUrdf': () => importDescription({ window, workstation }),
  'source.importXacro': ({ args }) => importDescription({ window, workstation }, args),
  'source.robotModel': () => robotModelOf(workstation),
  async 'source.snapshot'({ filter, ...query }) {
    if (!filter) return workstation.snapshot(query);
    const { pending } = workstation.project.state().calibrations['self-filter'];
    const request = await projectFilter(workstation.project, {}, filter.pending ? pending : undefined);
    return workstation.snapshot({ ...query, filterRequest: { ...request, assumed: filter.joints } });
  },
});
