import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { REQUESTS } from '../../shared/ipc/contract';
import type { RecentProject } from '../../shared/ipc/project';
import type { Handlers } from '../../shared/ipc/request';
import type { Desktop } from './handlers/desktop';
import { openManual, saveLog, showAbout } from './help';
import { perform } from './ipc';

const SEPARATOR = { type: 'separator' } as const;

export function createMenu(desktop: Desktop, handlers: Handlers<typeof REQUESTS>, recents: RecentProject[]): Menu {
  const { window, workstation, log } = desktop;
  const item = (label: string, work: () => unknown, accelerator?: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => void perform(desktop, label, work),
  });
  const inProject = (...parts: Parameters<typeof item>): MenuItemConstructorOptions => ({
    ...item(...parts),
    enabled: workstation.state().project !== undefined,
  });
  return Menu.buildFromTemplate([
    ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('New Project…', handlers['project.create'], 'CmdOrCtrl+N'),
        item('Open Project…', handlers['project.open'], 'CmdOrCtrl+O'),
        {
          label: 'Open Recent',
          enabled: recents.length > 0,
          submenu: recents.map(({ folder }) =>
            item(folder.replaceAll('&', '&&'), () => handlers['project.openRecent']({ folder })),
          ),
        },
        SEPARATOR,
        item('Open Recording…', () => handlers['source.choose']({ folder: false }), 'CmdOrCtrl+Shift+O'),
        item('Open Recording Folder…', () => handlers['source.choose']({ folder: true })),
        inProject('Import Robot Description…', handlers['source.importUrdf']),
        SEPARATOR,
        inProject('Show Project in Folder', handlers['project.reveal']),
        inProject('Close Project', handlers['project.close'], 'CmdOrCtrl+W'),
        { role: 'quit', accelerator: 'CmdOrCtrl+Q' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { role: 'zoomIn' },
        // On many keyboards the plus sign needs Shift, or is on the keypad.
        ...['=', 'numadd'].map((key) => ({ role: 'zoomIn', accelerator: `CmdOrCtrl+${key}`, visible: false }) as const),
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: '&Help',
      role: 'help',
      submenu: [
        item('Manual', openManual, 'F1'),
        item('Save Log for a Bug Report…', () => saveLog(window, log), 'CmdOrCtrl+Shift+L'),
        SEPARATOR,
        item('About Boresight', () => showAbout(window)),
      ],
    },
  ]);
}
