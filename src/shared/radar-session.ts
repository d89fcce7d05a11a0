import { z } from 'zod';
import type { Pose } from './pose';
import type { LossStage, PairReport, Suggestion } from './radar';
import type { Outcome } from './result';
import type { Plot } from './review';
import type { Vec3 } from './vector';

/** `once` ends when a pair was added and no other track is pending. */
export const collectingSchema = z.enum(['off', 'once', 'hands-free']);
export type Collecting = z.infer<typeof collectingSchema>;

export const sessionOrderSchema = z.discriminatedUnion('op', [
  z.strictObject({ op: z.literal('learn') }),
  z.strictObject({ op: z.literal('collect'), collecting: collectingSchema }),
  z.strictObject({ op: z.enum(['delete', 'restore']), index: z.number().int().min(0) }),
  /** For a recording: times life, and 0 to pause. */
  z.strictObject({ op: z.literal('play'), speed: z.number().min(0).max(1000) }),
]);
export type SessionOrder = z.infer<typeof sessionOrderSchema>;

/** Where the sensors are drawn. The lidar stays where it is on the vehicle, and the radar moves. */
export interface Stage {
  frame: string;
  T_frame_lidar: Pose;
  /** `T_frame_radar` at the initial pose and at the estimate. */
  before: Pose;
  after: Pose;
}

/** What the person who carries the reflector is told. */
export interface Prompt {
  /** A word or two, to be read from afar. */
  cue: string;
  tone: 'good' | 'warn' | 'bad' | 'info' | 'idle';
  message: string;
  advice: string;
  /** The stage at which the reflector is being lost. */
  stage?: LossStage;
  /** From 0 to 1. */
  progress?: number;
}

export interface SessionStatus {
  background: 'none' | 'learning' | 'learnt';
  collecting: Collecting;
  pairs: PairReport['status'][];
  /** Whether there is an answer that did not fail. */
  solved: boolean;
  enough: boolean;
  /** Why the last single request ended with no pair. */
  gaveUp?: string;
  /** Of a recording: the share that has been played, and how fast. */
  playing?: { share: number; speed: number; ended: boolean };
}

/** Points are in their own sensor's frame. */
export interface SessionView {
  status: SessionStatus;
  prompt: Prompt;
  stage: Stage;
  /** The points are left out where the window has that version. */
  background: { version: number; points?: Record<'lidar' | 'radar', Float32Array> };
  foreground: { lidar: Float32Array; radar: Vec3[] };
  clusters: { kind: string; xyz: Float32Array }[];
  detections: Record<'lidar' | 'radar', Vec3[]>;
  matches: Record<'lidar' | 'radar', Vec3>[];
  tracks: { lidar: Vec3; progress: number }[];
  /** `ground` is in the stage's frame. `walk` leads the operator there, as they face the vehicle. */
  next?: Suggestion & { ground: Vec3; walk?: string };
  /** Left out where the window has that version. */
  solution: { version: number; latest?: { outcome: Outcome; plots: Plot[] } };
}
