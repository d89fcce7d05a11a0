import { useWorkstation } from '../../stores/workstation';
import type { Run } from './run';

/** The lidar topics that the step in front uses, in order. Without a choice, a capture is used whole. */
export function topicsOf({ setup, readsSource, snapshot }: Pick<Run, 'setup' | 'readsSource' | 'snapshot'>): string[] {
  const chosen = 'topics' in setup ? setup.topics : undefined;
  return chosen ?? (readsSource ? useWorkstation().source : snapshot)?.lidarTopics ?? [];
}
