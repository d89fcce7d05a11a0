import type { Named } from './quantities';
import type { Verdict } from './result';

export interface FleetRobot {
  name: string;
  /** Of its project or bundle. */
  path: string;
  /** By calibration, those that are accepted. */
  results: Record<string, { id: string; verdict: Verdict; stale: boolean; simulated: boolean; createdAt: string }>;
  standsOut: boolean;
  /** Why it stands out, a line each. */
  reasons: string[];
}

export interface FleetCell {
  value: number;
  sigma: number | null;
  /** From the fleet's median. For a turn, about the parent's axis. */
  deviation: number;
  /** The deviation in units of the other robots' scatter. null with fewer than three robots, or no measured value. */
  score: number | null;
  standsOut: boolean;
}

/** One number across the fleet. */
export interface FleetRow extends Named {
  calibration: string;
  median: number;
  /** In the robots' order. null where a robot has no such number. */
  cells: (FleetCell | null)[];
}

export interface Fleet {
  robots: FleetRobot[];
  rows: FleetRow[];
  /** Whether three robots or more share a number, so that one could stand out. */
  judged: boolean;
  /** What could not be read or compared. */
  notes: string[];
}
