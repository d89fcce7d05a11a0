import type { Pair } from '../../../../shared/radar';
import { AXES, type Finding, type Sigma } from '../../../../shared/result';
import { isPlanar, type RadarSettings } from '../../../../shared/settings/radar';
import { DEGREE, subtract, type Vec3 } from '../../../../shared/vector';
import { sum } from '../../../numerics/statistics';
import * as say from '../findings';
import { meanOf } from './closed-form';
import type { Estimate } from './estimate';
import { fitPairs, varianceFactor } from './least-squares';
import type { Problem } from './problem';
import { screenPairs } from './screening';
import { errorsOf } from './validation';

/** With fewer, a wrong pair can hide in the fit. */
export const LEAST_TRUSTED_PAIRS = 6;
/** Scatter, as a multiple of the stated noise. */
const POOR_FIT = { weak: 2, failed: 4 };
const REJECTED_SHARE = { weak: 0.3, failed: 0.5 };
/** Pairs that stray less than this from one line cannot show a mirrored radar. */
const LEAST_WIDTH_M = 0.25;

function widthOf(pairs: readonly Pair[]): number {
  const mean = meanOf(pairs.map(({ radar }) => radar));
  const centred = pairs.map(({ radar }) => subtract(radar, mean));
  const moment = (a: number, b: number): number => sum(centred.map((point) => point[a] * point[b])) / pairs.length;
  const [xx, xy, yy] = [moment(0, 0), moment(0, 1), moment(1, 1)];
  return Math.sqrt(Math.max(0, (xx + yy) / 2 - Math.hypot((xx - yy) / 2, xy)));
}

function fitsMirrored(pairs: readonly Pair[], problem: Problem): boolean {
  const flip = ([x, y, z]: Vec3): Vec3 => [x, -y, z];
  const mirrored = pairs.map(({ lidar, radar, others }) => ({ lidar, radar: flip(radar), others: others?.map(flip) }));
  const free: Problem = { ...problem, estimator: 'svd_2d', hasGuess: false };
  const agreeing = screenPairs(mirrored, free).flatMap(({ pair, agrees }) => (agrees ? [pair] : []));
  if (agreeing.length < Math.max(4, (1 - REJECTED_SHARE.weak) * pairs.length)) return false;
  return widthOf(agreeing) > LEAST_WIDTH_M && varianceFactor(fitPairs(agreeing, free)) < POOR_FIT.weak ** 2;
}

/** The axes whose sigma misses the goal. */
function impreciseAxes(sigma: Sigma, settings: RadarSettings): string[] {
  return AXES.flatMap((axis, i) => {
    const goal = i < 3 ? settings.target_position_sigma : settings.target_angle_sigma * DEGREE;
    const value = sigma[axis];
    return value !== null && value > goal ? [say.axisSigma(axis, value, i < 3)] : [];
  });
}

function agreementFindings({ problem, reports, used, answer }: Estimate, present: readonly Pair[]): Finding[] {
  const findings: Finding[] = [];
  const rejected = reports.flatMap(({ status }, index) => (status === 'rejected' ? [index] : []));
  const share = rejected.length / present.length;
  if (rejected.length > 0) {
    const severity = share >= REJECTED_SHARE.failed ? 'error' : share > REJECTED_SHARE.weak ? 'warning' : 'note';
    findings.push(say.rejectedPairs(rejected, reports, severity));
  }
  const kept = reports.flatMap(({ status, reason }, index) => (status === 'used' && reason ? [index] : []));
  if (kept.length > 0) findings.push(say.keptPairs(kept));
  const scatter = answer ? Math.sqrt(varianceFactor(answer.fit)) : 0;
  if (answer && scatter > POOR_FIT.weak) {
    // Whoever asks for the plain method, or keeps a pair, wants to see the number that comes of it.
    const severity = scatter > POOR_FIT.failed && !problem.settings.plain && !kept.length ? 'error' : 'warning';
    findings.push(say.poorFit(errorsOf(used, answer.fit.T, problem).distanceM, scatter, severity));
  }
  const doubtful = !answer || findings.some(({ severity }) => severity !== 'note');
  if (doubtful && isPlanar(problem.estimator) && fitsMirrored(present, problem)) {
    findings.push(say.mirrored(problem.settings.plain));
  }
  return findings;
}

export function judgeFit(estimate: Estimate, present: readonly Pair[]): Finding[] {
  const { problem, used, answer } = estimate;
  const findings = agreementFindings(estimate, present);
  if (!answer) return findings;
  if (used.length < LEAST_TRUSTED_PAIRS) findings.push(say.fewPairs(used.length, LEAST_TRUSTED_PAIRS));
  else if (widthOf(used) < LEAST_WIDTH_M) findings.push(say.ON_A_LINE);
  const imprecise = impreciseAxes(answer.sigma, problem.settings);
  if (imprecise.length > 0) findings.push(say.imprecise(imprecise));
  const unmeasured = AXES.filter((axis) => answer.sigma[axis] === null);
  if (unmeasured.length > 0) findings.push(say.unmeasured(unmeasured, problem));
  return findings;
}
