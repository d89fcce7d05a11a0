import type { Change } from './quantities';
import type { Finding, Verdict } from './result';

export interface Size {
  distanceM: number;
  angleRad: number;
  /** The largest change of one axis, in units of its sigma. */
  sigmas: number;
}

/** An accepted transform beside what new data gives. */
export interface Agreement extends Size {
  calibration: string;
  parent: string;
  child: string;
  /** `unsure`: nothing differs, but this data could have missed a knock. `differs`: by what weak data may explain. */
  state: 'agrees' | 'moved' | 'unsure' | 'differs';
  changes: Change[];
}

export interface Movement extends Size {
  /** The frame that moved; the base's, if all lidars moved as one. null: the data cannot tell which candidate. */
  frame: string | null;
  candidates: string[];
  /** It moved against the floor, and not against a lidar. */
  againstFloor: boolean;
}

export interface DriftReport {
  calibration: 'check';
  /** `failed`: something moved, or nothing could be measured. `weak`: nothing moved, as far as the data tells. */
  verdict: Verdict;
  state: 'calibrated' | 'moved' | 'unsure';
  findings: Finding[];
  moved: Movement[];
  comparisons: Agreement[];
  simulated: boolean;
  timing: { readMs: number; solveMs: number };
}

export const DRIFT_HEADLINES: Record<DriftReport['state'], string> = {
  calibrated: 'Still calibrated',
  moved: 'No longer calibrated',
  unsure: 'Cannot be sure',
};
