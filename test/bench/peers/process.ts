import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs a program that prints JSON, and times the whole process. */
export function timedJson(program: string, args: string[], env = {}) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', env: { ...process.env, ...env } });
  if (status !== 0) throw new Error(`${program} ended with status ${status}: ${stderr}`);
  return { ...JSON.parse(stdout), stderr, seconds: (performance.now() - start) / 1000 };
}

export async function inScratchFolder(job: (folder: string) => Promise<void>) {
  const folder = mkdtempSync(join(tmpdir(), 'boresight-bench-'));
  await job(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}
