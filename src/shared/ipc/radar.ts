import { z } from 'zod';
import type { Capture } from '../project';
import { sessionOrderSchema, type SessionView } from '../radar-session';
import { spanSchema } from '../source';
import { command, NOTHING, query } from './request';

export const SESSION_FILES = ['saveBackground', 'loadBackground', 'savePairs', 'loadPairs'] as const;

export const radarRequests = {
  /** Answers when the session has ended, with the capture to solve from. A cancelled one only keeps its capture. */
  'radar.collect': query<Capture | undefined>()(z.strictObject({ span: spanSchema })),
  /** Takes the versions that the window has. */
  'radar.view': query<SessionView | undefined>()(z.strictObject({ background: z.number(), solution: z.number() })),
  'radar.order': command(sessionOrderSchema),
  /** Asks the user for the file. */
  'radar.file': command(z.strictObject({ action: z.enum(SESSION_FILES) })),
  'radar.finish': command(NOTHING),
  'radar.openPairs': query<Capture>()(NOTHING),
  'radar.savePairs': query<string>()(z.strictObject({ resultId: z.string() })),
  'radar.importParameters': query<{ count: number; ignored: string[] }>()(NOTHING),
};
