import type { StoredResult } from './project';
import { isDefined, changesBetween, keyOf, quantitiesOf, type Named } from './quantities';

/** One number through a calibration's results. */
export interface Series extends Named {
  /** In the reference result. */
  value: number;
  /** By result. null where a result lacks the number. */
  points: ({ id: string; createdAt: string; value: number; sigma: number | null; change: number } | null)[];
}

/** By when they were solved, which for an imported result is not when it was stored. */
export const inTimeOrder = (results: readonly StoredResult[]): StoredResult[] =>
  results.toSorted((a, b) => a.createdAt.localeCompare(b.createdAt));

/** Each measured number of `reference` in each of the results, with its change from there. */
export function seriesOf(results: readonly StoredResult[], reference: StoredResult): Series[] {
  const byResult = results.map((result) => ({
    result,
    changes: new Map(changesBetween(reference, result).map((change) => [keyOf(change), change])),
    sigmas: new Map(quantitiesOf(result).map((each) => [keyOf(each), each.sigma])),
  }));
  return quantitiesOf(reference)
    .filter((each) => !isDefined(each))
    .map(({ group, name, unit, value }) => {
      const key = keyOf({ group, name, unit });
      const points = byResult.map(({ result: { id, createdAt }, changes, sigmas }) => {
        const found = changes.get(key);
        return found ? { id, createdAt, value: found.to, sigma: sigmas.get(key) ?? null, change: found.change } : null;
      });
      return { group, name, unit, value, points };
    });
}
