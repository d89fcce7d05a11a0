import type { Pose } from './pose';
import type { Verdict } from './result';

export type ExportTarget =
  | { kind: 'bundle'; path: string }
  /** The bundle's report alone. */
  | { kind: 'report'; path: string }
  | { kind: 'fleet'; folder: string }
  /** Autoware's calibration files: their folder, or one of them. */
  | { kind: 'autoware'; path: string };

export interface ExportOptions {
  /** Export results although they are stale. */
  allowStale?: boolean;
  /** Write simulated results into a robot's own files. */
  allowSimulated?: boolean;
}

/** A file that was read back, and gave the accepted results' numbers. */
export interface CrossCheck {
  path: string;
  /** Transforms and other values. */
  compared: number;
  largestDifference: number;
}

/** What an export would hold. */
export interface ExportPreview {
  /** Paths are relative to the bundle. */
  files: { path: string; text: string; where: string }[];
  checks: CrossCheck[];
  /** Whether there are files for a fleet folder, as there are for a Stretch 4. */
  fleet: boolean;
  /** Why results are stale. Unless it is empty, export needs `allowStale`. */
  stale: string[];
  simulated: boolean;
  /** What the user should know: weak results, what was left out, what to restart. */
  notes: string[];
}

export interface ExportReport {
  /** Absolute paths. */
  written: string[];
  backups: string[];
  checks: CrossCheck[];
  notes: string[];
}

export interface BundleProblem {
  path: string;
  problem: 'changed' | 'missing' | 'unlisted';
}

const PROBLEMS = { changed: 'was changed', missing: 'is missing', unlisted: 'is not in the manifest' };
export const describeProblem = ({ path, problem }: BundleProblem): string => `${path} ${PROBLEMS[problem]}`;

export interface Verification {
  /** Whether the files are as they were exported. The results have verdicts of their own. */
  verdict: 'good' | 'failed';
  bundle: string;
  formatVersion: number;
  robot: string;
  appVersion: string;
  createdAt: string;
  simulated: boolean;
  results: { calibration: string; id: string; verdict: Verdict; simulated: boolean; stale: boolean }[];
  /** How many the manifest lists. */
  files: number;
  problems: BundleProblem[];
}

export interface ImportReport {
  robot: string;
  /** With their ids in the project. `known`: it had that result already. */
  results: { calibration: string; id: string; known: boolean }[];
  notes: string[];
}

/** One transform of an imported file, beside the project's accepted one. */
export interface Comparison {
  file: string;
  /** The key or joint that holds it. */
  entry: string;
  parent: string;
  child: string;
  robotId?: string;
  timestamp?: string;
  imported: Pose;
  /** Absent while nothing comparable is accepted. */
  current?: Pose;
  difference?: { distanceM: number; angleRad: number };
}

export interface ComparisonReport {
  comparisons: Comparison[];
  /** What is odd about the imported files. */
  notes: string[];
}
