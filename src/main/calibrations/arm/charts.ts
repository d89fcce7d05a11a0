import type { ArmFit, ArmSampleReview } from '../../../shared/arm-review';
import type { PictureLayer, Review } from '../../../shared/review';

/** Each point's miss along the root's x and y. */
function missLayer(fits: readonly ArmFit[]): PictureLayer[] {
  const xy = fits.flatMap(({ predicted, seen }) =>
    [...seen].map((value, n) => value - predicted[n]).filter((_, n) => n % 3 < 2),
  );
  return [{ label: 'Measured minus predicted', kind: 'points', xy: Float32Array.from(xy) }];
}

/** For the Review step and the report. There are none before a solve. */
export function chartsOf(all: readonly ArmSampleReview[]): Pick<Review, 'plots' | 'pictures'> {
  const samples = all.flatMap(({ status, index, before, after }) =>
    status === 'used' && after ? [{ index, before, after }] : [],
  );
  if (samples.length === 0) return { plots: [] };
  const [before, after] = [samples.map((each) => each.before), samples.map((each) => each.after)];
  const series = (label: string, fits: ArmFit[]): { label: string; y: number[] } => ({
    label,
    y: fits.map(({ rmsM }) => 1000 * rmsM),
  });
  return {
    plots: [
      {
        title: 'Miss of each sample',
        kind: 'line',
        xLabel: 'Sample',
        yLabel: 'mm',
        x: samples.map(({ index }) => index),
        series: [series('Before', before), series('After', after)],
      },
    ],
    pictures: [{ title: 'Misses, from above', unit: 'm', before: missLayer(before), after: missLayer(after) }],
  };
}
