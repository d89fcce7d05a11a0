import { dirname, join } from 'node:path';
import { InputError } from '../../../shared/errors';
import type { Fleet } from '../../../shared/fleet';
import type { Handlers } from '../../../shared/ipc/request';
import type { upkeepRequests } from '../../../shared/ipc/upkeep';
import { checkSettings } from '../../../shared/settings/check';
import { resolveSettings } from '../../../shared/settings/declare';
import { writeAtomically } from '../../project/files';
import { createFromSetup } from '../../workflows/copy-setup';
import { checkDrift } from '../../workflows/drift/check';
import { fleetCsv } from '../../workflows/fleet/csv';
import { repeatResult } from '../../workflows/repeat';
import { runTask } from '../../workflows/run-task';
import { PROJECT_SUFFIX, stemOf } from '../../workflows/workstation/places';
import { askForPaths, askWhereToSave, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

async function createAlike({ window, workstation }: Desktop): Promise<void> {
  const model = workstation.project;
  const path = await askWhereToSave(window, {
    title: `New robot set up like ${model.state().robotName}: name it`,
    defaultPath: join(dirname(model.folder), `next-robot${PROJECT_SUFFIX}`),
    buttonLabel: 'Create',
  });
  const folder = path.endsWith(PROJECT_SUFFIX) ? path : path + PROJECT_SUFFIX;
  await (await createFromSetup(folder, stemOf(folder), model)).close();
  await workstation.openProject(folder);
}

export function upkeepHandlers(desktop: Desktop): Handlers<typeof upkeepRequests> {
  const { window, workstation } = desktop;
  let [added, removed]: string[][] = [[], []];
  let shown: Fleet | undefined;

  /** The open project, its neighbours in the same folder, and those that the user added. */
  async function view(): Promise<Fleet> {
    const { folder } = workstation.project;
    const without = removed.filter((path) => path !== folder);
    const input = { paths: [folder, dirname(folder), ...added], without, lenient: true };
    return (shown = await runTask({ name: 'fleet', input }, {}));
  }

  function offered(path: string): string {
    if (!shown?.robots.some((robot) => robot.path === path)) throw new InputError(`${path} is no longer in the fleet.`);
    return path;
  }

  return {
    'drift.check': ({ span }) =>
      workstation.jobs.run('Checking the calibration', (job) =>
        workstation.withGlimpse('align', span, job, (take, options) =>
          checkDrift(workstation.project, take, resolveSettings(checkSettings), options),
        ),
      ),
    'result.repeat': ({ resultId }) =>
      workstation.jobs.run('Solving again', (options) => repeatResult(workstation.project, resultId, options)),
    'fleet.view': view,
    async 'fleet.add'({ kind }) {
      const paths = await askForPaths(
        window,
        kind === 'projects'
          ? { title: 'Add projects, or a folder of them', properties: ['openDirectory', 'multiSelections'] }
          : {
              title: 'Add bundles',
              filters: filesOfKind('Bundles', ['zip']),
              properties: ['openFile', 'multiSelections'],
            },
      );
      // Read strictly first, so that a wrong choice is refused and not remembered.
      const found = (await runTask({ name: 'fleet', input: { paths } }, {})).robots.map(({ path }) => path);
      [added, removed] = [[...added, ...paths], removed.filter((path) => !found.includes(path))];
      return view();
    },
    'fleet.remove'({ path }) {
      removed.push(offered(path));
      return view();
    },
    'fleet.open': ({ path }) => workstation.openProject(offered(path)),
    async 'fleet.saveCsv'() {
      const defaultPath = join(dirname(workstation.project.folder), 'fleet.csv');
      const path = await askWhereToSave(window, {
        title: 'Save the fleet',
        defaultPath,
        filters: filesOfKind('CSV', ['csv']),
      });
      await writeAtomically(path, fleetCsv(shown ?? (await view())));
      return path;
    },
    'project.createAlike': () => createAlike(desktop),
  };
}
