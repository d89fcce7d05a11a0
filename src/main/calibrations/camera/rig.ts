// One or two cameras and a board pose for each moment, as a bundle adjustment.
import type { Camera } from '../../../shared/camera';
import { IDENTITY, type Pose } from '../../../shared/pose';
import { adjust } from '../../numerics/bundle/adjust';
import { poseAt, sixFrom, type Motion } from '../../numerics/bundle/path';
import { huber, prior, residualsOf, type Block, type Group, type Problem } from '../../numerics/bundle/problem';
import { median } from '../../numerics/statistics';
import { cornerBlock, poseValues, type Sighting } from '../../vision/corner-block';
import { lensValues, withLensValues } from '../../vision/lens';

/** One image of the board. */
export interface View extends Sighting {
  camera: number;
  /** Its place among all the images. */
  image: number;
  /** Shared by the two images of a stereo pair. */
  moment: number;
  ids: readonly number[];
}

/** Views of the board in one place. */
export interface Station {
  /** In the camera of the first view. */
  T_camera_board: Pose;
  views: readonly View[];
}

export interface Rig {
  cameras: readonly Camera[];
  T_right_left: Pose;
  stations: readonly Station[];
  /** For each camera, the places among its lens values that are not solved for. */
  held: readonly (readonly number[])[];
}

/** Room for the longest model. */
const LENS_SIZE = 12;
export const STEREO_AT = 2 * LENS_SIZE;
const STATIONS_AT = STEREO_AT + 6;
export const lensAt = (camera: number): number => camera * LENS_SIZE;

/** The rational model's two polynomials can nearly cancel. This keeps the lower one from wandering off. */
const DENOMINATOR = { places: [9, 10, 11], sigma: 1 };
const LEAST_SIGMA_PX = 0.005;

export const singleRig = (camera: Camera, stations: readonly Station[], held: readonly number[] = []): Rig => ({
  cameras: [camera],
  T_right_left: IDENTITY,
  stations,
  held: [held],
});

function valuesOf({ cameras, T_right_left, stations }: Rig): Float64Array {
  const values = new Float64Array(STATIONS_AT + 6 * stations.length);
  cameras.forEach((camera, k) => values.set(lensValues(camera), lensAt(k)));
  values.set([T_right_left, ...stations.map(({ T_camera_board }) => T_camera_board)].flatMap(poseValues), STEREO_AT);
  return values;
}

/** A rig of one camera serves either side's views. */
function blocksOf({ cameras, stations }: Rig): Block[][] {
  return stations.map(({ views }, station) =>
    views.map((view, k) => {
      const camera = Math.min(view.camera, cameras.length - 1);
      const path = [...(k ? [STEREO_AT] : []), STATIONS_AT + 6 * station].map((at): Motion => ({
        kind: 'transform',
        at,
      }));
      return cornerBlock(cameras[camera], lensAt(camera), path, view);
    }),
  );
}

/** Projected minus seen, as u and v of each corner. */
export function residualsOfRig(rig: Rig): Map<View, Float64Array> {
  const values = valuesOf(rig);
  return new Map(
    blocksOf(rig).flatMap((blocks, at) =>
      blocks.map((block, k) => [rig.stations[at].views[k], residualsOf(block, values)] as const),
    ),
  );
}

/** Per corner, as OpenCV reports it. */
export function rmsOf(residuals: Iterable<Float64Array>): number {
  let [squares, rows] = [0, 0];
  for (const each of residuals) {
    for (const value of each) squares += value * value;
    rows += each.length;
  }
  return Math.sqrt((2 * squares) / rows);
}

export const rigRms = (rig: Rig): number => rmsOf(residualsOfRig(rig).values());

/** The blocks stay in pixels; `sigmaPx` is the noise on each axis that the present residuals show. */
export function problemOf(rig: Rig): Problem & { sigmaPx: number } {
  const sigmaPx = Math.max(
    LEAST_SIGMA_PX,
    median([...residualsOfRig(rig).values()].map((each) => rmsOf([each]))) / Math.SQRT2,
  );
  const loss = huber(2, 3 * sigmaPx);
  const groups: Group[] = blocksOf(rig).map((blocks, at) => ({
    locals: sixFrom(STATIONS_AT + 6 * at),
    blocks: blocks.map((block) => ({ ...block, loss })),
  }));
  const free = rig.cameras.flatMap((camera, k) =>
    [...lensValues(camera).keys()].filter((place) => !rig.held[k].includes(place)).map((place) => lensAt(k) + place),
  );
  rig.cameras.forEach(({ model }, k) => {
    const places = DENOMINATOR.places.map((place) => lensAt(k) + place);
    const pull = prior(
      places,
      [0, 0, 0],
      places.map(() => DENOMINATOR.sigma / sigmaPx),
    );
    if (model === 'rational_polynomial') groups.push({ locals: [], blocks: [pull] });
  });
  return {
    values: valuesOf(rig),
    free: rig.cameras.length > 1 ? [...free, ...sixFrom(STEREO_AT)] : free,
    groups,
    sigmaPx,
  };
}

export function adjusted(rig: Rig, maxIterations = 40): Rig {
  const problem = problemOf(rig);
  adjust(problem, { maxIterations, tolerance: 1e-5 });
  const { values } = problem;
  return {
    ...rig,
    cameras: rig.cameras.map((camera, k) => withLensValues(camera, values.subarray(lensAt(k), lensAt(k + 1)))),
    T_right_left: poseAt(values, STEREO_AT),
    stations: rig.stations.map((station, at) => ({ ...station, T_camera_board: poseAt(values, STATIONS_AT + 6 * at) })),
  };
}
