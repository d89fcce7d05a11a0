import { CALIBRATION_NAMES, CALIBRATIONS, type CalibrationName } from '../../../shared/calibrations';
import { IMAGE_TYPE } from '../../../shared/camera-calibration';
import { POSE_TYPE } from '../../../shared/hand-eye';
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

/** With clouds or joints beside them, these topics serve another calibration. */
const hasOnly =
  (wanted: RegExp, least: number) =>
  ({ topics }: Pick<SourceView, 'topics'> = { topics: [] }): boolean =>
    topics.filter(({ type }) => wanted.test(type)).length >= least &&
    !topics.some(({ type, isCloud }) => isCloud || type.endsWith('/JointState'));
const [hasOnlyImages, hasOnlyPoses] = [hasOnly(IMAGE_TYPE, 1), hasOnly(POSE_TYPE, 2)];

const hasArm = ({ topics }: Pick<SourceView, 'topics'> = { topics: [] }): boolean =>
  topics.some(({ name, type }) => name === '/boresight/arm_samples' || type.endsWith('/CalibrationData')) ||
  (!topics.some(({ isCloud }) => isCloud) &&
    ['Image', 'JointState'].every((end) => topics.some(({ type }) => type.endsWith(end))));

const isSweep = (source?: SourceView): boolean =>
  source !== undefined &&
  (/sweep/i.test(source.label) || source.topics.some(({ name }) => name.endsWith('/sweep_poses')));

const hasOnlyLasers = (source?: SourceView): boolean =>
  source?.lidarTopics.length === 0 && source.topics.some(({ type }) => type.endsWith('/LaserScan'));

const hasOneLidar = (source?: SourceView): boolean => source?.lidarTopics.length === 1 && source.hasDescription;

const isForLidars = (source?: SourceView): boolean =>
  ![hasRadar, isSweep, hasSamples, hasOnlyImages, hasOnlyPoses, hasArm, hasOnlyLasers].some((has) => has(source));

/** Whether to propose a calibration that was never run. Not every robot needs every one. */
const SUITS: Partial<Record<CalibrationName, (source?: SourceView) => boolean>> = {
  align: (source) => isForLidars(source) && !hasOneLidar(source),
  floor: isForLidars,
  'self-filter': (source) => (isForLidars(source) && hasOneLidar(source)) || hasOnlyLasers(source),
  'body-shape': isSweep,
  radar: hasRadar,
  camera: hasOnlyImages,
  'hand-eye': hasOnlyPoses,
  kinematic: hasSamples,
  arm: hasArm,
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
