import type { Plot } from '../../shared/review';
import { robustSigma } from '../numerics/statistics';

const HALF_BINS = 20;

/** How residuals in metres are spread, as a share of each series. The first series sets the scale. NaN is left out. */
export function residualHistogram(title: string, series: readonly { label: string; residualM: Float32Array }[]): Plot {
  const finite = series.map(({ residualM }) => residualM.filter(Number.isFinite));
  const roughMm = (5000 * (robustSigma(finite[0]) || 0)) / HALF_BINS;
  const binMm = [0.25, 0.5, 1, 2, 5].find((width) => width >= roughMm) ?? 10;
  const x = Array.from({ length: 2 * HALF_BINS + 1 }, (_, bin) => (bin - HALF_BINS) * binMm);
  const shares = (values: Float32Array): number[] => {
    const y = x.map(() => 0);
    for (const value of values) {
      const bin = Math.round((1000 * value) / binMm) + HALF_BINS;
      if (bin >= 0 && bin < y.length) y[bin] += 100 / values.length;
    }
    return y;
  };
  const kind = series.length > 1 ? 'line' : 'bars';
  return {
    title,
    kind,
    xLabel: 'mm',
    yLabel: '% of points',
    x,
    series: series.map(({ label }, index) => ({ label, y: shares(finite[index]) })),
  };
}
