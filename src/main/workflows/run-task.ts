import { CancelledError, taskContext, type JobOptions } from '../jobs/job';
import { performTask, type OutputOf, type Task, type TaskName } from './tasks';

/** The build puts every chunk beside the worker's entry. */
const WORKER_FILE = './worker.js';

export async function runTask<Name extends TaskName>(task: Task<Name>, options: JobOptions): Promise<OutputOf<Name>> {
  if (!options.inline) {
    const { runInWorker } = await import('../jobs/worker-job');
    return runInWorker(new URL(WORKER_FILE, import.meta.url), task, options);
  }
  return performTask(task, taskContext(options)).catch((error: unknown) => {
    throw options.signal?.aborted ? new CancelledError() : error;
  });
}
