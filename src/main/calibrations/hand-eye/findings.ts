import type { Finding, Sigma } from '../../../shared/result';
import { DEGREE, type Vec3 } from '../../../shared/vector';
import { listed } from '../kinematic/wording';
import { degrees, millimetres, percent } from '../wording';
import type { Fit } from './fit';
import type { Motion } from './motion';

export const LEAST_PAIRS = 4;
const ENOUGH_PAIRS = 8;
/** Past these a result is weak, and past five times these it has failed. */
const MOST = { sigmaM: 0.005, sigmaRad: 0.75 * DEGREE, noiseM: 0.025, noiseRad: 2.5 * DEGREE };

const TURN_MORE = 'Turn the hand by 30° or more about at least two different axes, with the target in view.';
const CHECK_INPUTS =
  'Check that both are in metres, that quaternions are in the order x, y, z, w, that rows belong together, and that neither the camera nor the target slipped.';

const finding = (severity: Finding['severity'], code: string, message: string, advice: string): Finding => ({
  code,
  severity,
  message,
  advice,
});

export const noPoses = (topic: string): Finding =>
  finding(
    'error',
    'few-poses',
    `No pose arrives on ${topic}.`,
    'Show the target to the camera, and check that the node is running.',
  );

export const tooFewPairs = (count: number): Finding =>
  finding(
    count < LEAST_PAIRS ? 'error' : 'warning',
    'few-poses',
    `Only ${count} of the camera's poses ${count === 1 ? 'has' : 'have'} a pose of the hand to go with it.`,
    'Record 15 or more stations, or both streams over the same half minute of motion.',
  );

export const unequalCounts = (hand: number, camera: number): Finding =>
  finding(
    'error',
    'unpaired-poses',
    `There are ${hand} hand poses and ${camera} camera poses, and no times to pair them by.`,
    'Give one row of each for every station, or a time in every row.',
  );

export const noRotation = ({ mostSwingRad }: Motion): Finding =>
  finding(
    'error',
    'no-rotation',
    `The hand turns by only ${degrees(mostSwingRad)} RMS, so nothing tells where on it the mount is.`,
    TURN_MORE,
  );

/** Small turns magnify every error that the poses share, which no sigma shows. */
export const littleRotation = ({ leastSwingRad }: Motion): Finding[] =>
  leastSwingRad < 5 * DEGREE
    ? [
        finding(
          'warning',
          'little-rotation',
          `One axis of the hand swings by only ${degrees(leastSwingRad)} RMS, so the position along it is easily misled.`,
          TURN_MORE,
        ),
      ]
    : [];

export function singleAxis({ axis }: Motion, isTurntable: boolean): Finding {
  const direction = (vector: Vec3): string =>
    vector.map((value) => (Math.round(100 * value) / 100 + 0).toFixed(2)).join(', ');
  const opening = `The hand turns about one axis only, (${direction(axis.hand)}) in its own frame`;
  return isTurntable
    ? finding(
        'error',
        'unobservable-axis',
        `${opening}, and that axis stays in place. Neither the position along it nor the angle about it can be measured.`,
        TURN_MORE,
      )
    : finding(
        'warning',
        'unobservable-axis',
        `${opening}. The position along that axis cannot be measured, and is given as zero.`,
        `${TURN_MORE} If the arm cannot, measure that distance with a ruler.`,
      );
}

export const onlyFitsInverted = (eyeToHand: boolean): Finding =>
  finding(
    'warning',
    'inverted-poses',
    `The camera poses fit only as the ${eyeToHand ? "camera in the target's" : "target in the camera's"} frame, and were read so. The same would happen if the camera were ${eyeToHand ? 'on the hand' : 'fixed'}, or the hand poses inverted.`,
    `If that is what they are, set cameraPoses to ${eyeToHand ? 'camera-in-target' : 'target-in-camera'}. Otherwise correct where the camera is, or the hand poses.`,
  );

export const offsetUnknown = (): Finding =>
  finding(
    'note',
    'time-offset-unknown',
    'The motion does not determine the time offset.',
    'It needs poses taken while the hand speeds up and slows down.',
  );

export const rivalOffset = (offsetS: number): Finding =>
  finding(
    'warning',
    'ambiguous-time-offset',
    `The motion repeats itself: a time offset of ${offsetS.toFixed(2)} s fits about as well.`,
    'Move less regularly, or give the offset as a setting.',
  );

export const wrongScale = (stretch: number): Finding =>
  finding(
    'warning',
    'scale-mismatch',
    `The camera's distances are ${percent(Math.abs(1 / (1 + stretch) - 1))} ${stretch > 0 ? 'shorter' : 'longer'} than the hand's.`,
    "Measure the printed target, and check the camera's intrinsics.",
  );

export const slipped = (): Finding =>
  finding(
    'warning',
    'slipped',
    'One half of the poses fits far better alone, and gives another mount. The camera or the target may have slipped.',
    'Fasten both, and record again.',
  );

/** Of the poses' agreement. Poses that have nothing to do with each other disagree by about as much as they move. */
export function fitFindings({ weighting: { sigmaM, sigmaRad }, misfits }: Fit, motion: Motion): Finding[] {
  const findings: Finding[] = [];
  const excess = Math.max(sigmaM / MOST.noiseM, sigmaRad / MOST.noiseRad);
  const share = Math.max(sigmaRad / motion.mostSwingRad, sigmaM / Math.max(0.05, motion.travelM));
  if (excess > 1 || share > 0.1) {
    const message = `The two sets of poses disagree by ${millimetres(sigmaM)} and ${degrees(sigmaRad)} on each axis, which is ${percent(share)} of the motion.`;
    findings.push(finding(excess > 5 || share > 0.25 ? 'error' : 'warning', 'poor-fit', message, CHECK_INPUTS));
  }
  const rejected = misfits.filter((each) => each.rejected).map(({ row }) => row);
  if (rejected.length > 0) {
    const many = rejected.length > 0.15 * misfits.length;
    const message = `${rejected.length === 1 ? 'Pair' : 'Pairs'} ${listed(rejected)} (counted from 0) of ${misfits.length} fit${rejected.length === 1 ? 's' : ''} far worse than the rest, and ${rejected.length === 1 ? 'was' : 'were'} left out.`;
    findings.push(
      finding(
        many ? 'warning' : 'note',
        'outliers',
        message,
        many ? CHECK_INPUTS : 'A target seen small or head-on often gives a wrong tilt.',
      ),
    );
  }
  const used = misfits.length - rejected.length;
  return used < ENOUGH_PAIRS ? [...findings, tooFewPairs(used)] : findings;
}

/** `excused` axes are already reported as not measured. */
export function sigmaFindings({ x, y, z, roll, pitch, yaw }: Sigma, excused: boolean): Finding[] {
  const worst = (values: (number | null)[], missing: number): number =>
    Math.max(...values.map((value) => value ?? missing));
  const [sigmaM, sigmaRad] = [worst([x, y, z], excused ? 0 : Infinity), worst([roll, pitch, yaw], Infinity)];
  const excess = Math.max(sigmaM / MOST.sigmaM, sigmaRad / MOST.sigmaRad);
  if (excess <= 1) return [];
  const message = Number.isFinite(excess)
    ? `The mount is known only to ${millimetres(sigmaM)} and ${degrees(sigmaRad)}.`
    : 'The motion does not determine the mount.';
  return [finding(excess > 10 ? 'error' : 'warning', 'uncertain', message, TURN_MORE)];
}
