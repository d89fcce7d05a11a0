import { determinant, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { compose, fromRows, invert, rotate, transformPoint, withTranslation, type Pose } from '../../../../shared/pose';
import type { Pair } from '../../../../shared/radar';
import { add, scale, subtract, ZERO, type Vec3 } from '../../../../shared/vector';
import type { Problem } from './problem';

export const meanOf = (points: readonly Vec3[]): Vec3 => scale(points.reduce(add, ZERO), 1 / points.length);

export function planarPose(x: number, y: number, z: number, yaw: number): Pose {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return [cos, -sin, 0, x, sin, cos, 0, y, 0, 0, 1, z, 0, 0, 0, 1];
}

/** The signed angle from `a` to `b`, seen from above. */
export const turnBetween = (a: Vec3, b: Vec3): number =>
  Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);

/** Turns the radar about its own origin by the circular mean of the azimuth errors. */
export function fitYaw(pairs: readonly Pair[], { T0 }: Problem): Pose {
  let [sines, cosines] = [0, 0];
  for (const { lidar, radar } of pairs) {
    const turn = turnBetween(transformPoint(T0, lidar), radar);
    sines += Math.sin(turn);
    cosines += Math.cos(turn);
  }
  return compose(planarPose(0, 0, 0, Math.atan2(sines, cosines)), T0);
}

/** Least squares in the parallel frame's plane. Unlike an SVD of flat points, it cannot flip the radar over. */
export function fitPlanar(pairs: readonly Pair[], { T0, T_parallel_lidar }: Problem): Pose {
  const points = pairs.map(({ lidar }) => transformPoint(T_parallel_lidar, lidar));
  const [from, to] = [meanOf(points), meanOf(pairs.map(({ radar }) => radar))];
  let [sines, cosines] = [0, 0];
  pairs.forEach(({ radar }, i) => {
    const [a, b] = [subtract(points[i], from), subtract(radar, to)];
    sines += a[0] * b[1] - a[1] * b[0];
    cosines += a[0] * b[0] + a[1] * b[1];
  });
  const yaw = Math.atan2(sines, cosines);
  const [x, y] = subtract(to, rotate(planarPose(0, 0, 0, yaw), from));
  const heightM = transformPoint(T0, originOf(T_parallel_lidar))[2];
  return compose(planarPose(x, y, heightM, yaw), T_parallel_lidar);
}

const origins = new WeakMap<Pose, Vec3>();

/** The parent's origin in the child frame. Remembered, because cross-validation asks many thousands of times. */
function originOf(T: Pose): Vec3 {
  const origin = origins.get(T) ?? transformPoint(invert(T), ZERO);
  origins.set(T, origin);
  return origin;
}

/** Kabsch's rigid fit, without scale. */
export function fitRigid(pairs: readonly Pair[]): Pose {
  const [from, to] = [meanOf(pairs.map(({ lidar }) => lidar)), meanOf(pairs.map(({ radar }) => radar))];
  const centred = (sensor: 'lidar' | 'radar', mean: Vec3): Matrix =>
    new Matrix(pairs.map((pair) => [...subtract(pair[sensor], mean)]));
  const svd = new SingularValueDecomposition(centred('radar', to).transpose().mmul(centred('lidar', from)));
  const [U, Vt] = [svd.leftSingularVectors, svd.rightSingularVectors.transpose()];
  const rotation = U.mmul(Matrix.diag([1, 1, Math.sign(determinant(U.mmul(Vt)))])).mmul(Vt);
  const R = fromRows([...rotation.to2DArray().map((row) => [...row, 0]), [0, 0, 0, 1]]);
  return withTranslation(R, subtract(to, rotate(R, from)));
}
