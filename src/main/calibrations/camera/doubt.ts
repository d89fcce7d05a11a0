// How well the views determine a rig.
import type { Camera } from '../../../shared/camera';
import { axisOf, invert, stepBetween } from '../../../shared/pose';
import { AXES, type Sigma } from '../../../shared/result';
import type { Pixel } from '../../../shared/target';
import { angleBetween, type Vec3 } from '../../../shared/vector';
import { poseAt, sixFrom } from '../../numerics/bundle/path';
import type { Block } from '../../numerics/bundle/problem';
import { analyse } from '../../numerics/bundle/uncertainty';
import { sum } from '../../numerics/statistics';
import { lensValues, projectWith, slopesFor, unproject } from '../../vision/lens';
import { diagonalOf, pixelGrid } from './lens-fit';
import { lensAt, problemOf, STEREO_AT, type Rig } from './rig';

export interface LensDoubt {
  /** By lens value; null where it is held or not determined. */
  sigmas: (number | null)[];
  /** The share of the image in which the lens is known to `TRUSTED_DIAGONALS`. */
  trusted: number;
  /** The share of the image that the board has been seen in. */
  coverage: number;
  /** The widest angle between two of the board's planes. */
  tiltSpreadRad: number;
}

export const TRUSTED_DIAGONALS = 1 / 400;
const COVERAGE_CELLS = 10;

type Covariance = (a: number, b: number) => number;

const spreadOf = (rates: readonly number[], places: readonly number[], covariance: Covariance): number =>
  Math.sqrt(Math.max(0, sum(places.flatMap((a, i) => places.map((b, j) => rates[i] * rates[j] * covariance(a, b))))));

/** How far the pixel's ray may really land from it. A shift of the whole image counts as a turn of the camera. */
function doubtAt(camera: Camera, pixel: Pixel, free: readonly number[], covariance: Covariance): number {
  const slopes = slopesFor(camera);
  projectWith(camera.model, lensValues(camera), 0, unproject(camera, pixel), slopes);
  const places = free.filter((place) => place !== 2 && place !== 3);
  return Math.hypot(
    ...[0, 1].map((axis) =>
      spreadOf(
        places.map((place) => slopes[6 + 2 * place + axis]),
        places,
        covariance,
      ),
    ),
  );
}

export function coverageOf({ width, height }: Pick<Camera, 'width' | 'height'>, pixels: readonly Pixel[]): number {
  const cellOf = (value: number, size: number): number => Math.floor((COVERAGE_CELLS * (value + 0.5)) / size);
  return (
    new Set(pixels.map(([u, v]) => cellOf(v, height) * COVERAGE_CELLS + cellOf(u, width))).size / COVERAGE_CELLS ** 2
  );
}

/** Of `T_left_right`, from the solve's `T_right_left`. */
function stereoSigma(values: Float64Array, covariance: Covariance): Sigma {
  const [nudge, places] = [1e-6, sixFrom(STEREO_AT)];
  const steps = places.map((at) => {
    const { translation, rotation } = stepBetween(
      invert(poseAt(values, STEREO_AT)),
      invert(poseAt(values.with(at, values[at] + nudge), STEREO_AT)),
    );
    return [...translation, ...rotation];
  });
  return Object.fromEntries(
    AXES.map((axis, k) => [
      axis,
      spreadOf(
        steps.map((step) => step[k] / nudge),
        places,
        covariance,
      ),
    ]),
  ) as Sigma;
}

/** The errors of one view's corners are seldom independent, so the scatter between views raises every sigma. */
export function doubtsOf(rig: Rig): { lenses: LensDoubt[]; stereo?: Sigma } {
  const problem = problemOf(rig);

  // The blocks are in pixels. Scaled to their noise, the two estimates of a sigma can be compared.
  const groups = problem.groups.map(({ locals, blocks }) => ({
    locals,
    blocks: blocks.map((block) => scaled(block, 1 / problem.sigmaPx)),
  }));
  const { sigma, covariance: formal } = analyse(
    { ...problem, groups },
    { limitOf: () => 1, unweighted: true, solved: true },
  );
  const fewViews = Math.sqrt(rig.stations.length / Math.max(1, rig.stations.length - 2));
  const gainOf = (at: number): number => (fewViews * (sigma.get(at) ?? 0)) / Math.sqrt(formal(at, at)) || 1;
  const covarianceOver = (places: readonly number[], first = 0): Covariance => {
    const gain = sum(places.map((at) => gainOf(first + at))) / places.length;
    return (a, b) => gain * gain * formal(first + a, first + b);
  };

  const lenses = rig.cameras.map((camera, k): LensDoubt => {
    const places = [...lensValues(camera).keys()];
    const free = places.filter((place) => !rig.held[k].includes(place));
    const covariance = covarianceOver(free, lensAt(k));
    const doubts = pixelGrid(camera, 12).map((pixel) => doubtAt(camera, pixel, free, covariance));
    const stations = rig.stations.filter(({ views }) => views.some((view) => view.camera === k));
    const normals = (side: number): Vec3[] =>
      stations.filter(({ views }) => views[0].camera === side).map(({ T_camera_board }) => axisOf(T_camera_board, 2));
    return {
      sigmas: places.map((place) => fewViews * (sigma.get(lensAt(k) + place) ?? NaN) || null),
      trusted: doubts.filter((doubt) => doubt < TRUSTED_DIAGONALS * diagonalOf(camera)).length / doubts.length,
      coverage: coverageOf(
        camera,
        stations.flatMap(({ views }) => views.flatMap((view) => (view.camera === k ? view.pixels : []))),
      ),
      tiltSpreadRad: Math.max(
        0,
        ...[0, 1].map(normals).flatMap((all) => all.map((a) => Math.max(...all.map((b) => angleBetween(a, b))))),
      ),
    };
  });
  return {
    lenses,
    stereo: rig.cameras.length > 1 ? stereoSigma(problem.values, covarianceOver(sixFrom(STEREO_AT))) : undefined,
  };
}

function scaled(block: Block, factor: number): Block {
  return {
    rows: block.rows,
    parameters: block.parameters,
    evaluate(values, residuals, jacobian) {
      block.evaluate(values, residuals, jacobian);
      for (const column of [residuals, ...(jacobian ?? [])])
        column?.forEach((value, row) => (column[row] = factor * value));
    },
  };
}
