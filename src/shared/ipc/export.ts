import { z } from 'zod';
import type { ComparisonReport, ExportPreview, ExportReport } from '../export';
import { NOTHING, query } from './request';

/** Those that ask the user for a place have no answer when the user cancels. */
export const exportRequests = {
  'export.preview': query<ExportPreview>()(NOTHING),
  'export.write': query<ExportReport | undefined>()(
    z.strictObject({ kind: z.enum(['bundle', 'fleet']), allowStale: z.boolean() }),
  ),
  'export.import': query<ComparisonReport | undefined>()(NOTHING),
  'export.compare': query<ComparisonReport>()(NOTHING),
};
