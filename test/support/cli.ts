import { spawn } from 'node:child_process';
import { resolve } from 'node:path';

/** Starts the built program, as `npm test` leaves it. */
export function startBoresight(...args: string[]) {
  const child = spawn(process.execPath, [resolve('bin/boresight.js'), ...args]);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const finished = new Promise<typeof output & { status: number | null }>((resolve) =>
    child.on('close', (status) => resolve({ status, ...output })),
  );
  return { child, finished };
}

export const boresight = (...args: string[]) => startBoresight(...args).finished;

/** The document that a command prints with `--json`, which must end with status 0. */
export async function boresightJson(...args: string[]) {
  const { status, stdout, stderr } = await boresight(...args, '--json');
  if (status !== 0) throw new Error(`boresight ${args.join(' ')} ended with status ${status}: ${stderr}${stdout}`);
  return JSON.parse(stdout);
}
