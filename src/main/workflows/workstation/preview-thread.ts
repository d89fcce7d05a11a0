import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../../../shared/errors';
import type { Snapshot } from '../../../shared/ipc/source';
import type { SourceSpec } from '../../../shared/source';
import { CancelledError } from '../../jobs/job';
import type { Moment } from '../../sources/ros/live/moment';
import type { Request } from '../workflow';
import { newestWins } from './newest-wins';
import type { Description, PreviewQuery } from './preview';

export interface PreviewInput {
  /** Absent for live data, whose newest messages come with each question. */
  spec?: SourceSpec;
  urdf: Request['urdf'];
}
export type PreviewQuestion = 'describe' | 'close' | PreviewQuery;
export type PreviewAnswer = { value: unknown } | { problem: string };

/** The build puts every chunk beside the worker's entry. */
const WORKER_FILE = './preview.js';
/** The source has this long to close its files and remove what it unpacked. */
const GRACE_MS = 500;

/** Keeps a source open in a thread of its own, so that decoding never holds up main. */
export class PreviewThread {
  readonly #worker: Worker;
  readonly #waiting = new Map<number, { resolve: (value: unknown) => void; reject: (error: Error) => void }>();
  #lastId = 0;
  #ended?: Error;

  readonly snapshot = newestWins((query: PreviewQuery) => this.#ask<Snapshot>(query));

  constructor(
    input: PreviewInput,
    private readonly moment?: () => Moment,
  ) {
    this.#worker = new Worker(new URL(WORKER_FILE, import.meta.url), { workerData: input });
    this.#worker.on('message', ({ id, ...answer }: PreviewAnswer & { id: number }) => {
      if ('value' in answer) this.#waiting.get(id)?.resolve(answer.value);
      else this.#waiting.get(id)?.reject(new InputError(answer.problem));
      this.#waiting.delete(id);
    });
    this.#worker.on('error', (cause) =>
      this.#end(new Error(`Reading the data crashed: ${messageOf(cause)}`, { cause })),
    );
    this.#worker.on('exit', () => this.#end(new CancelledError()));
  }

  describe(): Promise<Description> {
    return this.#ask('describe');
  }

  async close(): Promise<void> {
    this.#rejectWaiting(new CancelledError());
    const closed = this.#ask('close').catch(() => undefined);
    this.#ended ??= new CancelledError();
    await Promise.race([closed, sleep(GRACE_MS)]);
    await this.#worker.terminate();
  }

  #ask<Value>(question: PreviewQuestion): Promise<Value> {
    if (this.#ended) return Promise.reject(this.#ended);
    return new Promise((resolve, reject) => {
      this.#waiting.set(++this.#lastId, { resolve: (value) => resolve(value as Value), reject });
      this.#worker.postMessage({
        id: this.#lastId,
        question,
        moment: question === 'close' ? undefined : this.moment?.(),
      });
    });
  }

  #end(reason: Error): void {
    this.#rejectWaiting((this.#ended ??= reason));
  }

  #rejectWaiting(reason: Error): void {
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }
}
