import { BrowserWindow } from 'electron';
import { join } from 'node:path';

export async function createWindow(): Promise<void> {
  const window = new BrowserWindow({
    webPreferences: { preload: join(import.meta.dirname, '../preload/index.cjs'), sandbox: true },
  });
  await window.loadFile(join(import.meta.dirname, '../renderer/index.html'));
}
