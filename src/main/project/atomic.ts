// write-file-atomic is not used: it takes a short write for a whole one, and so truncates a file on a full disk.
import { randomBytes } from 'node:crypto';
import { open, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/** What a program that was killed while writing can leave behind. */
export const isDraft = (name: string): boolean => /^\.boresight-[0-9a-f]{12}\.tmp$/.test(name);

/** From the system's cache to the drive. Windows flushes only what is open for writing. */
async function flush(path: string, mode: 'r' | 'r+'): Promise<void> {
  const handle = await open(path, mode);
  await handle.sync().finally(() => handle.close());
}

async function renameDurably(from: string, to: string): Promise<void> {
  await rename(from, to);
  // Windows and some network drives cannot flush a folder.
  await flush(dirname(to), 'r').catch(() => undefined);
}

/** After a power cut `to` is absent or whole. */
export async function moveWhole(from: string, to: string): Promise<void> {
  await flush(from, 'r+');
  await renameDurably(from, to);
}

/** After a crash or a failure the file is either the old one or the new one. It keeps its owner and mode. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  const draft = join(dirname(path), `.boresight-${randomBytes(6).toString('hex')}.tmp`);
  const old = await stat(path).catch(() => undefined);
  const handle = await open(draft, 'wx');
  try {
    try {
      await handle.writeFile(content);
      // FAT has neither owners nor modes.
      if (old) await Promise.allSettled([handle.chown(old.uid, old.gid), handle.chmod(old.mode)]);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await renameDurably(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}
