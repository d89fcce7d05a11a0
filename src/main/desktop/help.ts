import { app, dialog, shell, type BrowserWindow } from 'electron';
import { availableParallelism, release, totalmem } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../shared/errors';
import { writeAtomically } from '../project/files';
import { askWhereToSave } from './dialogs';
import type { Log } from './log';

export function describeSystem(): string {
  const { electron, node } = process.versions;
  const machine = `${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB`;
  return `Boresight ${app.getVersion()}, Electron ${electron}, Node ${node}, ${process.platform} ${release()} ${process.arch}, ${machine}`;
}

export async function saveLog(window: BrowserWindow, log: Log): Promise<void> {
  const defaultPath = join(app.getPath('documents'), `boresight-${new Date().toISOString().slice(0, 10)}.log`);
  const path = await askWhereToSave(window, { title: 'Save the log for a bug report', defaultPath });
  await writeAtomically(path, `${describeSystem()}\n\n${await log.text()}`);
}

export async function openManual(): Promise<void> {
  const folder = join(app.isPackaged ? process.resourcesPath : app.getAppPath(), 'docs');
  if (await shell.openPath(folder)) throw new InputError(`No program opened the manual. It is in ${folder}.`);
}

export async function showAbout(window: BrowserWindow): Promise<void> {
  const detail = `${describeSystem().replaceAll(', ', '\n')}\n\nMIT licence`;
  await dialog.showMessageBox(window, { title: 'About Boresight', message: 'Boresight', detail });
}
