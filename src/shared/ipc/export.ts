import { z } from 'zod';
import type { ComparisonReport, ExportPreview, ExportReport, ImportReport, Verification } from '../export';
import { NOTHING, query } from './request';

export const exportRequests = {
  'export.preview': query<ExportPreview>()(NOTHING),
  'export.write': query<ExportReport>()(
    z.strictObject({ kind: z.enum(['bundle', 'report', 'fleet', 'autoware']), allowStale: z.boolean() }),
  ),
  'export.import': query<ComparisonReport>()(NOTHING),
  'export.importBundle': query<ImportReport>()(NOTHING),
  'export.verify': query<Verification>()(NOTHING),
  'export.compare': query<ComparisonReport>()(NOTHING),
};
