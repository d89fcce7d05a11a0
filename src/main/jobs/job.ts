import { availableParallelism } from 'node:os';
import type { Progress } from '../../shared/job';

/** What the caller of long work may pass. */
export interface JobOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Default: every core. */
  threads?: number;
  /** Run in the calling thread: quicker to start, but a busy solver cannot be cancelled. */
  inline?: boolean;
}

/** What the work itself is given. */
export interface TaskContext {
  progress: (fraction: number, stage: string, cost?: number) => void;
  signal?: AbortSignal;
  threads: number;
}

/** For a part of the work, whose own progress runs from 0 to 1. */
export const within = (context: TaskContext, from: number, to: number): TaskContext => ({
  ...context,
  progress: (fraction, stage) => context.progress(from + fraction * (to - from), stage),
});

export class CancelledError extends Error {
  override readonly name = 'CancelledError';

  constructor() {
    super('Cancelled.');
  }
}

const REPORT_EVERY_MS = 80;
const ESTIMATE_AFTER_MS = 300;

/** Thins progress to what a person can read, keeps it from running backwards, and adds the time left. */
export function taskContext({ signal, onProgress, threads }: JobOptions, now = () => performance.now()): TaskContext {
  const startMs = now();
  let last = { atMs: -Infinity, fraction: 0, stage: '' };
  const costs: number[] = [];
  const progress = (reported: number, stage: string, cost?: number): void => {
    if (cost !== undefined) costs.push(cost);
    const atMs = now();
    if (stage === last.stage && reported < 1 && atMs - last.atMs < REPORT_EVERY_MS) return;
    const fraction = Math.min(1, Math.max(last.fraction, reported || 0));
    last = { atMs, fraction, stage };
    const elapsedMs = atMs - startMs;
    const known = fraction > 0.02 && elapsedMs > ESTIMATE_AFTER_MS;
    onProgress?.({
      fraction,
      stage,
      ...(known && { secondsLeft: (elapsedMs * (1 - fraction)) / fraction / 1000 }),
      ...(costs.length > 0 && { costs: [...costs] }),
    });
  };
  return { progress, signal, threads: threads ?? availableParallelism() };
}
