// What a bundle's report shows of a kinematic result.
import { KINDS, pooledRms, sensorsOfKind } from '../../../shared/kinematic-fits';
import type { KinematicReview, SampleFit } from '../../../shared/kinematic-review';
import type { PictureLayer, Plot, Review } from '../../../shared/review';
import { spreadOut } from '../../numerics/statistics';

const MOST_DRAWN = 50;

function fromAbove(fits: readonly SampleFit[]): PictureLayer[] {
  const layer = (label: string, clouds: Float32Array[]): PictureLayer => ({
    label,
    kind: 'points',
    xy: Float32Array.from(clouds.flatMap((xyz) => [...xyz].filter((_, at) => at % 3 < 2))),
  });
  return [
    layer(
      "The sensors' corners",
      fits.flatMap(({ views }) => views.map(({ seen }) => seen)),
    ),
    layer(
      'Boards',
      fits.map(({ corners }) => corners),
    ),
  ];
}

export function figuresOf(review: KinematicReview): Pick<Review, 'plots' | 'pictures'> {
  const used = review.samples.filter(({ status }) => status === 'used');
  const plots = KINDS.map(({ kind, title, unit }): Plot => {
    const sensors = sensorsOfKind(review, kind);
    const [yLabel, factor] = unit === 'm' ? ['mm', 1000] : ['px', 1];
    const y = used
      .map(({ after }) => pooledRms([after], sensors))
      .map((rms) => (rms === undefined ? null : rms * factor));
    const x = used.map(({ index }) => index);
    return { title: `${title}, RMS`, kind: 'bars', xLabel: 'sample', yLabel, x, series: [{ label: 'After', y }] };
  });
  const shown = spreadOut(used, MOST_DRAWN);
  const [before, after] = [shown.map((sample) => sample.before), shown.flatMap((sample) => sample.after ?? [])];
  return {
    plots: plots.filter(({ series }) => series[0].y.some((value) => value !== null)),
    pictures: [{ title: 'The boards from above', unit: 'm', before: fromAbove(before), after: fromAbove(after) }],
  };
}
