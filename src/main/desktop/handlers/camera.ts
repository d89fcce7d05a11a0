import { basename, dirname } from 'node:path';
import type { cameraRequests } from '../../../shared/ipc/camera';
import type { Handlers } from '../../../shared/ipc/request';
import type { SourceSpec } from '../../../shared/source';
import { writeAtomically } from '../../project/files';
import type { BoothSession } from '../../workflows/camera/live/session';
import { inNaturalOrder, photographsSpec } from '../../workflows/camera/photographs';
import { runTask } from '../../workflows/run-task';
import { askForPaths, askWhereToSave, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

async function askForPhotos({ window }: Desktop, title: string): Promise<string[]> {
  const filters = filesOfKind('Images', ['jpg', 'jpeg', 'png', 'JPG', 'JPEG', 'PNG']);
  return inNaturalOrder(await askForPaths(window, { title, filters, properties: ['openFile', 'multiSelections'] }));
}

async function askForPoses({ window }: Desktop, title: string, defaultPath?: string): Promise<string> {
  const filters = filesOfKind('Poses', ['csv', 'tsv', 'txt', 'yml', 'yaml']);
  return (await askForPaths(window, { title, defaultPath, filters, properties: ['openFile'] }))[0];
}

/** Files bring their own topics, so a choice among the last source's is forgotten. */
async function openFiles({ workstation }: Desktop, spec: SourceSpec, name: 'camera' | 'hand-eye'): Promise<void> {
  await workstation.openSource(spec, name);
  const chosen = Object.entries(workstation.project.state().calibrations[name].setup);
  const setup = Object.fromEntries(chosen.filter(([key]) => !['topics', 'hand', 'camera'].includes(key)));
  await workstation.project.choose(name, { setup });
}

type LiveRequest = `camera.${'look' | 'advise' | 'dropLast' | 'save'}`;

function liveHandlers({ workstation }: Desktop): Pick<Handlers<typeof cameraRequests>, LiveRequest> {
  let loading: Promise<BoothSession> | undefined;
  const session = (): Promise<BoothSession> =>
    (loading ??= import('../../workflows/camera/live/session').then((live) => new live.BoothSession(workstation)));
  return {
    'camera.look': async ({ take }) => (await session()).look(take),
    'camera.advise': async ({ captureIds }) => (await session()).advise(captureIds),
    'camera.dropLast': async () => (await session()).dropLast(),
    'camera.save': async () => (await session()).save(),
  };
}

export const cameraHandlers = (desktop: Desktop): Handlers<typeof cameraRequests> => ({
  ...liveHandlers(desktop),
  async 'camera.openPhotos'({ stereo }) {
    const paths = await askForPhotos(desktop, `Open the ${stereo ? 'left ' : ''}camera's photographs`);
    const right = stereo ? await askForPhotos(desktop, "Open the right camera's photographs") : undefined;
    await openFiles(desktop, right ? { kind: 'images', paths, right } : photographsSpec(paths), 'camera');
  },
  async 'handEye.openPoses'() {
    const paths = [await askForPoses(desktop, "Open the hand's poses")];
    if (!/\.ya?ml$/i.test(paths[0]))
      paths.push(await askForPoses(desktop, "Open the camera's poses", dirname(paths[0])));
    await openFiles(desktop, { kind: 'poses', paths }, 'hand-eye');
  },
  async 'camera.printBoard'({ target }) {
    const { pdf, paper } = await runTask({ name: 'print', input: target }, {});
    const path = await askWhereToSave(desktop.window, {
      title: 'Save the target to print',
      defaultPath: `${target.kind}.pdf`,
      filters: filesOfKind('PDF', ['pdf']),
    });
    await writeAtomically(path, pdf);
    return `Print ${basename(path)} on ${paper} at 100 %, then measure the pattern and enter its true size.`;
  },
});
