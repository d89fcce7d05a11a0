import type { Pose } from './pose';

export type ExportTarget =
  | { kind: 'bundle'; path: string }
  | { kind: 'fleet'; folder: string }
  /** Autoware's calibration files: their folder, or one of them. */
  | { kind: 'autoware'; path: string };

export interface ExportOptions {
  /** Export results although they are stale. */
  allowStale?: boolean;
  /** Write simulated results into a robot's own files. */
  allowSimulated?: boolean;
}

/** What an export would hold. */
export interface ExportPreview {
  /** Paths are relative to the bundle. */
  files: { path: string; text: string }[];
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
