// What Review and the report show of a padding calibration.
import type { Outcome } from '../../../shared/result';
import type { Picture, PictureLayer, Review } from '../../../shared/review';
import { CAUSES, withCalibratedPadding } from '../../../shared/self-filter';
import { vectorAt, type Vec3 } from '../../../shared/vector';
import { residualHistogram } from '../../calibrations/histogram';
import type { LinkReturns } from '../../calibrations/self-filter/returns';
import { spreadOut } from '../../numerics/statistics';
import type { Reading, Request } from '../workflow';
import { filterPicture } from './picture';

/** How much of the surroundings shows round the robot's own returns. */
const MARGIN_M = 0.25;
const MOST_DRAWN = 4000;
const VIEWS = [
  { title: 'from above', across: 0, up: 1 },
  { title: 'from the side', across: 0, up: 2 },
];

const pointsOf = (xyz: Float32Array): Vec3[] =>
  Array.from({ length: xyz.length / 3 }, (_, at) => vectorAt(xyz, 3 * at));

function near(body: readonly Vec3[]): (point: Vec3) => boolean {
  const [low, high] = [Math.min, Math.max].map((most) =>
    [0, 1, 2].map((axis) => most(...body.map((each) => each[axis]))),
  );
  return (point) => point.every((value, axis) => value > low[axis] - MARGIN_M && value < high[axis] + MARGIN_M);
}

function picturesOf(frame: string, clouds: readonly Float32Array[]): Picture[] {
  const own = spreadOut(pointsOf(clouds[CAUSES.indexOf('inside')]), MOST_DRAWN);
  if (own.length === 0) return [];
  const nearby = (cause: 'kept' | 'shadow'): Vec3[] =>
    spreadOut(pointsOf(clouds[CAUSES.indexOf(cause)]).filter(near(own)), MOST_DRAWN);
  const [kept, shadow] = [nearby('kept'), nearby('shadow')];
  return VIEWS.map(({ title, across, up }) => {
    const layer = (label: string, points: readonly Vec3[]): PictureLayer[] =>
      points.length
        ? [{ label, kind: 'points', xy: Float32Array.from(points.flatMap((each) => [each[across], each[up]])) }]
        : [];
    return {
      title: `One scan before and after the filter, ${title}, in ${frame}`,
      unit: 'm',
      axes: ['xyz'[across], 'xyz'[up]],
      before: [...layer('Kept', kept), ...layer('On the robot', own), ...layer('In its shadow', shadow)],
      after: layer('Kept', kept),
    };
  });
}

/** The first scans of `reading`, unfiltered and filtered with the outcome's paddings. */
export async function paddingReview(
  { source, span }: Reading,
  request: Request<'self-filter'>,
  outcome: Outcome,
  links: Iterable<LinkReturns>,
): Promise<Review> {
  const { drawn } = await filterPicture(
    source,
    {
      ...request,
      setup: withCalibratedPadding(request.setup, outcome),
      settings: { ...request.settings, method: 'links' },
    },
    { timeS: span?.startS ?? 0, pointBudget: Infinity },
  );
  const residualM = Float32Array.from([...links].flatMap(({ distancesM }) => distancesM));
  return {
    frame: drawn?.frame ?? '',
    clouds: [],
    freeAxes: [],
    plots: [residualHistogram("Returns outside the model's surface", [{ label: 'Returns', residualM }])],
    pictures: drawn && picturesOf(drawn.frame, drawn.clouds),
  };
}
