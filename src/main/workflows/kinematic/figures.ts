// What a bundle's report shows of a kinematic result.
import { KINDS, pooledRms, sensorsOfKind } from '../../../shared/kinematic-fits';
import type { KinematicReview, SampleFit } from '../../../shared/kinematic-review';
import type { Picture, PictureLayer, Plot, Review } from '../../../shared/review';
import { spreadOut } from '../../numerics/statistics';

const MOST_DRAWN = 1500;

/** Where each kind of sensor puts a corner, less where the board has it, along the root's x and one other axis. */
function misses(review: KinematicReview, fits: readonly SampleFit[], up: number): PictureLayer[] {
  const layers = KINDS.map(({ kind, title }): PictureLayer => {
    const sensors = sensorsOfKind(review, kind);
    const xy = fits.flatMap(({ views, corners }) =>
      views
        .filter(({ sensor }) => sensors.includes(sensor))
        .flatMap(({ seen }) =>
          Array.from({ length: seen.length / 3 }, (_, at) =>
            [0, up].map((axis) => seen[3 * at + axis] - corners[3 * at + axis]),
          ),
        ),
    );
    return { label: title, kind: 'points', xy: Float32Array.from(spreadOut(xy, MOST_DRAWN).flat()) };
  });
  // The cameras miss least, and would be hidden under the others.
  return layers.filter(({ xy }) => xy.length).reverse();
}

export function figuresOf(review: KinematicReview): Pick<Review, 'plots' | 'pictures'> {
  const used = review.samples.filter(({ status }) => status === 'used');
  const plots = KINDS.map(({ kind, title, unit }): Plot => {
    const sensors = sensorsOfKind(review, kind);
    const [yLabel, factor] = unit === 'm' ? ['mm', 1000] : ['px', 1];
    const rmsOf = (moment: 'before' | 'after'): (number | null)[] =>
      used
        .map((sample) => pooledRms([sample[moment]], sensors))
        .map((rms) => (rms === undefined ? null : rms * factor));
    const series = [
      { label: 'After', y: rmsOf('after') },
      { label: 'Before', y: rmsOf('before') },
    ];
    return {
      title: `${title}, RMS`,
      kind: 'bars',
      xLabel: 'sample',
      yLabel,
      x: used.map(({ index }) => index),
      series,
    };
  });
  const [before, after] = [used.map((sample) => sample.before), used.flatMap((sample) => sample.after ?? [])];
  const picture = (view: string, up: number): Picture => ({
    title: `How far each sensor misses the board's corners, ${view}`,
    unit: 'm',
    axes: ['x', 'xyz'[up]],
    before: misses(review, before, up),
    after: misses(review, after, up),
  });
  return {
    plots: plots.filter(({ series }) => series[0].y.some((value) => value !== null)),
    pictures: after.length ? [picture('from above', 1), picture('from the side', 2)] : [],
  };
}
