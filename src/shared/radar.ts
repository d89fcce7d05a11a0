import { z } from 'zod';
import { sensorSchema } from './project';
import { findingSchema, matrixSchema, type Metrics } from './result';
import type { Vec3 } from './vector';

export const MOST_PAIRS = 1000;

const pointSchema = z.tuple([z.number(), z.number(), z.number()]).readonly();
const poseSchema = z.array(z.number()).length(16).readonly();

/** One placement of the reflector, in each sensor's own frame. */
export const pairSchema = z.object({
  lidar: pointSchema,
  radar: pointSchema,
  /** Other steady radar returns that could be the reflector. A better estimate may prefer one of them. */
  others: z.array(pointSchema).optional(),
  /** When it was seen, in seconds from the start of the data. */
  timeS: z.number().optional(),
  /** The user's word, which overrules the automatic rejection. */
  choice: z.enum(['deleted', 'kept']).optional(),
});
export type Pair = z.infer<typeof pairSchema>;

/** Where the sensors are believed to be before the calibration. */
export const radarRigSchema = z.object({
  lidar: sensorSchema,
  radar: sensorSchema,
  /** The initial pose. */
  T_radar_lidar: poseSchema.optional(),
  parallel: z.object({ frame: z.string(), T_parallel_lidar: poseSchema }).optional(),
});
export type RadarRig = z.infer<typeof radarRigSchema>;

/** All that an estimate needs. A radar capture holds one. */
export const pairLogSchema = z.object({
  rig: radarRigSchema,
  pairs: z.array(pairSchema).max(MOST_PAIRS),
  /** What was noticed while the pairs were collected. */
  findings: z.array(findingSchema),
});
export type PairLog = z.infer<typeof pairLogSchema>;

/** What became of a pair. `radar` is the return that was chosen in the end. */
const pairReportSchema = z.object({
  lidar: z.array(z.number()),
  radar: z.array(z.number()),
  status: z.enum(['used', 'rejected', 'deleted']),
  /** Why it was rejected, or would have been. */
  reason: z.string().nullable(),
  distanceM: z.number().nullable(),
});
export type PairReport = z.infer<typeof pairReportSchema>;

/** Where the next reflector would help most, in the radar's frame. */
export interface Suggestion {
  position: Vec3;
  rangeM: number;
  azimuthRad: number;
}

export type LossStage =
  | 'radar-data'
  | 'crop'
  | 'lidar-returns'
  | 'ground'
  | 'lidar-background'
  | 'cluster-size'
  | 'shape'
  | 'radar-returns'
  | 'radar-background'
  | 'matching'
  | 'clearance'
  | 'duplicate'
  | 'tracking';

/** The stage at which a reflector was lost. */
export interface Loss {
  stage: LossStage;
  /** A word or two, to be read from afar. */
  headline: string;
  message: string;
  advice: string;
}

export function placementWords({ rangeM, azimuthDeg }: { rangeM: number; azimuthDeg: number }): string {
  const side = `${Math.abs(azimuthDeg)}° to the vehicle's ${azimuthDeg > 0 ? 'left' : 'right'}`;
  return `${rangeM} m from the radar, ${azimuthDeg === 0 ? 'straight ahead' : side}`;
}

const errorsSchema = z.object({ distanceM: z.number(), yawDeg: z.number() });
export type RadarErrors = z.infer<typeof errorsSchema>;

/** The metrics of a radar result that are read back. Those of the fit are absent where there was none. */
const metricsSchema = z.object({
  pairs: z.number(),
  usedPairs: z.number(),
  enough: z.boolean(),
  nextPlacement: z.object({ rangeM: z.number(), azimuthDeg: z.number() }).nullable(),
  estimator: z.string().optional(),
  distanceErrorM: z.number().optional(),
  yawErrorDeg: z.number().optional(),
  initialDistanceErrorM: z.number().nullish(),
  initialYawErrorDeg: z.number().nullish(),
  leaveOneOut: z.object({ heldOut: errorsSchema, allPairs: errorsSchema }).nullable(),
  radarInParallelFrame: z.object({ frame: z.string(), matrix: matrixSchema }).nullish(),
  pairDetails: z.array(pairReportSchema),
});

export const radarMetricsOf = (metrics: Metrics): z.infer<typeof metricsSchema> => metricsSchema.parse(metrics);
