import { basename } from 'node:path';
import type { cameraRequests } from '../../../shared/ipc/camera';
import type { Handlers } from '../../../shared/ipc/request';
import { writeAtomically } from '../../project/files';
import { runTask } from '../../workflows/run-task';
import { askWhereToSave, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

export const cameraHandlers = ({ window }: Desktop): Handlers<typeof cameraRequests> => ({
  async 'camera.printBoard'({ target }) {
    const { pdf, paper } = await runTask({ name: 'print', input: target }, {});
    const path = await askWhereToSave(window, {
      title: 'Save the target to print',
      defaultPath: `${target.kind}.pdf`,
      filters: filesOfKind('PDF', ['pdf']),
    });
    await writeAtomically(path, pdf);
    return `Print ${basename(path)} on ${paper} at 100 %, then measure the pattern and enter its true size.`;
  },
});
