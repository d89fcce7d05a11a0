// Closed-form poses of a flat target, to start a bundle adjustment from. Its points are (x, y, 0) in its own frame.
import { axisOf, fromAxes, rotate, transformPoint, withTranslation, type Pose } from '../../shared/pose';
import { add, cross, dot, norm, normalize, scale, subtract, ZERO, type Vec3 } from '../../shared/vector';
import { Symmetric } from './bundle/symmetric';

const meanOf = (points: readonly Vec3[]): Vec3 => scale(points.reduce(add, ZERO), 1 / points.length);

/** Each row is its factors, then its right side. */
function leastSquares(rows: readonly number[][]): Float64Array {
  const size = rows[0].length - 1;
  const normal = new Symmetric(size);
  for (const row of rows) {
    for (let i = 0; i < size; i++) for (let j = i; j <= size; j++) normal.add(i, j, row[i] * row[j]);
  }
  return normal.eliminate(size, () => 0).substitute(size, new Float64Array(size));
}

/** The pose whose axes are nearest to `x` and `y`, and which puts `centre` at `place`. */
function poseFrom(x: Vec3, y: Vec3, centre: Vec3, place: Vec3): Pose {
  const [between, across] = [add, subtract].map((join) => normalize(join(normalize(x), normalize(y))));
  const [X, Y] = [add, subtract].map((join) => normalize(join(between, across)));
  const turned = fromAxes(X, Y, cross(X, Y), ZERO);
  return withTranslation(turned, subtract(place, rotate(turned, centre)));
}

/** From the same points measured in space. Not finite if they lie on a line. */
export function poseFromPoints(target: readonly Vec3[], measured: readonly Vec3[]): Pose {
  const centre = meanOf(target);
  const fits = [0, 1, 2].map((axis) =>
    leastSquares(target.map(([x, y], n) => [x - centre[0], y - centre[1], 1, measured[n][axis]])),
  );
  const column = (at: number): Vec3 => [fits[0][at], fits[1][at], fits[2][at]];
  return poseFrom(column(0), column(1), centre, column(2));
}

/** `T_camera_target` by homography, from each point's x/z and y/z in the camera. */
export function poseFromRays(target: readonly Vec3[], rays: readonly (readonly [number, number])[]): Pose {
  const centre = meanOf(target);
  const h = leastSquares(
    target.flatMap((point, n) => {
      const [[x, y], [u, v]] = [subtract(point, centre), rays[n]];
      return [
        [x, y, 1, 0, 0, 0, -u * x, -u * y, u],
        [0, 0, 0, x, y, 1, -v * x, -v * y, v],
      ];
    }),
  );
  const [x, y]: Vec3[] = [0, 1].map((at) => [h[at], h[3 + at], h[6 + at]]);
  return poseFrom(x, y, centre, scale([h[2], h[5], 1], 2 / (norm(x) + norm(y))));
}

/** From afar a target looks the same tilted towards the camera as away from it. This is the other of the two. */
export function mirroredPose(target: readonly Vec3[], T_camera_target: Pose): Pose {
  const centre = meanOf(target);
  const place = transformPoint(T_camera_target, centre);
  const sight = normalize(place);
  const mirror = (axis: Vec3): Vec3 => subtract(axis, scale(sight, 2 * dot(axis, sight)));
  return poseFrom(mirror(axisOf(T_camera_target, 0)), mirror(axisOf(T_camera_target, 1)), centre, place);
}
