export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** NaN for no values. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(fraction * sorted.length))] ?? NaN;
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);

/** The sigma of zero-mean Gaussian values, unmoved by outliers. */
export const robustSigma = (values: ArrayLike<number>): number =>
  1.4826 * median(Float64Array.from(values).map(Math.abs));

/** Leaves out NaN; 0 when nothing is left. */
export function rootMeanSquare(values: Iterable<number>): number {
  let [squares, count] = [0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    squares += value * value;
    count++;
  }
  return count ? Math.sqrt(squares / count) : 0;
}

/** The item with the highest score; the first of equals. */
export function bestBy<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  return items.reduce<Item | undefined>(
    (best, item) => (best === undefined || score(item) > score(best) ? item : best),
    undefined,
  );
}

/** At most `limit` items, evenly spaced. */
export function spreadOut<Item>(items: readonly Item[], limit: number): Item[] {
  const count = Math.min(limit, items.length);
  return Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}
