import { app, Menu, type BrowserWindow } from 'electron';
import { join } from 'node:path';
import { Workstation } from '../workflows/workstation/workstation';
import { createHandlers } from './handlers';
import { describeSystem } from './help';
import { perform, send, serve } from './ipc';
import type { Log } from './log';
import { createMenu } from './menu';
import { guardMotion } from './motion-guard';
import { Recents } from './recents';
import { logJobs } from './watch';

/** Puts a workstation behind the window and its menu. Returns the function that opens files in it. */
export function openWorkstation(window: BrowserWindow, log: Log): (paths: string[]) => void {
  log.add(describeSystem());
  const recents = new Recents(join(app.getPath('userData'), 'recent-projects.json'));
  const noteJobs = logJobs(log);
  const workstation = new Workstation({
    projectsFolder: () => join(app.getPath('documents'), 'Boresight'),
    onJobs(jobs) {
      send(window, 'jobs', jobs);
      noteJobs(jobs);
    },
    onLive(view) {
      send(window, 'live', view);
      followMotion();
    },
    onState(state) {
      const { project } = state;
      send(window, 'state', state);
      followMotion();
      if (window.isDestroyed() || !recents.note(project)) return;
      log.add('Project:', project?.folder ?? 'none', ...(project?.warnings ?? []));
      window.setTitle(project ? `${project.robotName} – Boresight` : 'Boresight');
      void renewMenu();
    },
  });
  const followMotion = guardMotion(window, () => workstation.live?.driver);
  const desktop = { window, workstation, recents, log };
  const handlers = createHandlers(desktop);
  const renewMenu = async (): Promise<void> =>
    Menu.setApplicationMenu(createMenu(desktop, handlers, await recents.list()));
  serve(desktop, handlers);
  void renewMenu();
  app.once('before-quit', (event) => {
    // Jobs must stop and the project's lock must go before the process does.
    event.preventDefault();
    void workstation.close().finally(() => app.quit());
  });
  return (paths) => void perform(desktop, 'Open', () => workstation.openPaths(paths));
}
