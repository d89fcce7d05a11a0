import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../../../shared/errors';
import type { Desk } from './desk';

/** The build puts every chunk beside the worker's entry. */
const WORKER_FILE = './arm-desk.js';
const IDLE_MS = 30_000;

/** Calls one of the desk's methods, wherever the desk is. */
export type AskDesk = <Method extends keyof Desk>(
  method: Method,
  ...input: Parameters<Desk[Method]>
) => ReturnType<Desk[Method]>;

/** One question at a time. The thread starts when it is needed, and ends after a while without a question. */
export function deskInThread(): AskDesk {
  let worker: Worker | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  let idle: NodeJS.Timeout | undefined;

  async function answer(method: keyof Desk, input: unknown[]): Promise<unknown> {
    clearTimeout(idle);
    const asked = (worker ??= new Worker(new URL(WORKER_FILE, import.meta.url)));
    asked.ref();
    asked.postMessage({ method, input });
    const [reply] = (await once(asked, 'message').catch((error: unknown) => {
      worker = undefined;
      throw error;
    })) as { value?: unknown; problem?: string }[];
    asked.unref();
    if (method === 'close') {
      worker = undefined;
      await asked.terminate();
    } else idle = setTimeout(() => void ask('close').catch(() => undefined), IDLE_MS).unref();
    if (reply.problem !== undefined) throw new InputError(reply.problem);
    return reply.value;
  }

  const ask = ((method, ...input) =>
    (queue = queue.catch(() => undefined).then(() => answer(method, input)))) as AskDesk;
  return ask;
}
