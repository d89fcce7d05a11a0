import { verdictOf, type Finding } from '../../../shared/result';
import type { Reading } from '../workflow';

export const hasError = (findings: readonly Finding[]): boolean => verdictOf(findings) === 'failed';

export const withSeverity =
  (severity: Finding['severity']) =>
  (finding: Finding): Finding => ({ ...finding, severity });

export const sourceWarning = (message: string): Finding => ({
  code: 'source-warning',
  severity: 'note',
  message,
  advice: 'The rest of the data is used.',
});

export const silentTopic = (topic: string, { source, span }: Reading): Finding => ({
  code: 'silent-topic',
  severity: 'error',
  message: `${topic} has no scans in ${span?.startS || span?.endS !== undefined ? 'this stretch of ' : ''}${source.label}.`,
  advice: 'Check that the lidar and its driver were running, or choose another stretch or topic.',
});

export const sharedFrame = (first: string, second: string, frame: string): Finding => ({
  code: 'shared-frame',
  severity: 'warning',
  message: `${first} and ${second} both name their frame ${frame}, so TF cannot tell the two lidars apart. The second goes by its topic's name here.`,
  advice: "Give each lidar its own frame_id in the driver's configuration, and record again.",
});

export const derivedTopic = (topic: string): Finding => ({
  code: 'derived-topic',
  severity: 'warning',
  message: `${topic} is filtered or merged by the robot, using the calibration that it already has.`,
  advice: 'Calibrate from /lidar_points_left and /lidar_points_right.',
});

export const missingTransform = (parent: string, child: string, outcome: string): Finding => ({
  code: 'missing-transform',
  severity: 'warning',
  message: `There is no transform between ${parent} and ${child}, so ${outcome}.`,
  advice: "Record /tf and /tf_static with the robot's driver running, or give the robot's URDF.",
});

export const clockOffset = (first: string, second: string, offsetS: number): Finding => ({
  code: 'clock-offset',
  severity: 'warning',
  message: `The clocks disagree: ${second} is stamped ${Math.abs(offsetS).toFixed(2)} s ${offsetS > 0 ? 'ahead of' : 'behind'} ${first}.`,
  advice: `Stamp both lidars from one clock. If nothing moved, set the pairing tolerance (pairToleranceS) above ${Math.abs(offsetS).toFixed(2)} s instead.`,
});

export const noPairs = (label: string, toleranceS: number): Finding => ({
  code: 'no-pairs',
  severity: 'error',
  message: `No scans of the lidars in ${label} are stamped within ${toleranceS} s of each other.`,
  advice: 'Choose a stretch in which all the lidars run, or raise the pairing tolerance (pairToleranceS).',
});

export const fewScans = (sets: number, scans: number): Finding => ({
  code: 'few-pairs',
  severity: 'warning',
  message:
    sets * 2 < scans
      ? `Only ${sets} of ${scans} scans have partners from the other lidars.`
      : `Only ${sets} ${sets === 1 ? 'scan' : 'scans'} of each lidar can be used, so less noise averages out.`,
  advice: 'Use a longer stretch in which all the lidars run.',
});

export const scansApart = (gapS: number): Finding => ({
  code: 'scans-apart',
  severity: 'note',
  message: `Each lidar has a single scan, so they are used together, although they are stamped ${gapS.toFixed(3)} s apart.`,
  advice: 'The result holds only if the robot stood still between them.',
});

export const robotMoved = (topic: string, atS: number): Finding => ({
  code: 'robot-moved',
  severity: 'warning',
  message: `The robot seems to move: by ${atS.toFixed(1)} s, much of what ${topic} sees has changed.`,
  advice: 'Choose a stretch in which the robot stands still.',
});

export const sceneMoved = (topic: string, atS: number, share: number): Finding => ({
  code: 'scene-movement',
  severity: 'warning',
  message: `Something moves in the scene: at ${atS.toFixed(1)} s, ${Math.round(share * 100)} % of what ${topic} sees has changed.`,
  advice: 'What moves is left out of the solve. For the best result, keep people away or choose a quieter stretch.',
});
