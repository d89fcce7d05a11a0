import type { Result } from './project';
import type { Change } from './quantities';
import type { Verdict } from './result';

/** A stored result, solved again. */
export interface Repetition {
  id: string;
  calibration: string;
  /** `close`: within 3 sigma. `skipped`: the project never had its captures. `unreadable`: one is lost or changed. */
  status: 'same' | 'close' | 'different' | 'skipped' | 'unreadable';
  verdict: Verdict;
  message: string;
  /** What was not as it had been: the version, settings, the description. */
  notes: string[];
  /** Only the numbers that changed. */
  changes: Change[];
  result?: Result;
  /** Of the new result, where it was kept. */
  keptAs?: string;
}
