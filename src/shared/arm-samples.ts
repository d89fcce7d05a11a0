import { z } from 'zod';
import { cameraSchema } from './camera';

const vector = z.tuple([z.number(), z.number(), z.number()]).readonly();
const byJoint = z.record(z.string(), z.number());

/** The robot at rest. */
export const stanceSchema = z.object({
  joints: byJoint,
  /** The sign of each joint's last move, where it is known. */
  approach: byJoint,
});

/** One sample as a capture stores it. Its image, if it has one, is the message before it. */
export const sampleRecordSchema = stanceSchema.extend({
  /** The frame that the image or the measurements are in. */
  frame: z.string(),
  camera: cameraSchema.optional(),
  measured: z
    .array(
      z.union([
        z.object({ target: z.string(), point: vector }),
        z.object({ target: z.string(), pose: z.array(z.number()).length(16).readonly() }),
      ]),
    )
    .optional(),
});
export type SampleRecord = z.infer<typeof sampleRecordSchema>;
