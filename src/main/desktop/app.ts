import { app, BrowserWindow, Menu } from 'electron';
import { join } from 'node:path';
import { Workstation } from '../workflows/workstation/workstation';
import { createHandlers } from './handlers';
import { send, serve } from './ipc';
import { createMenu } from './menu';
import { Recents } from './recents';
import { lockDown } from './security';
import { guardMotion } from './motion-guard';
import { createWindow, loadPage } from './window';

function openWorkstation(window: BrowserWindow): Workstation {
  const recents = new Recents(join(app.getPath('userData'), 'recent-projects.json'));
  const workstation = new Workstation({
    projectsFolder: () => join(app.getPath('documents'), 'Boresight'),
    onJobs: (jobs) => send(window, 'jobs', jobs),
    onLive(view) {
      send(window, 'live', view);
      followMotion();
    },
    onState(state) {
      send(window, 'state', state);
      followMotion();
      if (!window.isDestroyed())
        window.setTitle(state.project ? `${state.project.robotName} – Boresight` : 'Boresight');
      recents.note(state.project);
    },
  });
  const followMotion = guardMotion(window, () => workstation.live?.driver);
  const handlers = createHandlers({ window, workstation, recents });
  serve(window, handlers, (paths) => workstation.openPaths(paths));
  Menu.setApplicationMenu(createMenu(window, handlers));
  return workstation;
}

export function startDesktop(): void {
  app.on('window-all-closed', () => app.quit());
  void app.whenReady().then(async () => {
    const window = createWindow();
    lockDown(window.webContents);
    const workstation = openWorkstation(window);
    app.once('before-quit', (event) => {
      // Jobs must stop and the project's lock must go before the process does.
      event.preventDefault();
      void workstation.close().finally(() => app.quit());
    });
    await loadPage(window);
  });
}
