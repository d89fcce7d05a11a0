import { dialog, type BrowserWindow, type OpenDialogOptions, type SaveDialogOptions } from 'electron';
import { CancelledError } from '../jobs/job';
import type { Confirm } from '../sources/ros/robot/driver';

// Every path that the app touches comes from one of these, from a drop, or from the recent projects.
// A dialog that the user closes cancels the request that opened it.

export async function askForPaths(window: BrowserWindow, options: OpenDialogOptions): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, options);
  if (canceled || filePaths.length === 0) throw new CancelledError();
  return filePaths;
}

export async function askForFolder(window: BrowserWindow, options: OpenDialogOptions): Promise<string> {
  return (await askForPaths(window, { ...options, properties: ['openDirectory'] }))[0];
}

export async function askWhereToSave(window: BrowserWindow, options: SaveDialogOptions): Promise<string> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    ...options,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled || !filePath) throw new CancelledError();
  return filePath;
}

export async function confirm(window: BrowserWindow, message: string, detail: string, action: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message,
    detail,
    buttons: ['Cancel', action],
    defaultId: 0,
    cancelId: 0,
  });
  if (response !== 1) throw new CancelledError();
}

/** How the operator agrees to motion. */
export const confirmIn =
  (window: BrowserWindow): Confirm =>
  ({ title, detail, action }) =>
    confirm(window, title, detail, action);

export const filesOfKind = (name: string, extensions: string[]): OpenDialogOptions['filters'] => [
  { name, extensions },
  { name: 'All files', extensions: ['*'] },
];
