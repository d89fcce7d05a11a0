import { z } from 'zod';
import type { JobStatus } from '../job';
import type { ProjectState } from '../project';
import { command, NOTHING, query } from './request';
import type { SourceView } from './source';

export interface WorkstationState {
  project?: ProjectState;
  source?: SourceView;
  /** Why the project's last source could not be opened again. */
  sourceProblem?: string;
}

export const appRequests = {
  'app.state': query<{ state: WorkstationState; jobs: JobStatus[] }>()(NOTHING),
  'app.copy': command(z.strictObject({ text: z.string().max(100_000) })),
  'app.cancel': command(z.strictObject({ jobId: z.number().int() })),
};
