import { z } from 'zod';

/** Enough to open a source again, in any thread. */
export const sourceSpecSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('recording'), path: z.string() }),
  /** Loose cloud files. Each becomes a topic of one scan, in a frame named after the file. */
  z.object({ kind: z.literal('clouds'), paths: z.array(z.string()).min(1) }),
  /** A table of radar and lidar detections. */
  z.object({ kind: z.literal('pairs'), path: z.string() }),
  /** Photographs by one camera, or by a stereo pair's left and right. */
  z.object({ kind: z.literal('images'), paths: z.array(z.string()).min(1), right: z.array(z.string()).optional() }),
  /** The hand's poses and then the camera's, or one file of both. */
  z.object({ kind: z.literal('poses'), paths: z.array(z.string()).min(1).max(2) }),
  /** A table of an arm's joint values and measured points or poses. */
  z.object({ kind: z.literal('samples'), path: z.string() }),
  z.object({
    kind: z.literal('demo'),
    robot: z.string(),
    seed: z.number().int().optional(),
    durationS: z.number().positive().optional(),
    scene: z.string().optional(),
  }),
]);
export type SourceSpec = z.infer<typeof sourceSpecSchema>;

/** A stretch of a source, in seconds from its first message. A missing end is open. */
export const spanSchema = z.object({ startS: z.number().min(0).optional(), endS: z.number().min(0).optional() });
export type Span = z.infer<typeof spanSchema>;

/** The part of a source that a check, a capture or a solve reads. */
export interface Take {
  source: SourceSpec;
  span?: Span;
  /** A short look at live data. What a capture will hold is yet to happen. */
  isGlimpse?: boolean;
}
