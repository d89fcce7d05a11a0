import { app } from 'electron';
import { join } from 'node:path';
import { pathsToOpen } from './arguments';
import { Log } from './log';
import { PAGE_URL, servePage } from './page';
import { lockDown } from './security';
import { watchForFaults } from './watch';
import { createWindow } from './window';
import { openWorkstation } from './workstation';

async function openWindow(): Promise<(paths: string[]) => void> {
  const log = new Log(join(app.getPath('userData'), 'logs', 'boresight.log'));
  const window = createWindow();
  watchForFaults({ window, log });
  // The page's process starts while the workstation is set up, and its first request waits for this turn to end.
  const loaded = window.loadURL(PAGE_URL).catch((error: unknown) => log.add('The page did not load:', error));
  const open = openWorkstation(window, log);
  await loaded;
  return open;
}

export function startDesktop(): void {
  servePage();
  app.on('web-contents-created', (_, contents) => lockDown(contents));
  app.on('window-all-closed', () => app.quit());
  const opener = app.whenReady().then(openWindow);
  // How macOS passes a file.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void opener.then((open) => open([path]));
  });
  const paths = pathsToOpen();
  if (paths.length > 0) void opener.then((open) => open(paths));
}
