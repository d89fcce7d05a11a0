import {
  compose,
  fromAxes,
  invert,
  axisOf,
  poseError,
  rotate,
  translationOf,
  IDENTITY,
  type Pose,
} from '../../../shared/pose';
import type { CalibratedCamera } from '../../../shared/camera-calibration';
import { symmetriesOf, targetPoints, type Target } from '../../../shared/target';
import { add, cross, DEGREE, dot, norm, normalize, scale, subtract, ZERO } from '../../../shared/vector';
import { bestBy, rootMeanSquare } from '../../numerics/statistics';
import { unproject } from '../../vision/lens';
import { locate } from '../../vision/pose';
import { withoutOutliers } from './lens-fit';
import { adjusted, type Rig, type Station, type View } from './rig';

/** How far one pair's own answer may be from another's. The distance is a share of the board's. */
const AGREEMENT = { angleRad: 5 * DEGREE, distance: 0.05 };

interface Reading {
  left: Station;
  right: View;
  T_right_left: Pose;
}

/** What a pair says of the stereo pose: once for each way that the right image's corners might be numbered. */
function readingsOf(left: Station, { views: [view], T_camera_board }: Station, rig: Rig, target: Target): Reading[] {
  const points = targetPoints(target);
  const others = symmetriesOf(target).flatMap((other) => {
    const ids = view.ids.map((id) => other[id]);
    const right = { ...view, ids, points: ids.map((id) => points[id]) };
    const pose = locate(rig.cameras[0], right)?.T_camera_target;
    return pose ? { right, pose } : [];
  });
  return [{ right: view, pose: T_camera_board }, ...others].map(({ right, pose }) => ({
    left,
    right,
    T_right_left: compose(pose, invert(left.T_camera_board)),
  }));
}

function agrees({ left: { T_camera_board }, T_right_left }: Reading, other: Pose): boolean {
  const { distanceM, angleRad } = poseError(compose(T_right_left, T_camera_board), compose(other, T_camera_board));
  return angleRad < AGREEMENT.angleRad && distanceM < AGREEMENT.distance * norm(translationOf(T_camera_board));
}

export const pairsOf = ({ stations }: Rig): Station[] => stations.filter(({ views }) => views.length === 2);

/** Both lenses and the stereo pose together. Pairs that disagree with the rest still serve each lens alone. */
export function joinStereo(left: Rig, right: Rig, target: Target): { rig: Rig; offered: number } {
  const offered = left.stations.flatMap((station) => {
    const partner = right.stations.find(({ views }) => views[0].moment === station.views[0].moment);
    return partner ? [readingsOf(station, partner, right, target)] : [];
  });
  const supportOf = ({ T_right_left }: Reading): Reading[] =>
    offered.flatMap((readings) => readings.find((each) => agrees(each, T_right_left)) ?? []);
  const best = bestBy(
    offered.flat(),
    (reading) => supportOf(reading).length - poseError(reading.T_right_left, IDENTITY).angleRad / 4,
  );
  const stations = (best ? supportOf(best) : []).map((pair) => ({
    ...pair.left,
    views: [pair.left.views[0], pair.right],
  }));
  const joined = {
    cameras: [...left.cameras, ...right.cameras],
    held: [...left.held, ...right.held],
    T_right_left: best?.T_right_left ?? IDENTITY,
    stations,
  };
  const paired = stations.length >= 3 ? withoutOutliers(adjusted(joined)) : joined;
  const used = new Set(paired.stations.flatMap(({ views }) => views.map(({ image }) => image)));
  const alone = [...left.stations, ...right.stations].filter(({ views }) => !used.has(views[0].image));
  return { rig: adjusted({ ...paired, stations: [...paired.stations, ...alone] }), offered: offered.length };
}

/** `T_rectified_camera` of each, as turns: the baseline lies along x, or along y for cameras one above the other. */
function rectifyingTurns(T_right_left: Pose): { turns: Pose[]; axis: number } {
  const T_left_right = invert(T_right_left);
  const baseline = translationOf(T_left_right);
  const axis = Math.abs(baseline[0]) >= Math.abs(baseline[1]) ? 0 : 1;
  const along = norm(baseline) > 0 ? scale(normalize(baseline), baseline[axis] < 0 ? -1 : 1) : axisOf(IDENTITY, axis);
  const ahead = add([0, 0, 1], axisOf(T_left_right, 2));
  const z = normalize(subtract(ahead, scale(along, dot(ahead, along))));
  const left = invert(axis ? fromAxes(cross(along, z), along, z, ZERO) : fromAxes(along, cross(z, along), z, ZERO));
  return { turns: [left, compose(left, T_left_right)], axis };
}

/** Both rectified images share one focal length and centre, so that disparity is zero at infinity. */
export function rectify({ cameras, T_right_left }: Rig): Pick<CalibratedCamera, 'R' | 'P'>[] {
  const { turns, axis } = rectifyingTurns(T_right_left);
  const f = (cameras[0].fy + cameras[1].fy) / 2;
  const centres = cameras.map(({ cx, cy }, k) => {
    const [x, y, z] = axisOf(turns[k], 2);
    return [cx - (f * x) / z, cy - (f * y) / z];
  });
  const [cx, cy] = [0, 1].map((k) => (centres[0][k] + centres[1][k]) / 2);
  return turns.map((T) => {
    const P = [f, 0, cx, 0, 0, f, cy, 0, 0, 0, 1, 0];
    P[4 * axis + 3] = 0 - f * translationOf(T)[axis];
    return { R: [0, 4, 8].flatMap((row) => T.slice(row, row + 3)), P };
  });
}

/** RMS, across the baseline, between a corner's two places in the rectified images. */
export function epipolarErrorPx(rig: Rig): number {
  const { turns, axis } = rectifyingTurns(rig.T_right_left);
  const elevation = ({ camera, pixels }: View, n: number): number => {
    const ray = rotate(turns[camera], unproject(rig.cameras[camera], pixels[n]));
    return Math.atan2(ray[1 - axis], ray[2]);
  };
  const gaps = pairsOf(rig).flatMap(({ views: [left, right] }) =>
    left.ids.flatMap((id, n) =>
      right.ids.includes(id) ? elevation(left, n) - elevation(right, right.ids.indexOf(id)) : [],
    ),
  );
  return rig.cameras[0].fy * rootMeanSquare(gaps);
}
