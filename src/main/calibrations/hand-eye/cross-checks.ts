// Other fits of the same poses, which show faults that the residuals alone would hide.
import { stepBetween } from '../../../shared/pose';
import type { Finding } from '../../../shared/result';
import { DEGREE } from '../../../shared/vector';
import { slipped, wrongScale } from './findings';
import { fitMounts, type Fit, type FitOptions } from './fit';
import { AT } from './pair-block';
import type { Pairing } from './pairing';
import { spreadOut } from '../../numerics/statistics';

const LEAST_STRETCH = 0.02;
/** A half of the poses shows a slip if it fits this much better alone, with a mount at least this far off. */
const SLIP = { noiseShare: 0.5, distanceM: 0.003, angleRad: 0.3 * DEGREE, sigmas: 5, leastPairs: 6 };
const MOST_MOMENTS = 500;

/** The moments between two shares of the whole, thinned. */
const partOf = (pairing: Pairing, from: number, to: number): Pairing => ({
  ...pairing,
  momentsAt(offsetS) {
    const all = pairing.momentsAt(offsetS);
    return spreadOut(all.slice(Math.floor(from * all.length), Math.floor(to * all.length)), MOST_MOMENTS * (to - from));
  },
});

export function scaleFindings(pairing: Pairing, fit: Fit, options: FitOptions): Finding[] {
  const { stretch, sigmas, weighting } = fitMounts(partOf(pairing, 0, 1), fit, {
    ...options,
    stretch: true,
    rounds: 1,
  });
  const isScaled = Math.abs(stretch) > Math.max(LEAST_STRETCH, 4 * (sigmas[AT.stretch] ?? Infinity));
  return isScaled && stretch > -1 && weighting.sigmaM < 0.9 * fit.weighting.sigmaM ? [wrongScale(stretch)] : [];
}

export function slipFindings(pairing: Pairing, fit: Fit, options: FitOptions): Finding[] {
  if (fit.misfits.length < 2 * SLIP.leastPairs) return [];
  const differs = (half: Fit): boolean => {
    const isTighter = (['sigmaM', 'sigmaRad'] as const).some(
      (key) => half.weighting[key] < SLIP.noiseShare * fit.weighting[key],
    );
    const steps = [stepBetween(fit.X, half.X), stepBetween(fit.Z, half.Z)].flatMap(({ translation, rotation }) => [
      ...translation,
      ...rotation,
    ]);
    const limitOf = (at: number): number =>
      Math.max(at % 6 < 3 ? SLIP.distanceM : SLIP.angleRad, SLIP.sigmas * (half.sigmas[at] ?? Infinity));
    return isTighter && steps.some((step, at) => Math.abs(step) > limitOf(at));
  };
  return [0, 0.5].some((from) =>
    differs(fitMounts(partOf(pairing, from, from + 0.5), fit, { ...options, offset: false, rounds: 2 })),
  )
    ? [slipped()]
    : [];
}

/** With positions compared at the target, where the poses agree better there. */
export function rivalFit(pairing: Pairing, fit: Fit, options: FitOptions): Fit | undefined {
  const other = fitMounts(partOf(pairing, 0, 1), fit, { ...options, pivot: 'Z', rounds: 1 });
  return other.weighting.sigmaM < fit.weighting.sigmaM ? other : undefined;
}
