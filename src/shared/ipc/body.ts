import { z } from 'zod';
import type { SweepPlan } from '../body-shape/sweep';
import type { Capture, Result } from '../project';
import { spanSchema } from '../source';
import { command, NOTHING, query } from './request';

export interface PublishingView {
  topics: string[];
  scans: number;
  /** Why the last scan could not be used, or what is left unpublished. */
  problem?: string;
}

const feature = z.enum(['self-filter', 'stop-zones']);
export type BodyFeature = z.infer<typeof feature>;

export const bodyRequests = {
  /** `joints` stand in for those that the data does not report. */
  'filter.write': query<Result & { path: string }>()(
    z.strictObject({ span: spanSchema, joints: z.record(z.string(), z.number()) }),
  ),
  'filter.importYaml': command(NOTHING),
  'filter.exportYaml': query<string>()(NOTHING),
  'shape.importModel': command(NOTHING),
  'sweep.plan': query<SweepPlan & { done: number }>()(NOTHING),
  /** Main asks the operator before the robot moves. It carries on from the poses that are saved. */
  'sweep.run': query<Capture>()(NOTHING),
  'sweep.discard': command(NOTHING),
  /** Switching on again takes up the project's present choices. */
  'body.publish': command(z.strictObject({ feature, on: z.boolean() })),
  'body.publishing': query<PublishingView | undefined>()(z.strictObject({ feature })),
};
