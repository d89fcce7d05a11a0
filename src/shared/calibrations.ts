import { z } from 'zod';
import { armSetupSchema } from './arm-setup';
import { kinematicSetupSchema } from './kinematic-config';
import { bodyShapeSetupSchema } from './body-shape/model';
import { selfFilterSetupSchema } from './self-filter';
import { cameraSetupSchema } from './camera-calibration';
import { handEyeSetupSchema } from './hand-eye';
import { LIVE_CAPTURE_S } from './live';
import { cameraSettings } from './settings/camera';
import { handEyeSettings } from './settings/hand-eye';
import { alignSettings } from './settings/align';
import { bodyShapeSettings } from './settings/body-shape';
import { selfFilterSettings } from './settings/self-filter';
import { armSettings } from './settings/arm';
import type { Declarations } from './settings/declare';
import { floorSettings } from './settings/floor';
import { kinematicSettings } from './settings/kinematic';
import { radarSettings } from './settings/radar';

export const GUESS_ORIGINS = ['auto', 'tf', 'urdf', 'none'] as const;

export const alignSetupSchema = z.object({
  /** The target first. Left out: the source's raw lidar topics. */
  topics: z.array(z.string()).optional(),
  /** `auto` (the default) takes TF, then the URDF, then no guess. */
  guess: z.enum(GUESS_ORIGINS).optional(),
  /** Guesses that were typed, dragged or picked among rivals: `T_target_lidar` by topic or frame. They win over `guess`. */
  poses: z.record(z.string(), z.array(z.number()).length(16)).optional(),
});
export type AlignSetup = z.infer<typeof alignSetupSchema>;

export const floorSetupSchema = z.object({
  /** Left out: the source's raw lidar topics. */
  topics: z.array(z.string()).optional(),
  /** The result's child. Left out: base_link where the first lidar's place on the robot is known, else that lidar's frame. */
  frame: z.string().optional(),
  /** Without `frame`, keep to the first lidar's frame even where base_link is known. */
  ownFrame: z.boolean().optional(),
});

export const radarSetupSchema = z.object({
  /** Topics. Left out: the likeliest. */
  lidar: z.string().optional(),
  radar: z.string().optional(),
  /** `T_radar_lidar` and `T_parallel_lidar`, in place of the robot's TF. */
  initial: z.array(z.number()).length(16).optional(),
  parallel: z.array(z.number()).length(16).optional(),
  /** Without `initial`, use no initial pose even where TF has one. */
  noGuess: z.boolean().optional(),
  /** Pairs, counted from 0, to leave out, and to use whatever the rejection says. */
  deleted: z.array(z.number().int().min(0)).optional(),
  kept: z.array(z.number().int().min(0)).optional(),
});
export type RadarSetup = z.infer<typeof radarSetupSchema>;

export interface Calibration {
  title: string;
  /** Which data to use. Every field has a default, so `{}` is a valid set-up. */
  setup: z.ZodType;
  settings: Declarations;
  /** The calibrations whose accepted results this one uses. Replacing one of them makes it stale. */
  restsOn: readonly string[];
  /** Which frame of each transform the URDF and the launch file move. Default: the child. `sensors`: only a child that is one. */
  measures?: 'parent' | 'sensors' | 'nothing';
  /** The keys of the set-up that are about one robot or one capture, and so are not copied to another robot. */
  ownSetup?: readonly string[];
  /** How long a live capture lasts unless the user says, where the usual few seconds would not do. */
  liveS?: number;
}

/** Every calibration, in the order in which a robot goes through them. Projects store these names. */
export const CALIBRATIONS = {
  align: { title: 'Lidars', setup: alignSetupSchema, settings: alignSettings, restsOn: [], ownSetup: ['poses'] },
  floor: { title: 'Floor', setup: floorSetupSchema, settings: floorSettings, restsOn: ['align'] },
  'self-filter': {
    title: 'Self-filter',
    setup: selfFilterSetupSchema,
    settings: selfFilterSettings,
    restsOn: ['align'],
  },
  'body-shape': {
    title: 'Body shape',
    setup: bodyShapeSetupSchema,
    settings: bodyShapeSettings,
    restsOn: ['align', 'floor'],
    ownSetup: ['model'],
  },
  radar: {
    title: 'Radar',
    setup: radarSetupSchema,
    settings: radarSettings,
    restsOn: [],
    measures: 'parent',
    ownSetup: ['deleted', 'kept'],
  },
  camera: { title: 'Cameras', setup: cameraSetupSchema, settings: cameraSettings, restsOn: [] },
  'hand-eye': {
    title: 'Hand-eye',
    setup: handEyeSetupSchema,
    settings: handEyeSettings,
    restsOn: [],
    measures: 'sensors',
    liveS: 30,
  },
  kinematic: {
    title: 'Kinematics',
    setup: kinematicSetupSchema,
    settings: kinematicSettings,
    restsOn: [],
    ownSetup: ['exclude', 'validateLast'],
  },
  arm: {
    title: 'Arm',
    setup: armSetupSchema,
    settings: armSettings,
    measures: 'sensors',
    restsOn: ['camera'],
    ownSetup: ['camera', 'exclude', 'validateLast'],
  },
} as const satisfies Record<string, Calibration>;

export type CalibrationName = keyof typeof CALIBRATIONS;
export type SetupOf<Name extends CalibrationName> = z.infer<(typeof CALIBRATIONS)[Name]['setup']>;

export const CALIBRATION_NAMES = Object.keys(CALIBRATIONS) as CalibrationName[];
/** A bundle from a later version may name a calibration that this one lacks. */
export const titleOf = (name: string): string =>
  Object.hasOwn(CALIBRATIONS, name) ? CALIBRATIONS[name as CalibrationName].title : name;
export const liveCaptureS = (name: string): number =>
  (CALIBRATIONS as Partial<Record<string, Calibration>>)[name]?.liveS ?? LIVE_CAPTURE_S;
export const calibrationNameSchema = z.enum(CALIBRATION_NAMES);
