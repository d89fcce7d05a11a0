import type { PointRecords } from '../../shared/cloud';
import type { Outcome } from '../../shared/result';
import type { Review } from '../../shared/review';
import type { PlacedShape } from '../../shared/solid';

export interface SolveContext {
  /** `fraction` runs from 0 to 1 over the whole solve. */
  progress: (fraction: number, stage: string) => void;
  signal?: AbortSignal;
  /** Changes the speed, never the numbers. */
  threads: number;
}

export interface Solution {
  outcome: Outcome;
  /** Costs time, so it is made only when asked for. */
  review: () => Review;
}

/** Seeded and free of files: the same data and settings give the same numbers. */
export type Solver<Data, Settings> = (data: Data, settings: Settings, context: SolveContext) => Promise<Solution>;

export interface Lidar {
  frame: string;
  /** The robot's own body, in this lidar's frame. */
  body?: readonly PlacedShape[];
}

/** One scan from each lidar, in the lidars' order, taken at one time. Its bytes need to last only until the next. */
export type ScanSet = readonly PointRecords[];

/** The scans of one capture, read once and in time order. */
export interface ScanStream {
  sets: AsyncIterable<ScanSet> | Iterable<ScanSet>;
  /** For the progress bar; may be an estimate. */
  expectedCount: number;
}
