import { powerSaveBlocker } from 'electron';
import { dirname, join } from 'node:path';
import { InputError } from '../../../shared/errors';
import type { radarRequests } from '../../../shared/ipc/radar';
import type { Handlers } from '../../../shared/ipc/request';
import type { Collection } from '../../workflows/radar/session/collection';
import { captureTake } from '../../workflows/steps';
import { askForPaths, askWhereToSave, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

const FILES = {
  Background: { name: 'radar-background.pcd', filters: filesOfKind('Backgrounds', ['pcd']) },
  Pairs: { name: 'radar-pairs.txt', filters: filesOfKind('Pair files', ['txt', 'csv', 'tsv']) },
  Parameters: { name: '', filters: filesOfKind('ROS 2 parameter files', ['yaml', 'yml']) },
};

async function askForFile({ window, workstation }: Desktop, verb: string, kind: keyof typeof FILES): Promise<string> {
  const { name, filters } = FILES[kind];
  const options = { title: `${verb} ${kind.toLowerCase()}`, filters };
  const folder = dirname(workstation.project.folder);
  if (verb === 'Save') return askWhereToSave(window, { ...options, defaultPath: join(folder, name) });
  return (await askForPaths(window, { ...options, defaultPath: folder, properties: ['openFile'] }))[0];
}

export function radarHandlers(desktop: Desktop): Handlers<typeof radarRequests> {
  const { workstation } = desktop;
  let running: Collection | undefined;
  let isStarted = false;
  const required = (): Collection => {
    if (!running) throw new InputError('No pairs are being collected.');
    return running;
  };
  return {
    async 'radar.collect'({ span }) {
      if (isStarted) throw new InputError('Pairs are being collected already.');
      const data = workstation.live ?? workstation.take(span);
      isStarted = true;
      // Nobody touches the laptop while they carry the reflector, and they must still read its screen.
      const awake = powerSaveBlocker.start('prevent-display-sleep');
      try {
        const { collectInto } = await import('../../workflows/radar/session/in-project');
        return await workstation.jobs.run('Collecting radar pairs', async (options) => {
          const capture = await collectInto(workstation.project, data, options, (collection) => (running = collection));
          return options.signal?.aborted ? undefined : capture;
        });
      } finally {
        [running, isStarted] = [undefined, false];
        powerSaveBlocker.stop(awake);
      }
    },
    'radar.view': (known) => running?.thread.ask('view', known),
    'radar.order': (order) => required().thread.ask('order', order),
    async 'radar.file'({ action }) {
      const [verb, kind] = [action.startsWith('save') ? 'Save' : 'Load', action.slice(4) as 'Background' | 'Pairs'];
      await required().thread.ask(action, await askForFile(desktop, verb, kind));
    },
    'radar.finish': () => required().finish(),
    async 'radar.openPairs'() {
      const source = { kind: 'pairs', path: await askForFile(desktop, 'Open', 'Pairs') } as const;
      return workstation.jobs.run('Reading pairs', (options) =>
        captureTake(workstation.project, 'radar', { source }, options),
      );
    },
    async 'radar.savePairs'({ resultId }) {
      const result = workstation.project.state().calibrations.radar.results.find(({ id }) => id === resultId);
      if (!result) throw new InputError(`There is no radar result ${resultId}.`);
      const path = await askForFile(desktop, 'Save', 'Pairs');
      await (await import('../../workflows/radar/pairs')).savePairs(result, path);
      return path;
    },
    async 'radar.importParameters'() {
      const path = await askForFile(desktop, 'Import', 'Parameters');
      return (await import('../../workflows/radar/parameters')).importParameters(workstation.project, path);
    },
  };
}
