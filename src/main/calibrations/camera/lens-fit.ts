// One camera's lens, from no guess.
import { COEFFICIENTS, LENS_MODELS, pinhole, type Camera, type LensModel } from '../../../shared/camera';
import type { Pixel } from '../../../shared/target';
import { bestBy, median, spreadOut } from '../../numerics/statistics';
import { lensValues, unproject } from '../../vision/lens';
import { locate, roughPose } from '../../vision/pose';
import { adjusted, residualsOfRig, rigRms, rmsOf, singleRig, type Rig, type View } from './rig';

type Size = Pick<Camera, 'width' | 'height'>;

/** Focal lengths to try, in image diagonals: from a fisheye to a long lens. */
const FOCALS = [0.14, 0.2, 0.27, 0.36, 0.5, 0.7, 1, 1.5, 2.5, 5];
/** Another model is taken if it leaves less than this share of the residual. */
const CLEARLY_BETTER = 0.8;
/** A view is left out if it fits this many times worse than the median one, and worse than this share of the diagonal. */
const REJECTION = { ratio: 3, diagonals: 1 / 2000 };

export const diagonalOf = ({ width, height }: Size): number => Math.hypot(width, height);

/** Evenly over the image, to its very edges. */
export const pixelGrid = ({ width, height }: Size, side: number): Pixel[] =>
  Array.from({ length: side * side }, (_, k) => [
    ((k % side) * (width - 1)) / (side - 1),
    (Math.floor(k / side) * (height - 1)) / (side - 1),
  ]);

/** Whether the distortion turns back on itself inside the image, so that some pixels have no ray. */
export const foldsBack = (camera: Camera): boolean =>
  pixelGrid(camera, 3).some((pixel) => Number.isNaN(unproject(camera, pixel)[0]));

const placesFrom = (camera: Camera, first: number): number[] => [...lensValues(camera).keys()].slice(first);

function placed(camera: Camera, views: readonly View[], held: number[] = []): Rig {
  const stations = views.flatMap((view) => {
    const T_camera_board = roughPose(camera, view);
    return T_camera_board ? { T_camera_board, views: [view] } : [];
  });
  return singleRig(camera, stations, held);
}

/** Each view again from scratch, in case the start had it tilted the wrong way. */
function relocated(rig: Rig, views: readonly View[]): Rig {
  const residuals = residualsOfRig(rig);
  const stations = views.flatMap((view) => {
    const [known, own, found] = [
      rig.stations.find((each) => each.views[0] === view),
      residuals.get(view),
      locate(rig.cameras[0], view),
    ];
    if (found && !(own && rmsOf([own]) <= found.rmsPx)) return { T_camera_board: found.T_camera_target, views: [view] };
    return known ?? [];
  });
  return { ...rig, stations };
}

/** The equidistant model bends like most real lenses and never folds, so every fit starts from it. */
function firstFit(size: Size, views: readonly View[]): Rig {
  const some = spreadOut(views, 12);
  const starts = FOCALS.map((focal) => {
    const camera = pinhole(size.width, size.height, focal * diagonalOf(size), 'equidistant');
    const rig = placed(camera, some, [2, 3, ...placesFrom(camera, 5)]);
    return { rig, rms: rig.stations.length === some.length ? rigRms(rig) : Infinity };
  });
  const fits = starts
    .sort((a, b) => a.rms - b.rms)
    .slice(0, 3)
    .map(({ rig }) => adjusted({ ...adjusted(rig, 8), held: [[6, 7]] }, 15));
  const best =
    bestBy(fits, (rig) => (rig.cameras[0].fx > 0 && rig.cameras[0].fy > 0 ? -rigRms(rig) : -Infinity) || -Infinity) ??
    fits[0];
  return adjusted(relocated(best, views));
}

/** Leaves out the worst stations, at most a third of them. */
export function withoutOutliers(given: Rig): Rig {
  let rig = given;
  for (let round = 0; round < 3; round++) {
    const residuals = residualsOfRig(rig);
    const errors = rig.stations.map(({ views }) => rmsOf(views.flatMap((view) => residuals.get(view) ?? [])));
    const limit = Math.max(
      REJECTION.ratio * median(errors),
      REJECTION.diagonals * diagonalOf(rig.cameras[0]),
      Math.max(...errors) / 3,
    );
    const stations = rig.stations.filter((_, k) => errors[k] <= limit);
    if (stations.length === errors.length || stations.length < (2 * given.stations.length) / 3) break;
    rig = adjusted({ ...rig, stations });
  }
  return rig;
}

/** Coefficients are freed from the lowest order up. The highest stay zero if they gain little and fold the image. */
function fitModel(first: Rig, model: LensModel): Rig {
  const from = first.cameras[0];
  const isFisheye = model === 'equidistant';
  const camera = isFisheye ? from : { ...from, model, distortion: COEFFICIENTS[model].map(() => 0) };
  const low = adjusted(singleRig(camera, first.stations, placesFrom(camera, isFisheye ? 6 : 8)));
  const full = adjusted({ ...low, held: [[]] }, 60);
  return foldsBack(full.cameras[0]) && !foldsBack(low.cameras[0]) && rigRms(low) < 1.05 * rigRms(full) ? low : full;
}

export type ModelFits = Record<LensModel, Rig>;

const fitModels = (first: Rig): ModelFits =>
  Object.fromEntries(LENS_MODELS.map((model) => [model, fitModel(first, model)])) as ModelFits;

/** Every model, on the same views. The best of them judges the views, so that none is blamed for a model's fault. */
export function fitLens(size: Size, views: readonly View[], reject: boolean): ModelFits {
  const first = firstFit(size, views);
  const fits = fitModels(first);
  if (!reject) return fits;
  const kept = withoutOutliers(fits[bestModel([fits], 'plumb_bob')]).stations.map((station) => station.views[0]);
  const stations = first.stations.filter((station) => kept.includes(station.views[0]));
  return stations.length < first.stations.length ? fitModels(adjusted({ ...first, stations })) : fits;
}

/** `usual`, unless another model is clearly better for these cameras together. */
export function bestModel(fits: readonly ModelFits[], usual: LensModel): LensModel {
  const errorOf = (model: LensModel): number => Math.hypot(...fits.map((each) => rigRms(each[model]))) || Infinity;
  const bySize = ['plumb_bob', 'equidistant', 'rational_polynomial'] as const;
  return bySize.reduce((best, model) => (errorOf(model) < CLEARLY_BETTER * errorOf(best) ? model : best), usual);
}
