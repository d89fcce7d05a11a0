import { z } from 'zod';
import { command, NOTHING, query } from './request';

export const recentProjectSchema = z.object({ folder: z.string(), robotName: z.string(), openedAt: z.string() });
export type RecentProject = z.infer<typeof recentProjectSchema>;

export interface StartOffers {
  recents: RecentProject[];
  demoRobots: readonly { name: string; title: string; calibrations: readonly string[] }[];
}

/** Without a scene the robot stands in an ordinary room. */
export const demoSchema = z.strictObject({ robot: z.string(), scene: z.enum(['corridor', 'symmetric']).optional() });
export type Demo = z.infer<typeof demoSchema>;

export const projectRequests = {
  'project.offers': query<StartOffers>()(NOTHING),
  'project.create': command(NOTHING),
  'project.open': command(NOTHING),
  /** Refused unless the folder is among the recent projects. */
  'project.openRecent': command(z.strictObject({ folder: z.string() })),
  'project.demo': command(demoSchema),
  'project.rename': command(z.strictObject({ robotName: z.string().max(200) })),
  'project.reveal': command(NOTHING),
  'project.close': command(NOTHING),
};
