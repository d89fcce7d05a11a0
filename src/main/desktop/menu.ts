import { Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import type { REQUESTS } from '../../shared/ipc/contract';
import type { Handlers } from '../../shared/ipc/request';
import { answerOf, send } from './ipc';

export function createMenu(window: BrowserWindow, handlers: Handlers<typeof REQUESTS>): Menu {
  const item = (label: string, accelerator: string, work: () => unknown): MenuItemConstructorOptions => ({
    label,
    accelerator,
    async click() {
      const answer = await answerOf(work);
      if (answer.status === 'failed') send(window, 'problem', answer.message);
    },
  });
  return Menu.buildFromTemplate([
    ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('New Project…', 'CmdOrCtrl+N', handlers['project.create']),
        item('Open Project…', 'CmdOrCtrl+O', handlers['project.open']),
        item('Open Recording…', 'CmdOrCtrl+Shift+O', () => handlers['source.choose']({ folder: false })),
        { type: 'separator' },
        item('Close Project', 'CmdOrCtrl+W', handlers['project.close']),
        { role: 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }],
    },
  ]);
}
