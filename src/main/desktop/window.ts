/// <reference types="electron-vite/node" />
import { app, BrowserWindow, Menu, nativeTheme } from 'electron';
import { join } from 'node:path';
import icon from '../../../resources/icons/512x512.png?asset';
import { lastPlacement, rememberPlacement } from './placement';

export function createWindow(): BrowserWindow {
  const placementPath = join(app.getPath('userData'), 'window.json');
  const placement = lastPlacement(placementPath);
  // Electron's own menu has the developer tools.
  Menu.setApplicationMenu(null);
  const window = new BrowserWindow({
    title: 'Boresight',
    icon,
    ...(placement?.bounds ?? { width: 1366, height: 768 }),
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
  if (placement?.maximized) window.maximize();
  rememberPlacement(window, placementPath);
  return window;
}
