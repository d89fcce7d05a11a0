import { randomUUID } from 'node:crypto';
import { lstat, readFile, realpath, rm, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { InputError } from '../../shared/errors';
import { codeOf, exists, sha256, touching } from './files';
import { LAYOUT } from './layout';

/** A lock that nobody has refreshed for this long belongs to a program that died or sleeps. */
const STALE_MS = 15_000;
const REFRESH_MS = 4000;
/** A living owner writes its name into the lock within this time. */
const SIGNING_MS = 500;

/** `place` tells a lock that was copied along with its project. */
const ownerSchema = z.object({ host: z.string(), pid: z.number().int().positive(), place: z.string() });
type Owner = z.infer<typeof ownerSchema>;

export interface Lock {
  /** Looks at the drive, so that a program that slept or lost a race for the lock writes nothing. */
  assertHeld: () => Promise<void>;
  release: () => Promise<void>;
}

const ownerOf = (path: string): Promise<Owner | undefined> =>
  readFile(path, 'utf8')
    .then((text) => ownerSchema.parse(JSON.parse(text)))
    .catch(() => undefined);

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

async function isAbandoned(path: string, own: Owner): Promise<boolean> {
  const stats = await lstat(path).catch(() => undefined);
  // FAT keeps local time, so a lock from another time zone can lie hours ahead.
  if (!stats?.isFile() || Math.abs(Date.now() - stats.mtimeMs) > STALE_MS) return true;
  const owner = (await ownerOf(path)) ?? (await sleep(SIGNING_MS).then(() => ownerOf(path)));
  return !owner || (owner.host === own.host && (owner.place !== own.place || !isRunning(owner.pid)));
}

/** False if there is one already. */
async function create(path: string, signature: string): Promise<boolean> {
  try {
    await writeFile(path, signature, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    await rm(path, { force: true }).catch(() => undefined);
    throw error;
  }
}

export async function lockProject(folder: string): Promise<Lock> {
  const path = join(folder, LAYOUT.lock);
  const own = { host: hostname(), pid: process.pid, place: sha256(await realpath(folder)) };
  const signature = JSON.stringify({ ...own, token: randomUUID() });
  await touching('write', folder, async () => {
    if (await create(path, signature)) return;
    if (await isAbandoned(path, own)) await rm(path, { recursive: true, force: true });
    if (await create(path, signature)) return;
    throw new InputError(`${folder} is open in another Boresight window or command. Close it there first.`);
  });

  const isHeld = async (): Promise<boolean> => (await readFile(path, 'utf8').catch(() => '')) === signature;
  const refresh = async (): Promise<unknown> => (await isHeld()) && utimes(path, new Date(), new Date());
  const heartbeat = setInterval(() => void refresh().catch(() => undefined), REFRESH_MS).unref();
  return {
    async assertHeld() {
      if (await isHeld()) return;
      throw new InputError(
        (await exists(join(folder, LAYOUT.project)))
          ? `${folder} was taken over by another Boresight window or command, so nothing was saved. Close it here and open it again.`
          : `${folder} is gone, so nothing was saved. If its drive was removed, plug it in and try again.`,
      );
    },
    async release() {
      clearInterval(heartbeat);
      // One that cannot be removed is recovered by the next to open the project.
      if (await isHeld()) await rm(path).catch(() => undefined);
    },
  };
}
