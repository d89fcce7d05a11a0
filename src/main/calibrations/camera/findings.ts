import type { Camera, LensModel } from '../../../shared/camera';
import { translationOf, type Pose } from '../../../shared/pose';
import type { Finding, Sigma } from '../../../shared/result';
import { describeTarget, type Target } from '../../../shared/target';
import { DEGREE, norm } from '../../../shared/vector';
import { listed } from '../kinematic/wording';
import { degrees, millimetres, percent } from '../wording';
import { TRUSTED_DIAGONALS, type LensDoubt } from './doubt';
import { diagonalOf, foldsBack } from './lens-fit';

export const LEAST_VIEWS = 3;
const ENOUGH_VIEWS = 8;

const TILT = 'Add images with the board tilted by 30° to 45°: up, down, left and right.';
const REACH = 'Add images with the board near the edges and in the corners of the image.';
const SHARPEN =
  'Use a flat, stiff board and hold it still. Lock the focus and the zoom, and turn off image stabilisation.';

const finding = (severity: Finding['severity'], code: string, message: string, advice: string): Finding => ({
  code,
  severity,
  message,
  advice,
});
const pixels = (value: number): string => `${value.toFixed(value < 10 ? 2 : 0)} px`;
const images = (count: number): string => `${count} image${count === 1 ? '' : 's'}`;

/** Names the camera, where there are two. */
export const about = (name: string | undefined, findings: Finding[]): Finding[] =>
  findings.map((each) => (name ? { ...each, message: `${name}: ${each.message}` } : each));

/** `other` is the size of a chessboard that was seen instead. */
export function noBoard(target: Target, count: number, other?: [number, number]): Finding {
  const advice = other
    ? `One of ${other[0]} × ${other[1]} inner corners was seen. Count the corners where four squares meet, not the squares.`
    : target.kind === 'chessboard'
      ? 'The whole board must be in view, with a light margin. Count the corners where four squares meet, not the squares.'
      : 'Check the dictionary, and that the squares across and down are not swapped.';
  return finding('error', 'no-board', `No ${describeTarget(target)} was found in ${images(count)}.`, advice);
}

export function viewFindings(used: number, left: Record<'no-board' | 'repeat' | 'rejected', string[]>): Finding[] {
  const { repeat, rejected, 'no-board': missed } = left;
  const findings: Finding[] = [];
  if (used < ENOUGH_VIEWS) {
    const message = `Only ${images(used)} ${used === 1 ? 'shows' : 'show'} the board in a place of its own.`;
    findings.push(
      finding(
        used < LEAST_VIEWS ? 'error' : 'warning',
        'few-views',
        message,
        'Take 15 or more, moving and tilting the board between them.',
      ),
    );
  }
  if (missed.length)
    findings.push(
      finding(
        'note',
        'board-not-found',
        `The board was not found in ${images(missed.length)}: ${listed(missed)}.`,
        'Every row and column of a chessboard must be in view. A ChArUco board may be cut off.',
      ),
    );
  if (repeat.length)
    findings.push(
      finding(
        'note',
        'repeated-views',
        `${images(repeat.length)} repeated an earlier view.`,
        'A repeat adds nothing, so it is left out.',
      ),
    );
  if (rejected.length)
    findings.push(
      finding(
        rejected.length > used / 4 ? 'warning' : 'note',
        'outliers',
        `${images(rejected.length)} fitted far worse than the rest: ${listed(rejected)}.`,
        `They are left out. ${SHARPEN}`,
      ),
    );
  return findings;
}

export function lensFindings(
  camera: Camera,
  rmsPx: number,
  { sigmas, trusted, coverage, tiltSpreadRad }: LensDoubt,
): Finding[] {
  const findings: Finding[] = [];
  const diagonal = diagonalOf(camera);
  const allowedPx = Math.max(0.7, diagonal / 1800);
  if (!(rmsPx <= allowedPx))
    findings.push(
      finding(
        rmsPx <= 4 * allowedPx ? 'warning' : 'error',
        'poor-fit',
        `The corners fit to only ${pixels(rmsPx)} RMS.`,
        SHARPEN,
      ),
    );

  const [fx, fy, cx, cy] = sigmas.map((sigma) => sigma ?? Infinity);
  const [focal, centre] = [
    camera.fx > 0 && camera.fy > 0 ? Math.max(fx / camera.fx, fy / camera.fy) : Infinity,
    Math.max(cx, cy),
  ];
  const excess = Math.max(focal / 0.005, centre / (0.006 * diagonal));
  if (tiltSpreadRad < 20 * DEGREE) {
    const message = `The board's tilt varies by only ${degrees(tiltSpreadRad)}, so the focal length cannot be told from the distance.`;
    findings.push(
      finding(tiltSpreadRad < 8 * DEGREE || excess > 10 ? 'error' : 'warning', 'little-tilt', message, TILT),
    );
  } else if (excess > 1) {
    const message = Number.isFinite(excess)
      ? `The focal length is known only to ${percent(focal)}, and the centre to ${pixels(centre)}.`
      : 'The views do not determine the focal length and the centre.';
    findings.push(
      finding(excess > 10 ? 'error' : 'warning', 'uncertain', message, `${TILT} Let it fill more of the image.`),
    );
  }
  if (findings.some(({ severity }) => severity === 'error')) return findings;

  if (trusted < 0.9 || coverage < 0.35) {
    const message = `The board covered ${percent(coverage)} of the image, and the lens is known to ${pixels(TRUSTED_DIAGONALS * diagonal)} in ${percent(trusted)} of it.`;
    findings.push(finding(trusted < 0.7 || coverage < 0.35 ? 'warning' : 'note', 'poor-coverage', message, REACH));
  }
  // A fisheye's image may well have dark corners.
  if (camera.model !== 'equidistant' && foldsBack(camera)) {
    findings.push(
      finding(
        'warning',
        'distortion-folds',
        "The fitted distortion turns back on itself before the image's corners, which cannot be rectified.",
        `${REACH} A very wide lens needs the equidistant model.`,
      ),
    );
  }
  return findings;
}

export const otherModel = (better: LensModel, usual: LensModel, taken: boolean): Finding =>
  taken
    ? finding(
        'note',
        'lens-model',
        `${better} fits this lens clearly better than ${usual}, and was used.`,
        'Check that your software reads this model, or choose another in the settings.',
      )
    : finding(
        'warning',
        'wrong-model',
        `${better} fits this lens clearly better than ${usual}.`,
        `Set the model to ${better} if your software reads it.`,
      );

export const looksRectified = (topic: string): Finding =>
  finding(
    'warning',
    'rectified-images',
    `By its name, ${topic} is already rectified, so the result would not describe the lens.`,
    "Use the camera's raw images.",
  );

const SAME_MOMENT = 'The two images of a pair must show the same moment. Check their order, and hold the board still.';

export function pairFindings(pairs: number, offered: number): Finding[] {
  if (pairs === offered && pairs >= ENOUGH_VIEWS) return [];
  const severity =
    pairs < Math.max(LEAST_VIEWS, offered / 2)
      ? 'error'
      : pairs < Math.max(ENOUGH_VIEWS, 0.75 * offered)
        ? 'warning'
        : 'note';
  return pairs === offered
    ? [
        finding(
          severity,
          'few-pairs',
          `Both cameras saw the board at once in only ${pairs} places.`,
          'Take 10 or more pairs with the whole board in both images.',
        ),
      ]
    : [
        finding(
          severity,
          'inconsistent-pairs',
          `${offered - pairs} of ${offered} pairs disagree with the rest on where the right camera is, and serve only each lens.`,
          SAME_MOMENT,
        ),
      ];
}

/** `growth` is how many times worse the corners fit once the cameras are tied together. */
export function stereoFindings(T_left_right: Pose, sigma: Sigma, growth: number, rmsPx: number): Finding[] {
  const findings: Finding[] = [];
  const [x, y] = translationOf(T_left_right);
  const [baselineM, sigmaM] = [
    norm(translationOf(T_left_right)),
    (Math.abs(x) >= Math.abs(y) ? sigma.x : sigma.y) ?? Infinity,
  ];
  if (growth > 2 && rmsPx > 0.3)
    findings.push(
      finding(
        'warning',
        'poor-stereo-fit',
        `The corners fit ${growth.toFixed(1)} times worse with the cameras tied together.`,
        SAME_MOMENT,
      ),
    );
  if (!(sigmaM < 0.01 * baselineM)) {
    findings.push(
      finding(
        sigmaM < 0.2 * baselineM ? 'warning' : 'error',
        'uncertain-baseline',
        `The baseline of ${millimetres(baselineM)} is known only to ${millimetres(sigmaM)}.`,
        'Check that the images come from two cameras, and bring the board closer.',
      ),
    );
  } else if (x < -Math.abs(y)) {
    findings.push(
      finding(
        'warning',
        'swapped-cameras',
        'The right camera is to the left of the left one, so disparities will be negative.',
        'Swap the two.',
      ),
    );
  }
  return findings;
}
