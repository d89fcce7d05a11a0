/// <reference types="electron-vite/node" />
import { app, BrowserWindow, nativeTheme } from 'electron';
import { join } from 'node:path';
import icon from '../../../resources/icons/icon.png?asset';

/** Set by `npm run dev` alone. */
export const DEV_SERVER = app.isPackaged ? undefined : process.env.ELECTRON_RENDERER_URL;

export function createWindow(): BrowserWindow {
  return new BrowserWindow({
    title: 'Boresight',
    icon,
    width: 1366,
    height: 768,
    minWidth: 1000,
    minHeight: 600,
    // A small laptop needs the height. Alt shows the menu.
    autoHideMenuBar: true,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#121419' : '#f3f4f7',
    webPreferences: {
      preload: join(import.meta.dirname, '../preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
}

export function loadPage(window: BrowserWindow): Promise<void> {
  return DEV_SERVER ? window.loadURL(DEV_SERVER) : window.loadFile(join(import.meta.dirname, '../renderer/index.html'));
}
