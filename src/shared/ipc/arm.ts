import { z } from 'zod';
import type { Advice, Look } from '../arm-review';
import { command, NOTHING, query } from './request';

const captureIds = z.array(z.string());

export const armRequests = {
  /** Each asks for a file: a table of samples, stretch_marker_dict.yaml, robot_calibration's parameters, a camera's. */
  'arm.import': command(z.strictObject({ kind: z.enum(['samples', 'markers', 'recipe', 'camera']) })),
  /** What the camera sees: live, or at the playhead. `take` keeps it as a sample. */
  'arm.look': query<Look>()(z.strictObject({ timeS: z.number().min(0), take: z.enum(['now', 'ifNew']).optional() })),
  /** On these captures and the samples that are not saved yet. */
  'arm.advise': query<Advice>()(z.strictObject({ captureIds })),
  /** Asks the operator, moves through the suggested poses, and saves their samples. */
  'arm.visit': command(z.strictObject({ captureIds, count: z.number().int().min(1).max(100) })),
  'arm.dropLast': command(NOTHING),
  /** Makes a capture of the samples that are not saved yet. */
  'arm.save': command(NOTHING),
};
