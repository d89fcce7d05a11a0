import { invert, poseError, type Pose } from '../../../../shared/pose';
import type { Pair, PairReport, RadarRig } from '../../../../shared/radar';
import type { Finding, Sigma } from '../../../../shared/result';
import { isPlanar, type RadarSettings } from '../../../../shared/settings/radar';
import { DEGREE } from '../../../../shared/vector';
import * as say from '../findings';
import { judgeFit } from './judge';
import { fitPairs, type Fit } from './least-squares';
import { MODELS } from './models';
import { poseProblem, type Problem } from './problem';
import { noiseAt, residualOf } from './residual';
import { screenPairs, type Screened } from './screening';
import { sigmaOf } from './sigma';
import { pairError } from './validation';

export interface Estimate {
  /** With the estimator that gave the answer, which may be the fallback. */
  problem: Problem;
  /** One for each pair given. */
  reports: PairReport[];
  used: Pair[];
  answer?: { fit: Fit; sigma: Sigma };
  findings: Finding[];
}

function beyondLimits(T: Pose, { T0, hasGuess, settings }: Problem): string | undefined {
  if (!hasGuess) return undefined;
  const { distanceM, angleRad } = poseError(T0, T);
  // A radar that is only turned swings a distant lidar through a long arc, yet has not shifted.
  const shiftM = settings.plain ? distanceM : Math.min(distanceM, poseError(invert(T0), invert(T)).distanceM);
  const within =
    shiftM < settings.max_initial_calibration_translation_error &&
    angleRad < settings.max_initial_calibration_rotation_error * DEGREE;
  return within ? undefined : say.changeFromGuess(shiftM, angleRad, settings);
}

/** The fit, or else why there is none. */
function attempt(used: readonly Pair[], problem: Problem): Fit | string {
  const { estimator } = problem;
  const { leastPairs, axes } = MODELS[estimator];
  if (used.length < leastPairs) return `${estimator} needs ${leastPairs} pairs and has ${used.length}`;
  if (estimator === 'yaw_only_rotation_2d' && !problem.hasGuess) return `${estimator} needs an initial pose`;
  const fit = fitPairs(used, problem);
  const sigma = sigmaOf(fit, used, problem);
  if (axes.some((axis) => sigma[axis] === null)) {
    return `the pairs lie too ${isPlanar(estimator) ? 'close together' : 'nearly on one line'} for ${estimator}`;
  }
  const change = beyondLimits(fit.T, problem);
  return change ? `the ${estimator} fit ${change}` : fit;
}

function fitOrFallBack(used: readonly Pair[], problem: Problem): { problem: Problem; fit?: Fit; findings: Finding[] } {
  if (used.length === 0) return { problem, findings: [say.NO_PAIRS] };
  if (!isPlanar(problem.estimator) && used.every(({ radar }) => radar[2] === 0)) {
    return { problem, findings: [say.noElevation(problem.estimator)] };
  }
  const first = attempt(used, problem);
  if (typeof first !== 'string') return { problem, fit: first, findings: [] };
  const yawOnly: Problem = { ...problem, estimator: 'yaw_only_rotation_2d' };
  const second = problem.estimator === 'svd_2d' ? attempt(used, yawOnly) : undefined;
  if (typeof second === 'object') return { problem: yawOnly, fit: second, findings: [say.fellBack(first)] };
  return { problem, findings: [say.noFit(second ? [first, second] : [first])] };
}

function reasonFor({ pair, sigmas }: Screened, T: Pose, problem: Problem): string {
  const noise = noiseAt(pair.radar, problem.settings);
  const residual = residualOf(pair, problem)(T);
  return say.rejectionReason(
    residual.map((value, i) => -value * noise[i]),
    sigmas,
  );
}

const isUsed = ({ pair, agrees }: Screened): boolean => agrees || pair.choice === 'kept';

function reportOf(pair: Pair, screened: Screened | undefined, T: Pose | undefined, problem: Problem): PairReport {
  const chosen = screened?.pair ?? pair;
  return {
    lidar: [...chosen.lidar],
    radar: [...chosen.radar],
    status: !screened ? 'deleted' : isUsed(screened) ? 'used' : 'rejected',
    reason: screened && !screened.agrees ? (T ? reasonFor(screened, T, problem) : say.DISAGREES) : null,
    distanceM: T ? pairError(chosen, T, problem).distanceM : null,
  };
}

/** From pairs to a pose, with what speaks for and against it. Quick enough to run after every pair. */
export function estimatePose(rig: RadarRig, pairs: readonly Pair[], settings: RadarSettings): Estimate {
  const present = pairs.filter(({ choice }) => choice !== 'deleted');
  const posed = poseProblem(rig, present, settings);
  const screened = settings.plain
    ? present.map((pair) => ({ pair, agrees: true, sigmas: 0 }))
    : screenPairs(present, posed.problem);
  const used = screened.filter(isUsed).map(({ pair }) => pair);
  const { problem, fit, findings } = fitOrFallBack(used, posed.problem);
  const reports = pairs.map((pair) => reportOf(pair, screened[present.indexOf(pair)], fit?.T, problem));
  const answer = fit && { fit, sigma: sigmaOf(fit, used, problem) };
  const estimate = { problem, reports, used, answer, findings: [...posed.findings, ...findings] };
  return { ...estimate, findings: [...estimate.findings, ...judgeFit(estimate, present)] };
}
