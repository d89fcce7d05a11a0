import { z } from 'zod';
import type { CalibrationName } from './calibrations';
import { cameraSchema } from './camera';
import { calibratedCameraSchema } from './camera-calibration';
import { findingSchema, matrixSchema, outcomeSchema } from './result';
import { sourceSpecSchema, spanSchema, type SourceSpec } from './source';

export const PROJECT_FORMAT = 1;

/** Names a file in the project, so it cannot hold a path. */
const idSchema = z.string().regex(/^[a-z0-9][a-z0-9-]*$/);
const settingsSchema = z.record(z.string(), z.union([z.number(), z.boolean(), z.string()]));
const setupSchema = z.record(z.string(), z.json());

/** The messages are in `captures/<id>.mcap`. */
export const captureSchema = z.looseObject({
  id: idSchema,
  /** What it was taken for. Any calibration may solve from it. */
  calibration: z.string(),
  createdAt: z.string(),
  sourceLabel: z.string(),
  span: spanSchema.optional(),
  simulated: z.boolean(),
  topics: z.array(z.object({ name: z.string(), type: z.string(), count: z.number() })),
  durationS: z.number(),
  sizeBytes: z.number(),
  sha256: z.string(),
});
export type Capture = z.infer<typeof captureSchema>;

/** A sensor that a solve read, and where the robot's own description mounted it at the time. */
export const sensorSchema = z.object({
  topic: z.string(),
  frame: z.string(),
  mount: z.object({ parent: z.string(), matrix: matrixSchema }).optional(),
});
export type Sensor = z.infer<typeof sensorSchema>;

/** One number that a solve was asked for. */
export const parameterSchema = z.object({
  name: z.string(),
  unit: z.enum(['m', 'rad', 'px', 'px·m', 's', '']),
  initial: z.number(),
  value: z.number(),
  /** null unless `determined`. */
  sigma: z.number().nullable(),
  /** `held`: the data does not determine it. `tied`: it determines only its combination with a held one. */
  status: z.enum(['determined', 'held', 'tied']),
});

/** What a solve gives, with or without a project. */
export const resultSchema = outcomeSchema.extend({
  /** Of a calibration whose answer is not only transforms. A failure has none. */
  parameters: z.array(parameterSchema).optional(),
  /** Of a camera calibration that did not fail: the first camera's lens, and each camera. */
  intrinsics: cameraSchema.optional(),
  cameras: z.array(calibratedCameraSchema).optional(),
  sensors: z.array(sensorSchema),
  simulated: z.boolean(),
  timing: z.object({ readMs: z.number(), solveMs: z.number() }),
});
export type Result = z.infer<typeof resultSchema>;

/** `results/<id>.json`, which never changes. */
export const storedResultSchema = resultSchema.extend({
  id: idSchema,
  createdAt: z.string(),
  provenance: z.object({
    appVersion: z.string(),
    captures: z.array(z.object({ id: idSchema, sha256: z.string() })),
    setup: setupSchema,
    /** Defaults included. */
    settings: settingsSchema,
    /** Of the imported description, if one was used in place of the captures' own. */
    urdfSha256: z.string().optional(),
    /** By calibration, the result that was accepted at the time; null where there was none. */
    restsOn: z.record(z.string(), idSchema.nullable()),
    /** Of a result that came in a bundle: what it was called, and solved from, in the project that made it. */
    importedFrom: z
      .object({ robot: z.string(), id: idSchema, captures: z.array(z.object({ id: idSchema, sha256: z.string() })) })
      .optional(),
  }),
});
export type StoredResult = z.infer<typeof storedResultSchema>;

export const choicesSchema = z.object({
  setup: setupSchema,
  /** Only those that the user changed. */
  settings: settingsSchema,
});
export type Choices = z.infer<typeof choicesSchema>;

/** `project.json`. Keys that this version does not know are kept. */
export const projectFileSchema = z.looseObject({
  formatVersion: z.literal(PROJECT_FORMAT),
  robot: z.looseObject({ name: z.string().min(1) }),
  /** The source last used, with paths relative to the project. */
  source: sourceSpecSchema.optional(),
  captures: z.array(captureSchema),
  /** `accepted` lists results in the order of acceptance: the last is current, and undo removes it. */
  calibrations: z.record(z.string(), choicesSchema.extend({ accepted: z.array(idSchema) }).loose()),
  /** The last number given to a capture or result, so that a discarded one's name is never used again. */
  serial: z.number().int().min(0),
});
export type ProjectFile = z.infer<typeof projectFileSchema>;

export interface CalibrationState extends Choices {
  /** Oldest first. */
  results: StoredResult[];
  current?: StoredResult;
  /** The newest result, while it is neither accepted nor discarded. */
  pending?: StoredResult;
  /** Why `current` should be solved again, in words. Absent while it is up to date. */
  stale?: string;
}

/** A snapshot of an open project. */
export interface ProjectState {
  folder: string;
  robotName: string;
  hasUrdf: boolean;
  /** With absolute paths. */
  source?: SourceSpec;
  captures: Capture[];
  calibrations: Record<CalibrationName, CalibrationState>;
  /** Result files that could not be read. */
  warnings: string[];
}

export const checkReportSchema = z.object({
  /** An error means that the run cannot succeed. */
  findings: z.array(findingSchema),
  /** What the set-up resolved to, defaults included. */
  sensors: z.array(sensorSchema),
  /** What was looked at and found in order, a line each. */
  passed: z.array(z.string()),
});
export type CheckReport = z.infer<typeof checkReportSchema>;
