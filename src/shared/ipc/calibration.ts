import { z } from 'zod';
import { calibrationNameSchema as name } from '../calibrations';
import { choicesSchema, type Capture, type CheckReport } from '../project';
import type { Review } from '../review';
import { spanSchema } from '../source';
import { command, query } from './request';
import type { Snapshot } from './source';

const take = z.strictObject({ name, span: spanSchema });
const result = z.strictObject({ resultId: z.string() });
const capture = z.strictObject({ captureId: z.string() });

/** The same for every calibration, so a new one adds nothing here. */
export const calibrationRequests = {
  'calibration.choose': command(choicesSchema.partial().extend({ name })),
  'calibration.check': query<CheckReport>()(take),
  /** Of the captures if any are named, and else of the source. */
  'calibration.survey': query<Review | undefined>()(take.extend({ captureIds: z.array(z.string()).min(1).optional() })),
  'calibration.capture': query<Capture>()(take),
  'calibration.solve': command(z.strictObject({ name, captureIds: z.array(z.string()).min(1) })),
  'calibration.undo': command(z.strictObject({ name })),
  'capture.snapshot': query<Snapshot | undefined>()(capture),
  'capture.remove': command(capture),
  'result.review': query<Review | undefined>()(result),
  'result.accept': command(result),
  'result.discard': command(result),
};
