import type { CalibrationName } from '../../../shared/calibrations';
import type { StoredResult } from '../../../shared/project';

export type Accepted = Partial<Record<CalibrationName, StoredResult>>;

export interface ExportInput {
  robotId: string;
  accepted: Accepted;
  /** The file that a new one will replace, to be updated rather than lost. `name` is for messages. */
  existing: (path: string) => Promise<{ name: string; text?: string }>;
}

export interface Exported {
  /** `fleet` marks the files that also belong at the same path in a Stretch's fleet folder. */
  files: { path: string; text: string; fleet?: boolean }[];
  notes: string[];
}

/** Puts the accepted results into one consumer's form. It gives no file where they are not for that consumer. */
export type Exporter = (input: ExportInput) => Exported | Promise<Exported>;
