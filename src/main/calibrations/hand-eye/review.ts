import { axisOf, compose, IDENTITY, transformPoint, translationOf, type Pose } from '../../../shared/pose';
import type { Review, ReviewCloud } from '../../../shared/review';
import { DEGREE, scale } from '../../../shared/vector';
import type { Fit } from './fit';
import type { Pairing } from './pairing';

/** A few poses would be lost as single points, so each is drawn as its three axes, 3 cm long. */
const TRIAD = [0, 1, 2].flatMap((axis) =>
  Array.from({ length: 60 }, (_, k) => scale(axisOf(IDENTITY, axis), k * 0.0005)),
);
const MOST_TRIADS = 200;

export const pathCloud = (name: string, poses: readonly Pose[]): ReviewCloud => ({
  name,
  xyz: Float32Array.from(
    poses.flatMap((pose) =>
      poses.length > MOST_TRIADS ? translationOf(pose) : TRIAD.flatMap((point) => transformPoint(pose, point)),
    ),
  ),
  before: IDENTITY,
  after: IDENTITY,
});

/** The carried frame's path in the base, once by the hand's poses and once by the camera's. */
export function reviewOf(base: string, pairing: Pairing, { X, Z, offsetS, misfits }: Fit): Review {
  const moments = pairing.momentsAt(offsetS);
  const plot = (title: string, yLabel: string, y: number[]): Review['plots'][number] => ({
    title,
    kind: pairing.isContinuous ? 'line' : 'bars',
    xLabel: 'pair',
    yLabel,
    x: misfits.map(({ row }) => row),
    series: [{ label: 'Disagreement', y }],
  });
  return {
    frame: base,
    clouds: [
      pathCloud(
        'By the hand',
        moments.map(({ handAt }) => compose(handAt(offsetS), X)),
      ),
      {
        ...pathCloud(
          'By the camera',
          moments.map(({ B }) => B),
        ),
        after: Z,
      },
    ],
    freeAxes: [],
    plots: [
      plot(
        'Disagreement in position',
        'mm',
        misfits.map(({ distanceM }) => 1000 * distanceM),
      ),
      plot(
        'Disagreement in angle',
        '°',
        misfits.map(({ angleRad }) => angleRad / DEGREE),
      ),
    ],
  };
}
