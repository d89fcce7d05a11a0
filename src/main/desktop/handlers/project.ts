import { app, shell } from 'electron';
import { join } from 'node:path';
import { InputError } from '../../../shared/errors';
import type { projectRequests } from '../../../shared/ipc/project';
import type { Handlers } from '../../../shared/ipc/request';
import { LAYOUT } from '../../project/layout';
import { DEMO_ROBOTS } from '../../sources/simulator/demo';
import { PROJECT_SUFFIX } from '../../workflows/workstation/places';
import { askForFolder, askWhereToSave } from '../dialogs';
import type { Desktop } from './desktop';

export const projectHandlers = ({ window, workstation, recents }: Desktop): Handlers<typeof projectRequests> => ({
  'project.offers': async () => ({
    recents: await recents.list(),
    demoRobots: DEMO_ROBOTS.map(({ name, title, calibrations }) => ({ name, title, calibrations })),
  }),
  async 'project.create'() {
    const defaultPath = join(app.getPath('documents'), `${process.env.HELLO_FLEET_ID ?? 'my-robot'}${PROJECT_SUFFIX}`);
    const title = 'New project: name it after the robot';
    await workstation.createProject(await askWhereToSave(window, { title, defaultPath, buttonLabel: 'Create' }));
  },
  'project.open': async () => workstation.openProject(await askForFolder(window, { title: 'Open a project folder' })),
  async 'project.openRecent'({ folder }) {
    const offered = (await recents.list()).some((recent) => recent.folder === folder);
    if (!offered) throw new InputError(`${folder} is no longer among the recent projects.`);
    await workstation.openProject(folder);
  },
  'project.demo': (demo) => workstation.openDemo(demo),
  async 'project.rename'({ robotName }) {
    if (!robotName.trim())
      throw new InputError(`The robot needs a name, so it is still called ${workstation.project.state().robotName}.`);
    await workstation.project.rename(robotName);
  },
  'project.reveal': () => shell.showItemInFolder(join(workstation.project.folder, LAYOUT.project)),
  'project.close': () => workstation.close(),
});
