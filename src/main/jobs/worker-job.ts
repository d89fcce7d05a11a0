import { parentPort, Worker, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../../shared/errors';
import type { Progress } from '../../shared/job';
import { CancelledError, taskContext, type JobOptions, type TaskContext } from './job';

type Report =
  | { kind: 'progress'; progress: Progress }
  | { kind: 'done'; output: unknown }
  | { kind: 'failed'; message: string; badInput: boolean; stack?: string };

/** A cancelled worker has this long to close its files before it is terminated. */
const GRACE_MS = 250;

function errorOf({ message, badInput, stack }: Extract<Report, { kind: 'failed' }>): Error {
  return badInput ? new InputError(message) : Object.assign(new Error(message), { stack });
}

/**
 * Runs one job in a thread of its own, so that a crash or a cancellation touches no other. The thread has ended by the
 * time this settles, so nothing writes to the job's files afterwards.
 */
export async function runInWorker<Output>(entry: URL, input: unknown, options: JobOptions = {}): Promise<Output> {
  const { signal, onProgress, threads } = options;
  if (signal?.aborted) throw new CancelledError();
  const worker = new Worker(entry, { workerData: { input, threads } });
  let deadline: NodeJS.Timeout | undefined;
  const cancel = (): void => {
    worker.postMessage('cancel');
    deadline = setTimeout(() => void worker.terminate(), GRACE_MS);
  };
  signal?.addEventListener('abort', cancel);
  try {
    const output = await new Promise<Output>((resolve, reject) => {
      worker.on('message', (report: Report) => {
        if (report.kind === 'progress') onProgress?.(report.progress);
        else if (report.kind === 'done') resolve(report.output as Output);
        else reject(errorOf(report));
      });
      worker.on('error', (cause) => reject(new Error(`The job crashed: ${messageOf(cause)}`, { cause })));
      worker.on('exit', (code) => reject(new Error(`The job stopped without an answer (status ${code}).`)));
    });
    signal?.throwIfAborted();
    return output;
  } catch (error) {
    throw signal?.aborted ? new CancelledError() : error;
  } finally {
    signal?.removeEventListener('abort', cancel);
    clearTimeout(deadline);
    await worker.terminate();
  }
}

/** The other end of `runInWorker`. */
export async function serveJob<Input>(work: (input: Input, context: TaskContext) => Promise<unknown>): Promise<void> {
  const { input, threads } = workerData as { input: Input; threads?: number };
  const report = (message: Report): void => parentPort?.postMessage(message);
  const controller = new AbortController();
  parentPort?.once('message', () => controller.abort());
  const onProgress = (progress: Progress): void => report({ kind: 'progress', progress });
  try {
    report({
      kind: 'done',
      output: await work(input, taskContext({ signal: controller.signal, onProgress, threads })),
    });
  } catch (error) {
    const stack = error instanceof Error ? error.stack : undefined;
    report({ kind: 'failed', message: messageOf(error), badInput: error instanceof InputError, stack });
  }
}
