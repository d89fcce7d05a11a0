import { copyFile, mkdir, readFile, rm, stat } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { exists, touching, writeAtomically } from './files';

/** Named as the robot names its own: `<name>_backup_<time of the last change, in Unix seconds>`. */
async function backUp(path: string): Promise<string> {
  const { dir, name, ext } = parse(path);
  const stem = join(dir, `${name}_backup_${Math.floor((await stat(path)).mtimeMs / 1000)}`);
  let backup = stem + ext;
  for (let copy = 2; await exists(backup); copy++) backup = `${stem}_${copy}${ext}`;
  await copyFile(path, backup);
  return backup;
}

/** Writes all of the files or none, and returns the backups of those that it replaced. */
export async function replaceFiles(files: readonly { path: string; text: string }[]): Promise<string[]> {
  const backups: string[] = [];
  const undo: (() => Promise<unknown>)[] = [];
  try {
    for (const { path, text } of files) {
      await touching('write', path, async () => {
        const created = await mkdir(dirname(path), { recursive: true });
        if (created) undo.push(() => rm(created, { recursive: true }));
        const backup = (await exists(path)) ? await backUp(path) : undefined;
        if (backup) {
          backups.push(backup);
          undo.push(() => rm(backup));
        }
        await writeAtomically(path, text);
        undo.push(async () => (backup ? writeAtomically(path, await readFile(backup)) : rm(path)));
      });
    }
    return backups;
  } catch (error) {
    // If a step back fails too, the rest are not tried, so the backups stay.
    for (const step of undo.reverse()) await step();
    throw error;
  }
}
