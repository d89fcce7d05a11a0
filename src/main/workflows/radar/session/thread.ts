import { EventEmitter } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../../../../shared/errors';
import type { SessionStatus } from '../../../../shared/radar-session';
import { CancelledError } from '../../../jobs/job';
import type { SessionHost, SessionInput } from './host';

type Method = keyof SessionHost;
export type Question = { id: number; method: Method; values: unknown[] };
export type Reply =
  { status: SessionStatus } | { id: number; value: unknown } | { id: number; problem: string; isInput: boolean };

/** The build puts every chunk beside the worker's entry. */
const WORKER_FILE = './radar-session.js';

/** Main's end of a session. A change of status is told before the answer that caused it. */
export class SessionThread extends EventEmitter<{ status: [SessionStatus] }> {
  status: SessionStatus = { background: 'none', collecting: 'off', pairs: [], solved: false, enough: false };
  readonly #worker: Worker;
  readonly #answers = new Map<number, (reply: Reply) => void>();
  readonly #failures = new Set<(error: Error) => void>();
  #end?: Error;
  #lastId = 0;

  constructor(input: SessionInput) {
    super();
    this.setMaxListeners(0);
    this.#worker = new Worker(new URL(WORKER_FILE, import.meta.url), { workerData: input });
    this.#worker.on('message', (reply: Reply) =>
      'id' in reply ? this.#answers.get(reply.id)?.(reply) : this.emit('status', (this.status = reply.status)),
    );
    const end = (error: Error): void => {
      this.#end ??= error;
      for (const fail of this.#failures) fail(error);
    };
    this.#worker.on('error', (cause) => end(new Error(`Collecting crashed: ${messageOf(cause)}`, { cause })));
    this.#worker.on('exit', () => end(new CancelledError()));
  }

  /** Settles as `start` says, or fails when the thread goes. */
  #whileAlive<Value>(start: (resolve: (value: Value) => void, reject: (error: Error) => void) => void): Promise<Value> {
    if (this.#end) return Promise.reject(this.#end);
    let fail: (error: Error) => void;
    return new Promise<Value>((resolve, reject) => {
      this.#failures.add((fail = reject));
      start(resolve, reject);
    }).finally(() => this.#failures.delete(fail));
  }

  ask<Name extends Method>(
    method: Name,
    ...values: Parameters<SessionHost[Name]>
  ): Promise<Awaited<ReturnType<SessionHost[Name]>>> {
    const id = ++this.#lastId;
    return this.#whileAlive((resolve, reject) => {
      this.#answers.set(id, (reply) => {
        this.#answers.delete(id);
        if ('problem' in reply) reject(new (reply.isInput ? InputError : Error)(reply.problem));
        else if ('value' in reply) resolve(reply.value as Awaited<ReturnType<SessionHost[Name]>>);
      });
      this.#worker.postMessage({ id, method, values } satisfies Question);
    });
  }

  until(holds: (status: SessionStatus) => unknown): Promise<void> {
    return this.#whileAlive((resolve) => {
      const look = (): void => (holds(this.status) ? resolve() : void this.once('status', look));
      look();
    });
  }

  async close(): Promise<void> {
    await this.ask('close').catch(() => undefined);
    await this.#worker.terminate();
  }
}
