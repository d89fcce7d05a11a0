import { useWorkstation } from '../../stores/workstation';
import type { Run } from './run';

/** The lidar topics that the step in front uses, in order. Without a choice, a capture is used whole. */
export function topicsOf({ setup, step, snapshot }: Pick<Run, 'setup' | 'step' | 'snapshot'>): string[] {
  if (setup.topics) return setup.topics;
  const readsCapture = step === 'Solve' || step === 'Review';
  return (readsCapture ? snapshot?.lidarTopics : useWorkstation().source?.lidarTopics) ?? [];
}
