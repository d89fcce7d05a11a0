// How noisy each sensor and each chain really is, and which samples lie far outside that.
import { residualsOf } from '../../numerics/bundle/problem';
import type { Analysis } from '../../numerics/bundle/uncertainty';
import { bestBy } from '../../numerics/statistics';
import { squaredLength, type KinematicProblem, type Noise } from './problem';
import type { Shot } from './views';

/** A sensor may be trusted this much more than its configuration says, but no further. */
const LEAST_NOISE = 0.2;

export interface Misfit<Of = Shot> {
  shot: Of;
  source: string;
  /** Its squared residuals, and what those would add up to if the present noise were right. */
  squares: number;
  expected: number;
}

export function misfitsOf({ values, groups }: KinematicProblem, analysis: Analysis): Misfit[] {
  const leverages = analysis.leverages();
  return groups.flatMap(({ shot, measures }, group) =>
    measures.map(({ block, source, freedom }, at) => ({
      shot,
      source,
      squares: squaredLength(residualsOf(block, values)),
      expected: Math.max(0, freedom - leverages[group][at]),
    })),
  );
}

/** Helmert's variance components. Each misfit is capped, so that a bad sample cannot hide in noise of its own making. */
export function reestimated(noise: Noise, misfits: readonly Misfit<unknown>[]): Noise {
  const totals = new Map<string, { squares: number; expected: number }>();
  for (const { source, squares, expected } of misfits) {
    // The stated noise counts as one reading, which decides where the data says nothing.
    const total = totals.get(source) ?? { squares: (noise.get(source) ?? 1) ** -2, expected: 1 };
    total.squares += Math.min(squares, 5 * expected + 8);
    total.expected += expected;
    totals.set(source, total);
  }
  return new Map(
    Array.from(totals, ([source, { squares, expected }]) => [
      source,
      Math.max(LEAST_NOISE, (noise.get(source) ?? 1) * Math.sqrt(squares / expected)),
    ]),
  );
}

/** The samples that are far beyond both the stated and the measured noise. Lesser ones may only be dragged by those. */
export function worstSamples<Of>(noise: Noise, misfits: readonly Misfit<Of>[]): Misfit<Of>[] {
  const excess = ({ source, squares, expected }: Misfit<Of>): number =>
    (squares * Math.min(1, noise.get(source) ?? 1) ** 2) / (12 * expected + 25);
  const worst = bestBy(misfits, excess);
  const bad = misfits.filter((misfit) => worst && excess(misfit) > Math.max(1, excess(worst) / 25));
  return [...new Map(bad.toSorted((a, b) => excess(a) - excess(b)).map((misfit) => [misfit.shot, misfit])).values()];
}
