import { spawn, type ChildProcess } from 'node:child_process';
import { InputError } from '../../../../shared/errors';
import type { Environment } from './environment';

const KEPT_CHARACTERS = 2000;

/** rclnodejs requires ES modules, which older runtimes do only on request. */
export const NODE_FLAGS = process.features.require_module ? [] : ['--experimental-require-module', '--no-warnings'];

/** Returns a function that gives the last lines of the process's standard error. */
export function lastWordsOf(child: ChildProcess): () => string {
  let text = '';
  child.stderr?.setEncoding('utf8').on('data', (more: string) => (text = (text + more).slice(-KEPT_CHARACTERS)));
  return () => text.trim().split('\n').slice(-6).join('\n');
}

export interface NodeRun {
  cwd: string;
  env: Environment;
  signal?: AbortSignal;
  /** Opens the message if it fails. */
  failure: string;
}

/** Runs a script on this very runtime, so that no `node` need be installed. */
export function runScript(words: string[], { cwd, env, signal, failure }: NodeRun): Promise<void> {
  signal?.throwIfAborted();
  // In a group of its own, so that cancelling also ends the compilers that it starts.
  const child = spawn(process.execPath, [...NODE_FLAGS, ...words], {
    cwd,
    env,
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const stop = (): unknown => child.pid && child.exitCode === null && process.kill(-child.pid);
  signal?.addEventListener('abort', stop);
  const lastWords = lastWordsOf(child);
  return new Promise<void>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => {
      if (status === 0) resolve();
      else reject(signal?.aborted ? signal.reason : new InputError(`${failure}\n${lastWords()}`));
    });
  }).finally(() => signal?.removeEventListener('abort', stop));
}
