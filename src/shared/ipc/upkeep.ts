import { z } from 'zod';
import type { DriftReport } from '../drift';
import type { Fleet } from '../fleet';
import type { Repetition } from '../repeat';
import { spanSchema } from '../source';
import { command, NOTHING, query } from './request';

/** Refused unless the fleet last shown has it. */
const member = z.strictObject({ path: z.string() });

/** Looking after robots that are calibrated already. */
export const upkeepRequests = {
  'drift.check': query<DriftReport>()(z.strictObject({ span: spanSchema })),
  'result.repeat': query<Repetition>()(z.strictObject({ resultId: z.string() })),
  'fleet.view': query<Fleet>()(NOTHING),
  'fleet.add': query<Fleet>()(z.strictObject({ kind: z.enum(['projects', 'bundles']) })),
  'fleet.remove': query<Fleet>()(member),
  'fleet.open': command(member),
  /** Answers with the file's path. */
  'fleet.saveCsv': query<string>()(NOTHING),
  'project.createAlike': command(NOTHING),
};
