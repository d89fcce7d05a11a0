// An object that lives in a thread of its own, for work that answers the window again and again.
import { once } from 'node:events';
import { parentPort, Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../../shared/errors';

const IDLE_MS = 30_000;

type Method = (...input: never[]) => Promise<unknown>;
/** `close` lets go of what it holds, and its thread then ends. */
type Resident<Self> = Record<keyof Self | 'close', Method>;

/** Calls one of its methods. */
export type Ask<Self extends Resident<Self>> = <Name extends keyof Self>(
  method: Name,
  ...input: Parameters<Self[Name]>
) => Promise<Awaited<ReturnType<Self[Name]>>>;

/** One question at a time. The thread starts when it is needed, and ends after a while without a question. */
export function inThread<Self extends Resident<Self>>(entry: URL): Ask<Self> {
  let worker: Worker | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  let idle: NodeJS.Timeout | undefined;

  async function answer(method: keyof Self, input: unknown[]): Promise<unknown> {
    clearTimeout(idle);
    if (method === 'close' && !worker) return undefined;
    const asked = (worker ??= new Worker(entry));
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
    } else idle = setTimeout(() => void enqueue('close').catch(() => undefined), IDLE_MS).unref();
    if (reply.problem !== undefined) throw new InputError(reply.problem);
    return reply.value;
  }

  const enqueue = (method: keyof Self | 'close', ...input: unknown[]): Promise<unknown> =>
    (queue = queue.catch(() => undefined).then(() => answer(method as keyof Self, input)));
  return enqueue as Ask<Self>;
}

/** The thread's end of `inThread`. */
export function serve<Self extends Resident<Self>>(self: Self): void {
  parentPort?.on('message', async ({ method, input }: { method: keyof Self; input: unknown[] }) => {
    try {
      parentPort?.postMessage({ value: await Reflect.apply(self[method], self, input) });
    } catch (error) {
      parentPort?.postMessage({ problem: messageOf(error) });
    }
  });
}
