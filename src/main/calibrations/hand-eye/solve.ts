import { stepBetween } from '../../../shared/pose';
import type { Result } from '../../../shared/project';
import { AXES, conclude, describeTransform, type Finding, type Outcome, type Sigma } from '../../../shared/result';
import type { Review } from '../../../shared/review';
import type { HandEyeSettings } from '../../../shared/settings/hand-eye';
import { DEGREE, type Vec3 } from '../../../shared/vector';
import { rootMeanSquare } from '../../numerics/statistics';
import type { SolveContext } from '../solver';
import { rivalFit, scaleFindings, slipFindings } from './cross-checks';
import * as say from './findings';
import { fitMounts, type Fit, type FitOptions } from './fit';
import { motionOf } from './motion';
import { AT } from './pair-block';
import { hasTimes, pairUp, type Pairing } from './pairing';
import { reviewOf } from './review';
import { inverted, openingOf, pairsAt, type Opening } from './start';
import type { TimedPose } from './stream';

export interface HandEyeData {
  /** `T_base_hand`. */
  hand: readonly TimedPose[];
  camera: readonly TimedPose[];
  eyeToHand: boolean;
  frames: Record<'base' | 'hand' | 'camera' | 'target', string>;
}

export interface HandEyeSolution {
  outcome: Outcome & Pick<Result, 'parameters'>;
  review?: () => Review;
}

/** A swing below this, or below twice the poses' noise, measures nothing. */
const LEAST_SWING_RAD = DEGREE;
/** A direction's doubt reaches the axes that have this much of it. */
const AXIS_SHARE = 0.05;

const failure = (...findings: Finding[]): HandEyeSolution => ({
  outcome: conclude({ calibration: 'hand-eye', findings, transforms: [], metrics: {} }),
});

/** Reads the camera poses the way that the settings say, or else the way that fits. */
function orient(
  given: Pairing,
  eyeToHand: boolean,
  { cameraPoses }: HandEyeSettings,
): { pairing: Pairing; opening?: Opening; findings: Finding[] } {
  const pairing = cameraPoses === (eyeToHand ? 'camera-in-target' : 'target-in-camera') ? inverted(given) : given;
  const opening = openingOf(pairing);
  const other = cameraPoses === 'auto' && opening ? openingOf(inverted(given)) : undefined;
  if (!other || !opening || other.misfit + 1e-6 > opening.misfit / 2) return { pairing, opening, findings: [] };
  return { pairing: inverted(given), opening: other, findings: [say.onlyFitsInverted(eyeToHand)] };
}

/** Half the distance to an equally fair answer counts as doubt, since no scatter shows an error that all poses share. */
function sigmaOf(mount: 'X' | 'Z', fit: Fit, other: Fit | undefined, freeAxis: Vec3 | undefined): Sigma {
  const { translation, rotation } = stepBetween(fit[mount], (other ?? fit)[mount]);
  const entries = AXES.map((axis, k) => {
    const own = Math.abs(freeAxis?.[k] ?? 0) > AXIS_SHARE ? null : fit.sigmas[AT[mount] + k];
    return [axis, own && Math.hypot(own, [...translation, ...rotation][k] / 2)];
  });
  return Object.fromEntries(entries) as Sigma;
}

function metricsOf({ misfits, offsetS, sigmas }: Fit): Outcome['metrics'] {
  const used = misfits.filter(({ rejected }) => !rejected);
  return {
    timeOffsetS: offsetS,
    timeOffsetSigmaS: sigmas[AT.offset],
    pairs: misfits.length,
    rejectedPairs: misfits.filter(({ rejected }) => rejected).map(({ row }) => row),
    rmsM: rootMeanSquare(used.map(({ distanceM }) => distanceM)),
    rmsDeg: rootMeanSquare(used.map(({ angleRad }) => angleRad)) / DEGREE,
  };
}

/** Solves `T_base_hand(t + offset) · X = Z · B(t)`. X is what the hand carries, and Z what stands in the room. */
export function solveHandEye(
  data: HandEyeData,
  settings: HandEyeSettings,
  { progress, signal }: SolveContext,
): HandEyeSolution {
  const { hand, camera, eyeToHand, frames } = data;
  const stage = (fraction: number, name: string): void => {
    signal?.throwIfAborted();
    progress(fraction, name);
  };
  if (Math.min(hand.length, camera.length) < say.LEAST_PAIRS)
    return failure(say.tooFewPairs(Math.min(hand.length, camera.length)));
  if (hand.length !== camera.length && !(hasTimes(hand) && hasTimes(camera)))
    return failure(say.unequalCounts(hand.length, camera.length));

  stage(0.1, 'Pairing the poses');
  const given = pairUp(hand, camera, settings);
  const { pairing, opening, findings } = orient(given, eyeToHand, settings);
  if (!opening) return failure(say.tooFewPairs(given.momentsAt(given.offsetsS[0]).length));
  const motion = motionOf(pairsAt(pairing, opening.offsetS).map(({ A }) => A));
  if (motion.mostSwingRad < 2 * LEAST_SWING_RAD) return failure(say.noRotation(motion));

  stage(0.35, 'Adjusting');
  const options: FitOptions = { offset: pairing.isContinuous && settings.solveTimeOffset };
  if (motion.leastSwingRad < LEAST_SWING_RAD) options.heldAxis = motion.axis.hand;
  let fit = fitMounts(pairing, opening, options);
  const isSound = (): boolean => !say.fitFindings(fit, motion).some(({ severity }) => severity === 'error');
  if (!options.heldAxis && isSound() && motion.leastSwingRad < 2 * fit.weighting.sigmaRad) {
    options.heldAxis = motion.axis.hand;
    fit = fitMounts(pairing, fit, options);
  }
  if (options.offset && fit.sigmas[AT.offset] === null) {
    options.offset = false;
    fit = fitMounts(pairing, opening, options);
    findings.push(say.offsetUnknown());
  }
  if (options.heldAxis)
    findings.push(say.singleAxis(motion, motion.freeTravelM < Math.max(0.002, 3 * fit.weighting.sigmaM)));
  else findings.push(...say.littleRotation(motion));
  if (opening.rivalOffsetS !== undefined && options.offset && isSound())
    findings.push(say.rivalOffset(opening.rivalOffsetS));

  stage(0.7, 'Cross-checking');
  findings.push(...scaleFindings(pairing, fit, options), ...slipFindings(pairing, fit, options));
  const other = rivalFit(pairing, fit, options);

  const [carried, standing] = eyeToHand ? [frames.target, frames.camera] : [frames.camera, frames.target];
  const transforms = [
    describeTransform(frames.hand, carried, fit.X, sigmaOf('X', fit, other, options.heldAxis)),
    describeTransform(frames.base, standing, fit.Z, sigmaOf('Z', fit, other, options.heldAxis && motion.axis.base)),
  ];
  findings.push(...say.fitFindings(fit, motion));
  if (!findings.some(({ severity }) => severity === 'error'))
    findings.push(...say.sigmaFindings(transforms[eyeToHand ? 1 : 0].sigma, !!options.heldAxis));
  const outcome = conclude({ calibration: 'hand-eye', findings, transforms, metrics: metricsOf(fit) });
  const offset = {
    name: 'time_offset',
    unit: 's',
    initial: 0,
    value: fit.offsetS,
    sigma: fit.sigmas[AT.offset],
    status: 'determined',
  } as const;
  return {
    outcome: options.offset && outcome.verdict !== 'failed' ? { ...outcome, parameters: [offset] } : outcome,
    review: () => reviewOf(frames.base, pairing, fit),
  };
}
