import kernelsUrl from '../../../build/kernels.wasm?inline';
import { InputError } from '../../shared/errors';
import type { Pose } from '../../shared/pose';
import { KernelThreads } from './threads';

type KernelName =
  | 'setScratch'
  | 'cropRecords'
  | 'transformPoints'
  | 'settleShadows'
  | 'fitCones'
  | 'markCells'
  | 'labelByShapes'
  | 'labelByBox'
  | 'nearestShapes'
  | 'firstHits'
  | 'fuseScan'
  | 'compareScan'
  | 'collectCells'
  | 'downsample'
  | 'buildTree'
  | 'estimateNormals'
  | 'matchPoints'
  | 'linearizeGicp'
  | 'sumPatch'
  | 'cholesky'
  | 'subtractRankThree';

/** 1 GiB of address space, as in asconfig.json. The system supplies only the pages that are touched. */
const MEMORY_PAGES = 16_384;
const SCRATCH_BYTES = 65_536;
const MAX_THREADS = 32;
/** Kernels read and write whole vectors, a little past an array's end. */
const SLACK_BYTES = 64;

const scratchOf = (thread: number): number => (thread + 1) * SCRATCH_BYTES;

/** The kernels and their memory, which is handed out like a stack. */
export class Workspace {
  readonly kernels: Record<KernelName, (...args: number[]) => number>;
  readonly threads: KernelThreads;
  readonly #buffer: ArrayBufferLike;
  #top = scratchOf(MAX_THREADS);

  constructor() {
    const module = new WebAssembly.Module(Buffer.from(kernelsUrl.slice(kernelsUrl.indexOf(',') + 1), 'base64'));
    const memory = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES, shared: true });
    this.kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as Workspace['kernels'];
    this.kernels.setScratch(scratchOf(0));
    this.threads = new KernelThreads(module, memory, this.kernels);
    this.#buffer = memory.buffer;
  }

  /** Returns an address. The memory holds whatever was there before. */
  allocate(bytes: number): number {
    const address = this.#top;
    const top = address + 64 * Math.ceil((bytes + SLACK_BYTES) / 64);
    if (top > this.#buffer.byteLength) {
      throw new InputError(
        'The clouds need more than the 1 GiB that a solve may use. Thin them, or use fewer at once.',
      );
    }
    this.#top = top;
    return address;
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.#buffer, this.allocate(length), length);
  }

  floats(length: number): Float32Array {
    return new Float32Array(this.#buffer, this.allocate(4 * length), length);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.#buffer, this.allocate(8 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.#buffer, this.allocate(4 * length), length);
  }

  /** A pose as kernels take it. */
  pose(T: Pose): number {
    const rows = this.floats(16);
    rows.set(T);
    return rows.byteOffset;
  }

  /** Frees, afterwards, all that `job` allocates. */
  scoped<Value>(job: () => Value): Value {
    const top = this.#top;
    try {
      return job();
    } finally {
      this.#top = top;
    }
  }

  /** The same across awaits. Two such scopes may nest but not overlap. */
  async scopedAsync<Value>(job: () => Promise<Value>): Promise<Value> {
    const top = this.#top;
    try {
      return await job();
    } finally {
      this.#top = top;
    }
  }
}

let instance: Workspace | undefined;
let lastJob: Promise<unknown> = Promise.resolve();

/** For work that never awaits. */
export function useWorkspace<Value>(job: (workspace: Workspace) => Value): Value {
  const workspace = (instance ??= new Workspace());
  return workspace.scoped(() => job(workspace));
}

/** Gives a solve this thread's workspace, after any solve that has it now. */
export function withWorkspace<Value>(threads: number, job: (workspace: Workspace) => Promise<Value>): Promise<Value> {
  const start = (): Promise<Value> => {
    const workspace = (instance ??= new Workspace());
    workspace.threads.resize(Math.min(threads, MAX_THREADS), scratchOf);
    return workspace.scopedAsync(() => job(workspace));
  };
  const result = lastJob.then(start);
  lastJob = result.catch(() => undefined);
  return result;
}
