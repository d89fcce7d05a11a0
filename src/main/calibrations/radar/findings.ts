import type { PairReport } from '../../../shared/radar';
import type { Axis, Finding } from '../../../shared/result';
import type { Estimator, RadarSettings } from '../../../shared/settings/radar';
import { degrees, millimetres } from '../wording';
import type { Problem } from './fit/problem';

type Severity = Finding['severity'];

const MOST_EXPLAINED = 6;

export const metres = (value: number): string => `${value.toFixed(Math.abs(value) < 10 ? 2 : 1)} m`;
const list = (items: readonly (string | number)[]): string => new Intl.ListFormat('en-GB').format(items.map(String));
const named = (indices: readonly number[]): string => `Pair${indices.length > 1 ? 's' : ''} ${list(indices)}`;
const sentence = (text: string): string => text.replace(/^t/, 'T');

const finding = (code: string, severity: Severity, message: string, advice: string): Finding => ({
  code,
  severity,
  message,
  advice,
});

export const NO_PAIRS = finding(
  'no-pairs',
  'error',
  'There is no pair to estimate from.',
  'Start with an empty scene, then stand the reflector still in several places and step away from it each time.',
);

export const ON_A_LINE = finding(
  'on-a-line',
  'warning',
  'The reflectors stood on one straight line, where a radar with left and right swapped would fit as well.',
  'Add placements to the left and to the right of that line.',
);

export const DISAGREES = 'It does not fit with the other pairs.';

/** `offsetsM`: of the radar's point from the expected one, along the line of sight, to the left and upwards. */
export function rejectionReason(offsetsM: readonly number[], sigmas: number): string {
  const words = [
    ['nearer than', 'beyond'],
    ['to the right of', 'to the left of'],
    ['below', 'above'],
  ];
  const sizes = offsetsM.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const place = `${metres(sizes[axis])} ${words[axis][Number(offsetsM[axis] > 0)]}`;
  return `The radar's point is ${place} where the other pairs put it (${sigmas.toFixed(0)} sigma).`;
}

export function rejectedPairs(indices: readonly number[], reports: readonly PairReport[], severity: Severity): Finding {
  const reasons = indices.slice(0, MOST_EXPLAINED).map((index) => `Pair ${index}: ${reports[index].reason}`);
  return finding(
    'rejected-pairs',
    severity,
    `Rejected: ${indices.length} of ${reports.length} pairs, counted from 0. ${reasons.join(' ')}`,
    severity === 'note'
      ? 'They are left out of the fit. Restore one only if you know that it is right.'
      : 'With so many wrong, the rest may agree by chance. Keep people and metal away from the reflector, and add pairs.',
  );
}

export const keptPairs = (indices: readonly number[]): Finding =>
  finding(
    'kept-pairs',
    'warning',
    `${named(indices)} would have been rejected, and ${indices.length > 1 ? 'are' : 'is'} used at your request.`,
    'One wrong pair can turn the answer by degrees.',
  );

export const hastyPairs = (count: number): Finding =>
  finding(
    'hasty-pairs',
    'note',
    `${count} of the pairs came from placements that stood only briefly, or with somebody near.`,
    'Next time step two metres away from the reflector, and wait three seconds.',
  );

export const poorFit = (distanceM: number, scatter: number, severity: Severity): Finding =>
  finding(
    'poor-fit',
    severity,
    `The pairs miss by ${metres(distanceM)} on average, ${scatter.toFixed(1)} times the radar's stated noise.`,
    'Look for wrong pairs or a poor initial pose. If the radar is that noisy, raise radar_range_sigma and radar_azimuth_sigma.',
  );

export const mirrored = (plain: boolean): Finding =>
  finding(
    'mirrored',
    plain ? 'warning' : 'error',
    "The pairs fit only if the radar's left and right are swapped.",
    'The radar is upside down, or its driver has the wrong sign of azimuth. Correct the driver or the initial pose.',
  );

export const fewPairs = (count: number, least: number): Finding =>
  finding(
    'few-pairs',
    'warning',
    `The answer rests on ${count} pair${count > 1 ? 's' : ''}, too few to be sure of noticing a wrong one.`,
    `Collect at least ${least}, spread over range and azimuth.`,
  );

export const axisSigma = (axis: Axis, sigma: number, isLength: boolean): string =>
  `${axis} ± ${(isLength ? millimetres : degrees)(sigma)}`;

export const imprecise = (axes: readonly string[]): Finding =>
  finding(
    'imprecise',
    'warning',
    `The goal is not met yet: ${list(axes)}.`,
    'Add pairs, near and far and to both sides. More scans of one placement hardly help.',
  );

export const unmeasured = (axes: readonly Axis[], { estimator, hasGuess }: Problem): Finding =>
  finding(
    'unobservable-axis',
    'note',
    `${estimator} does not measure ${list(axes)}, which ${axes.length > 1 ? 'are' : 'is'} ${
      hasGuess ? 'taken from the initial pose and the radar-parallel frame' : 'left at zero'
    }.`,
    'Check them with a tape and a spirit level.',
  );

export const noElevation = (estimator: Estimator): Finding =>
  finding(
    'no-elevation',
    'error',
    `${estimator} needs elevation, but every radar point has z = 0.`,
    'Use svd_2d for this radar.',
  );

export const changeFromGuess = (shiftM: number, angleRad: number, settings: RadarSettings): string =>
  `is ${metres(shiftM)} and ${degrees(angleRad)} from the initial pose, where the limits are ` +
  `${settings.max_initial_calibration_translation_error} m and ${settings.max_initial_calibration_rotation_error}°`;

const FIT_ADVICE =
  'Add well-spread pairs, or correct the initial pose. The max_initial_calibration settings hold the limits.';

export const fellBack = (reason: string): Finding =>
  finding('yaw-only', 'warning', `Only the yaw was solved, because ${reason}.`, FIT_ADVICE);

export const noFit = (reasons: readonly string[]): Finding =>
  finding('no-fit', 'error', `${sentence(reasons.join('; '))}.`, FIT_ADVICE);

export const notParallel = (frame: string, tiltRad: number, isKept: boolean, severity: Severity): Finding =>
  finding(
    'not-parallel',
    severity,
    `The initial pose tilts the radar ${degrees(tiltRad)} from ${frame}, ${
      isKept ? 'so that tilt is kept' : 'and the fit lays it flat'
    }.`,
    "Set radar_parallel_frame to a frame whose xy plane is parallel to the radar's.",
  );

export const guessedHeightIgnored = (planeZ: number): Finding =>
  finding(
    'doubtful-height',
    'note',
    `The initial pose puts the reflectors ${metres(Math.abs(planeZ))} ${planeZ > 0 ? 'above' : 'below'} the radar, outside its beam. For the ranges they were taken to be at its height.`,
    "Check the initial pose's z, which the answer keeps.",
  );
