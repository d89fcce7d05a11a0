import { CALIBRATION_NAMES, CALIBRATIONS } from '../../../shared/calibrations';
import type { ProjectState } from '../../../shared/project';
import { statusOf } from './status';

const VERBS: Partial<Record<ReturnType<typeof statusOf>, string>> = {
  none: 'Calibrate',
  pending: 'Review',
  failed: 'Redo',
  stale: 'Update',
};

/** The one thing to do next, and the tab where it is done. */
export function nextAction({ calibrations }: ProjectState): { tab: string; label: string } {
  for (const name of CALIBRATION_NAMES) {
    const verb = VERBS[statusOf(calibrations[name])];
    if (verb) return { tab: name, label: `${verb} ${CALIBRATIONS[name].title.toLowerCase()}` };
  }
  return { tab: 'export', label: 'Export the results' };
}
