import type { Agreement } from '../../../shared/drift';
import { sigmasOf, transformChanges, type Change } from '../../../shared/quantities';
import { AXES, type Finding, type Sigma, type Transform } from '../../../shared/result';
import { DEGREE } from '../../../shared/vector';

export interface Limits {
  sigmas: number;
  distanceM: number;
  angleRad: number;
}

/** What a check must be able to see before it says that all is well. */
const MUST_SEE = { distanceM: 0.02, angleRad: 0.3 * DEGREE };

function judgePart(
  changes: readonly Change[],
  tolerance: number,
  mustSee: number,
  limit: number,
): { size: number; sigmas: number; moved: boolean; isBlind: boolean } {
  const measured = changes.filter(({ sigma }) => sigma);
  const size = Math.hypot(...measured.map(({ change }) => change));
  const sigmas = Math.max(0, ...measured.map((each) => sigmasOf(each) ?? 0));
  const spread = Math.hypot(...changes.map(({ sigma }) => sigma ?? Infinity));
  // A tolerance that the user has widened is no fault of the data.
  const isBlind = Math.max(tolerance, limit * spread) + 2 * spread > Math.max(mustSee, 2 * tolerance);
  return { size, sigmas, moved: size > tolerance && sigmas > limit, isBlind };
}

/** An accepted value is in use whether or not it was ever measured, so new data can contradict it either way. */
const withoutGaps = (sigma: Sigma): Sigma => Object.fromEntries(AXES.map((axis) => [axis, sigma[axis] ?? 0])) as Sigma;

/** With these findings, as from single sweeps of a car in a street, sigma understates the error. */
const SHAKY = /^(large-sigma|thin-support|never-still|loop-closure|free-space-conflict|uneven-floor|little-floor)$/;
const SHAKY_ERROR = { distanceM: 0.05, angleRad: 0.5 * DEGREE };

/** Does not call a sensor moved on a difference that the new data's own faults could have made. */
export function allowingFor(findings: readonly Finding[], agreement: Agreement): Agreement {
  const { state, distanceM, angleRad } = agreement;
  const isSmall = distanceM < SHAKY_ERROR.distanceM && angleRad < SHAKY_ERROR.angleRad;
  return state === 'moved' && isSmall && findings.some(({ code }) => SHAKY.test(code))
    ? { ...agreement, state: 'differs' }
    : agreement;
}

export function agreementOf(calibration: string, accepted: Transform, fresh: Transform, limits: Limits): Agreement {
  const changes = transformChanges({ ...accepted, sigma: withoutGaps(accepted.sigma) }, fresh);
  const shift = judgePart(changes.slice(0, 3), limits.distanceM, MUST_SEE.distanceM, limits.sigmas);
  const turn = judgePart(changes.slice(3), limits.angleRad, MUST_SEE.angleRad, limits.sigmas);
  const unsure = shift.isBlind || turn.isBlind;
  return {
    calibration,
    parent: accepted.parent,
    child: accepted.child,
    state: shift.moved || turn.moved ? 'moved' : unsure ? 'unsure' : 'agrees',
    distanceM: shift.size,
    angleRad: turn.size,
    sigmas: Math.max(shift.sigmas, turn.sigmas),
    changes,
  };
}
