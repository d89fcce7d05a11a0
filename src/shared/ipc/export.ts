import { z } from 'zod';
import type { ComparisonReport, ExportPreview, ExportReport } from '../export';
import { NOTHING, query } from './request';

export const exportRequests = {
  'export.preview': query<ExportPreview>()(NOTHING),
  'export.write': query<ExportReport>()(z.strictObject({ kind: z.enum(['bundle', 'fleet']), allowStale: z.boolean() })),
  'export.import': query<ComparisonReport>()(NOTHING),
  'export.compare': query<ComparisonReport>()(NOTHING),
};
