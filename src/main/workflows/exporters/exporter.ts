import { CALIBRATION_NAMES, type CalibrationName } from '../../../shared/calibrations';
import type { Pose } from '../../../shared/pose';
import type { Choices, ProjectState, StoredResult } from '../../../shared/project';
import type { Review } from '../../../shared/review';

export type Accepted = Partial<Record<CalibrationName, StoredResult>>;

export const acceptedResults = ({ calibrations }: ProjectState): Accepted =>
  Object.fromEntries(
    CALIBRATION_NAMES.flatMap((name) => (calibrations[name].current ? [[name, calibrations[name].current]] : [])),
  );

export interface ExportInput {
  robotId: string;
  accepted: Accepted;
  /** The file that a new one will replace, to be updated rather than lost. `name` is for messages. */
  existing: (path: string) => Promise<{ name: string; text?: string }>;
  /** The set-up and the changed settings as the project has them now, for what needs no new solve. */
  choices?: (name: CalibrationName) => Choices;
  review: (resultId: string) => Promise<Review | undefined>;
  /** The robot's description before calibration: the project's, or else a capture's. */
  urdf: () => Promise<string | undefined>;
}

/** A transform that a file gives. `expected` is for frames that the accepted transforms do not link. */
export interface ReloadedPose {
  parent: string;
  child: string;
  pose: Pose;
  expected?: Pose;
}

/** Other numbers that a file gives, beside the result's. */
export interface ReloadedNumbers {
  name: string;
  values: readonly number[];
  expected: readonly number[];
}

export type Reloaded = ReloadedPose | ReloadedNumbers;

export interface ExportFile {
  /** Relative, with `/` between folders. */
  path: string;
  text: string;
  /** Where the file goes and what reads it, in a sentence or two. */
  where: string;
  /** Reads the text as its consumer would, for the cross-check. */
  reload?: (text: string) => Reloaded[] | Promise<Reloaded[]>;
  /** For a form with few decimals: how far a reloaded number may be off. */
  tolerance?: number;
  /** It is a whole calibrated description, from which the bundle's own starts. */
  urdf?: boolean;
  /** It also belongs at the same path in a Stretch's fleet folder. */
  fleet?: boolean;
}

export interface Exported {
  files: ExportFile[];
  notes: string[];
}

/** Puts the accepted results into one consumer's form. It gives no file where they are not for that consumer. */
export type Exporter = (input: ExportInput) => Exported | Promise<Exported>;

/** A frame's, topic's or robot's name as part of a file's, on any system. */
export const fileStem = (name: string): string =>
  name
    .replace(/[^\w-]+/g, '_')
    .replace(/^[_-]+|_+$/g, '')
    .slice(0, 80) || 'unnamed';
