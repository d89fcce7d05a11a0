import type { JobStatus } from '../../shared/job';
import type { JobOptions } from './job';

interface Running {
  status: JobStatus;
  controller: AbortController;
  done: Promise<unknown>;
}

/** The jobs under way, for a window that shows and cancels them. */
export class JobList {
  readonly #running = new Map<number, Running>();
  readonly #onChange: (jobs: JobStatus[]) => void;
  #lastId = 0;

  constructor(onChange: (jobs: JobStatus[]) => void) {
    this.#onChange = onChange;
  }

  get statuses(): JobStatus[] {
    return [...this.#running.values()].map(({ status }) => status);
  }

  /** Settles as `work` does: with a CancelledError if it was cancelled. */
  run<Output>(title: string, work: (options: JobOptions) => Promise<Output>): Promise<Output> {
    const id = ++this.#lastId;
    const controller = new AbortController();
    const onProgress: JobOptions['onProgress'] = (progress) => {
      job.status = { id, title, ...progress };
      this.#onChange(this.statuses);
    };
    const done = Promise.resolve({ signal: controller.signal, onProgress })
      .then(work)
      .finally(() => {
        this.#running.delete(id);
        this.#onChange(this.statuses);
      });
    const job: Running = { status: { id, title, fraction: 0, stage: 'Starting' }, controller, done };
    this.#running.set(id, job);
    this.#onChange(this.statuses);
    return done;
  }

  cancel(id: number): void {
    this.#running.get(id)?.controller.abort();
  }

  /** Resolves once every job has stopped and cleaned up. */
  async cancelAll(): Promise<void> {
    const jobs = [...this.#running.values()];
    for (const { controller } of jobs) controller.abort();
    await Promise.allSettled(jobs.map(({ done }) => done));
  }
}
