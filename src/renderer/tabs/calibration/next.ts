import { CALIBRATION_NAMES, CALIBRATIONS, type CalibrationName } from '../../../shared/calibrations';
import type { SourceView } from '../../../shared/ipc/source';
import type { ProjectState } from '../../../shared/project';
import { useWorkstation } from '../../stores/workstation';
import { statusOf } from './status';

const VERBS: Partial<Record<ReturnType<typeof statusOf>, string>> = {
  none: 'Calibrate',
  pending: 'Review',
  failed: 'Redo',
  stale: 'Update',
};

const hasRadar = (source?: SourceView): boolean =>
  source?.topics.some(({ name, type, isCloud }) => /^radar_msgs\//.test(type) || (isCloud && /radar/i.test(name))) ??
  false;

const hasSamples = (source?: SourceView): boolean =>
  source?.topics.some(({ type }) => type.endsWith('/RobotMeasurement')) ?? false;

/** Whether to propose a calibration that was never run. Not every robot needs every one. */
const SUITS: Partial<Record<CalibrationName, (source?: SourceView) => boolean>> = {
  align: (source) => !hasRadar(source) && !hasSamples(source),
  floor: (source) => !hasRadar(source) && !hasSamples(source),
  'self-filter': () => false,
  'body-shape': () => false,
  radar: hasRadar,
  kinematic: hasSamples,
};

/** The one thing to do next, and the tab where it is done. */
export function nextAction({ calibrations }: ProjectState): { tab: string; label: string } {
  for (const name of CALIBRATION_NAMES) {
    const status = statusOf(calibrations[name]);
    if (status === 'none' && SUITS[name]?.(useWorkstation().source) === false) continue;
    const verb = VERBS[status];
    if (verb) return { tab: name, label: `${verb} ${CALIBRATIONS[name].title.toLowerCase()}` };
  }
  return { tab: 'export', label: 'Export the results' };
}
