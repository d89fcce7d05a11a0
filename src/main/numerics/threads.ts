import { Worker } from 'node:worker_threads';

/** A kernel's name and its arguments. */
export type Call = readonly [name: string, ...args: number[]];
type Exports = Record<string, (...args: number[]) => number>;

/** Slots of the control block. */
const SLOT = { unclaimed: 0, finished: 1, failed: 2, threads: 3, chunked: 4 };
const MAX_CALLS = 64;
/** A call is its kernel's number, its argument count, its result, and the arguments. */
const CALL_LENGTH = 16;

interface Shared {
  slot: typeof SLOT;
  callLength: number;
  names: string[];
  control: Int32Array;
  calls: Float64Array;
}

/**
 * Takes pieces of the current job until none is left. The job cannot change while a claimed piece is unfinished, so
 * its description is read after the claim. Runs in helper threads as source text: it may use only its arguments.
 */
function work({ slot, callLength, names, control, calls }: Shared, kernels: Exports): void {
  for (let left = Atomics.load(control, slot.unclaimed); left > 0; left = Atomics.load(control, slot.unclaimed)) {
    if (Atomics.compareExchange(control, slot.unclaimed, left, left - 1) !== left) continue;
    const chunked = control[slot.chunked] === 1;
    const at = chunked ? 0 : (left - 1) * callLength;
    const args = chunked ? [left - 1] : [];
    for (let i = 0; i < calls[at + 1]; i++) args.push(calls[at + 3 + i]);
    try {
      calls[at + 2] = kernels[names[calls[at]]](...args);
    } catch {
      Atomics.store(control, slot.failed, 1);
    }
    Atomics.add(control, slot.finished, 1);
    Atomics.notify(control, slot.finished);
  }
}

/** Jobs come microseconds apart, so a helper polls for a moment before it sleeps. */
const POLLS = 20_000;

const HELPER_SOURCE = `
  const { shared, module, memory, scratch, index } = require('node:worker_threads').workerData;
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports;
  const { control, slot } = shared;
  const work = ${work.toString()};
  kernels.setScratch(scratch);
  for (;;) {
    const threads = Atomics.load(control, slot.threads);
    if (index >= threads) Atomics.wait(control, slot.threads, threads);
    else {
      work(shared, kernels);
      for (let poll = 0; poll < ${POLLS} && Atomics.load(control, slot.unclaimed) === 0; poll++);
      Atomics.wait(control, slot.unclaimed, 0);
    }
  }`;

/**
 * Runs kernels on several threads over one memory. The caller works too and never waits for a helper to start. Pieces
 * are cut by the caller, whatever the thread count, and each writes its own output, so results never vary.
 */
export class KernelThreads {
  readonly #shared: Shared;
  readonly #kernels: Exports;
  readonly #module: WebAssembly.Module;
  readonly #memory: WebAssembly.Memory;
  #started = 1;

  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory, kernels: Exports) {
    this.#module = module;
    this.#memory = memory;
    this.#kernels = kernels;
    this.#shared = {
      slot: SLOT,
      callLength: CALL_LENGTH,
      names: Object.keys(kernels),
      control: new Int32Array(new SharedArrayBuffer(64)),
      calls: new Float64Array(new SharedArrayBuffer(8 * MAX_CALLS * CALL_LENGTH)),
    };
  }

  resize(threads: number, scratchOf: (index: number) => number): void {
    Atomics.store(this.#shared.control, SLOT.threads, threads);
    Atomics.notify(this.#shared.control, SLOT.threads);
    for (; this.#started < threads; this.#started++) {
      const index = this.#started;
      const workerData = {
        shared: this.#shared,
        module: this.#module,
        memory: this.#memory,
        scratch: scratchOf(index),
        index,
      };
      // A helper that cannot start costs speed only.
      new Worker(HELPER_SOURCE, { eval: true, execArgv: [], workerData }).on('error', () => undefined).unref();
    }
  }

  /** Calls one kernel `chunks` times, with the chunk's number before the given arguments. */
  runChunks(chunks: number, call: Call): void {
    this.#run([call], chunks, true);
  }

  /** Makes independent calls and returns their results. */
  runAll(calls: readonly Call[]): number[] {
    if (calls.length > MAX_CALLS)
      return [...this.runAll(calls.slice(0, MAX_CALLS)), ...this.runAll(calls.slice(MAX_CALLS))];
    this.#run(calls, calls.length, false);
    return calls.map((_, index) => this.#shared.calls[index * CALL_LENGTH + 2]);
  }

  #run(calls: readonly Call[], pieces: number, chunked: boolean): void {
    const { control, names } = this.#shared;
    calls.forEach(([name, ...args], index) => {
      this.#shared.calls.set([names.indexOf(name), args.length, 0, ...args], index * CALL_LENGTH);
    });
    control[SLOT.chunked] = Number(chunked);
    control[SLOT.finished] = control[SLOT.failed] = 0;
    Atomics.store(control, SLOT.unclaimed, pieces);
    if (pieces > 1) Atomics.notify(control, SLOT.unclaimed);
    work(this.#shared, this.#kernels);
    for (let poll = 0, done; (done = Atomics.load(control, SLOT.finished)) < pieces; poll++) {
      if (poll > POLLS) Atomics.wait(control, SLOT.finished, done);
    }
    if (control[SLOT.failed]) throw new Error(`The ${calls[0][0]} kernel failed.`);
  }
}
