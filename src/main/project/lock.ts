import { readFile, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import lockfile from 'proper-lockfile';
import { InputError } from '../../shared/errors';
import { codeOf, touching } from './files';

/** A lock that nobody has refreshed for this long belongs to a program that died. */
const STALE_MS = 15_000;

export interface Lock {
  /** Throws if another program has taken the project over. */
  assertHeld: () => void;
  release: () => Promise<void>;
}

/** On the same machine, a dead owner can be told at once, without waiting for the lock to go stale. */
async function ownerIsDead(ownerPath: string): Promise<boolean> {
  try {
    const { host, pid } = JSON.parse(await readFile(ownerPath, 'utf8')) as { host: string; pid: number };
    if (host === hostname()) process.kill(pid, 0);
    return false;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

export function lockProject(folder: string): Promise<Lock> {
  const lockfilePath = join(folder, '.lock');
  const ownerPath = join(folder, '.lock-owner');
  let lost = false;
  return touching('write', folder, async () => {
    if (await ownerIsDead(ownerPath)) {
      await rm(ownerPath, { force: true });
      await rm(lockfilePath, { recursive: true, force: true });
    }
    const unlock = await lockfile
      .lock(folder, { lockfilePath, stale: STALE_MS, onCompromised: () => (lost = true) })
      .catch((error: unknown) => {
        if (codeOf(error) !== 'ELOCKED') throw error;
        throw new InputError(`${folder} is open in another Boresight window or command. Close it there first.`);
      });
    await writeFile(ownerPath, JSON.stringify({ host: hostname(), pid: process.pid }));
    return {
      assertHeld: () => {
        if (lost) throw new InputError(`${folder} was removed, or taken over by another program. Open it again.`);
      },
      release: async () => {
        if (lost) return;
        await rm(ownerPath, { force: true });
        await unlock();
      },
    };
  });
}
