import type { Finding } from '../../../shared/result';
import type { BodyShapeSettings } from '../../../shared/settings/body-shape';
import { DEGREE } from '../../../shared/vector';
import { median, sum } from '../../numerics/statistics';
import { millimetres } from '../wording';
import type { Grid } from './grid';
import type { SweepRobot } from './robot-outline';
import type { Sighting } from './sightings';

/** Fewer returns than this in a scan are noise, not a thing. */
export const THING_RETURNS = 30;
const CROP_EDGE_M = 0.01;

const finding = (severity: Finding['severity'], code: string, message: string, advice: string): Finding => ({
  code,
  severity,
  message,
  advice,
});

export const NOTHING_SEEN = finding(
  'error',
  'no-body-returns',
  'No scan has returns from the body inside the crop.',
  'Use the raw lidar topics, and check the crop and the floor calibration.',
);

export const NO_MODEL = finding(
  'warning',
  'no-description',
  'With no URDF, whatever stands in the crop counts as body, unseen parts are missed, and the outline between poses is an estimate.',
  "Give the robot's URDF.",
);

function placeOf(sightings: readonly Sighting[]): string {
  const [{ rejected }] = sightings.toSorted((a, b) => b.rejected.length - a.rejected.length);
  const [x, y] = [0, 1].map((axis) => median(rejected.filter((_, i) => i % 3 === axis)).toFixed(2));
  return `x ${x} m, y ${y} m`;
}

/** What the scans held besides the robot as it is described. */
export function sightingFindings(
  sightings: readonly Sighting[],
  settings: BodyShapeSettings,
  described: boolean,
): Finding[] {
  const scans = (count: number): string => `${count} of ${sightings.length} scans`;
  const having = (countOf: (each: Sighting) => number): Sighting[] =>
    sightings.filter((each) => countOf(each) >= THING_RETURNS);
  const [furnished, passed, beyond] = [
    having((each) => each.rejected.length / 3 - each.passing),
    having((each) => each.passing),
    having((each) => each.beyond),
  ];
  const { cropMinXM, cropMaxXM, cropMinYM, cropMaxYM } = settings;
  const cut = sightings.filter(({ hull }) =>
    hull.some(([x, y]) => Math.min(x - cropMinXM, cropMaxXM - x, y - cropMinYM, cropMaxYM - y) < CROP_EDGE_M),
  );
  return [
    furnished.length > 0 &&
      finding(
        'note',
        'object-rejected',
        `Something stands in the crop near ${placeOf(furnished)}. It is not in the URDF, and is left out.`,
        'If it is part of the robot, add it to the URDF.',
      ),
    passed.length > 0 &&
      finding(
        'warning',
        'object-passing',
        `In ${scans(passed.length)} something apart from the robot came and went, and is left out.`,
        'That is right for a passer-by. If it is part of the robot, add it to the URDF or raise modelToleranceM.',
      ),
    beyond.length > 0 &&
      finding(
        'warning',
        'beyond-description',
        `In ${scans(beyond.length)} the body reaches over ${millimetres(settings.modelToleranceM)} beyond its URDF. That is covered at the measured poses only.`,
        "Check that the URDF has the tool that is fitted. A Stretch 4 driver may report four fifths of the arm's extension: then set armScale to 1.25.",
      ),
    cut.length > 0 &&
      !described &&
      finding(
        'warning',
        'crop-cuts',
        `In ${scans(cut.length)} the returns reach the edge of the crop.`,
        'Clear the space round the robot, or widen the crop.',
      ),
  ].filter((each) => each !== false);
}

export function gridFindings({ empty, unreached, footprints }: Grid, described: boolean): Finding[] {
  const standIn = described ? 'the URDF alone' : 'everything seen at any pose';
  return [
    unreached > 0 &&
      finding(
        'warning',
        'pose-not-reached',
        `${unreached} scans were taken away from the commanded pose. They count where the robot really stood.`,
        'Look for what stopped the arm or the wrist, and sweep again.',
      ),
    empty > 0 &&
      finding(
        'warning',
        'pose-missing',
        `${empty} of ${footprints.length} pairs of arm extension and wrist yaw have no scan, and cover ${standIn}.`,
        'Resume the sweep, or sweep a full grid.',
      ),
  ].filter((each) => each !== false);
}

/** Beyond the measured values the model stays as it is at the nearest, while the robot may go on. */
export function rangeFindings({ arms, yaws }: Grid, robot?: SweepRobot): Finding[] {
  const [armM, yawDeg] = [arms, yaws.map((yaw) => yaw / DEGREE)].map((values, i) =>
    [...new Set([values[0], values[values.length - 1]])].map((value) => value.toFixed(i ? 0 : 2)).join(' to '),
  );
  const message = `The model holds for an arm extension of ${armM} m and a wrist yaw of ${yawDeg}°, at the wrist pitches, rolls and other joint positions of the sweep.`;
  const [arm, yaw] = [robot?.limitsOf('arm'), robot?.limitsOf('wrist_yaw')];
  if (robot && !arm && !yaw) return [];
  const isNarrow =
    (arm ? arms[arms.length - 1] < 0.8 * arm.upper : arms.length === 1 && !robot) ||
    (yaws.length === 1 && (yaw !== undefined || !robot));
  return [
    finding(
      isNarrow ? 'warning' : 'note',
      'swept-range',
      message,
      'Beyond those the body may stick out. Sweep over all that the robot does while it drives.',
    ),
  ];
}

export const givenFinding = (uncoveredM: number): Finding =>
  uncoveredM > 0.0005
    ? finding(
        'warning',
        'given-uncovered',
        `The body sticks out of the given model file by ${millimetres(uncoveredM)}.`,
        'Replace that file with the new model.',
      )
    : finding('note', 'given-encloses', 'The given model file encloses the body too.', 'It can stay in use.');

export interface Enclosure {
  measuredM: number;
  betweenM: number;
  /** By how much of their area the least shapes were grown. */
  grownShare: number;
}

export function enclosureFindings(
  { measuredM, betweenM, grownShare }: Enclosure,
  settings: BodyShapeSettings,
): Finding[] {
  const advice =
    settings.shape === 'ellipse_opencv'
      ? 'ellipse_opencv runs through the body, not round it. Choose another shape.'
      : 'Give the URDF and keep coverBetween on, or sweep in finer steps.';
  return [
    measuredM > 0 &&
      finding(
        'warning',
        'uncovered',
        `At a measured pose the body sticks out of the shape by ${millimetres(measuredM)}.`,
        advice,
      ),
    betweenM > 0.0005 &&
      finding(
        'warning',
        'uncovered-between',
        `Between measured poses the body sticks out of the shape by ${millimetres(betweenM)}.`,
        advice,
      ),
    grownShare > 0.01 &&
      finding(
        'note',
        'grown',
        `The least shapes were grown by ${(100 * grownShare).toFixed(1)} % of their area to hold the body between poses.`,
        'Finer steps of wrist yaw need less.',
      ),
  ].filter((each) => each !== false);
}

export const rejectedReturns = (sightings: readonly Sighting[]): number =>
  sum(sightings.map(({ rejected }) => rejected.length / 3));
