import type { Camera, LensModel } from '../../shared/camera';
import type { Pixel } from '../../shared/target';
import { normalize, type Vec3 } from '../../shared/vector';

/** fx, fy, cx, cy, then the distortion. */
export const lensValues = ({ fx, fy, cx, cy, distortion }: Camera): number[] => [fx, fy, cx, cy, ...distortion];

export function withLensValues(camera: Camera, values: ArrayLike<number>): Camera {
  const [fx, fy, cx, cy, ...distortion] = Array.from(values).slice(0, 4 + camera.distortion.length);
  return { ...camera, fx, fy, cx, cy, distortion };
}

/** In `slopes`, the pairs of the point's three axes and of fx, fy, cx and cy come first. */
const FIRST_COEFFICIENT = 14;

function brown(d: ArrayLike<number>, at: number, rational: boolean, p: Vec3, slopes?: Float64Array): Pixel {
  const [k1, k2, p1, p2, k3] = [d[at], d[at + 1], d[at + 2], d[at + 3], d[at + 4]];
  const [k4, k5, k6] = rational ? [d[at + 5], d[at + 6], d[at + 7]] : [0, 0, 0];
  const [x, y] = [p[0] / p[2], p[1] / p[2]];
  const q = x * x + y * y;
  const below = 1 + q * (k4 + q * (k5 + q * k6));
  const gain = (1 + q * (k1 + q * (k2 + q * k3))) / below;
  const [xy, xx, yy] = [2 * x * y, q + 2 * x * x, q + 2 * y * y];
  if (slopes) {
    const rate = (k1 + q * (2 * k2 + 3 * q * k3) - gain * (k4 + q * (2 * k5 + 3 * q * k6))) / below;
    const mixed = (xy * rate + 2 * p1 * x + 2 * p2 * y) / p[2];
    const ux = (gain + 2 * x * x * rate + 2 * p1 * y + 6 * p2 * x) / p[2];
    const vy = (gain + 2 * y * y * rate + 6 * p1 * y + 2 * p2 * x) / p[2];
    slopes.set([ux, mixed, mixed, vy, -ux * x - mixed * y, -mixed * x - vy * y]);
    const [a, b, c] = [q / below, (q * q) / below, (q * q * q) / below];
    slopes.set([x * a, y * a, x * b, y * b, xy, yy, xx, xy, x * c, y * c], FIRST_COEFFICIENT);
    const [gx, gy] = [-gain * x, -gain * y];
    if (rational) slopes.set([gx * a, gy * a, gx * b, gy * b, gx * c, gy * c], FIRST_COEFFICIENT + 10);
  }
  return [x * gain + p1 * xy + p2 * xx, y * gain + p1 * yy + p2 * xy];
}

/** Kannala and Brandt's model. It also serves rays at 90 degrees and more from the axis. */
function equidistant(d: ArrayLike<number>, at: number, [x, y, z]: Vec3, slopes?: Float64Array): Pixel {
  const off = Math.max(Math.sqrt(x * x + y * y), 1e-12 * Math.abs(z));
  const angle = Math.atan2(off, z);
  const q = angle * angle;
  const gain = (angle * (1 + q * (d[at] + q * (d[at + 1] + q * (d[at + 2] + q * d[at + 3]))))) / off;
  if (slopes) {
    const rate =
      (1 + q * (3 * d[at] + q * (5 * d[at + 1] + q * (7 * d[at + 2] + 9 * q * d[at + 3])))) / (off * off + z * z);
    const [c, s, bend] = [x / off, y / off, rate * z - gain];
    slopes.set([gain + c * c * bend, c * s * bend, c * s * bend, gain + s * s * bend, -x * rate, -y * rate]);
    for (let k = 0, power = angle * q; k < 4; k++, power *= q)
      slopes.set([c * power, s * power], FIRST_COEFFICIENT + 2 * k);
  }
  return [x * gain, y * gain];
}

/**
 * Projects through the lens whose values start at `at`. `slopes` takes a pair (du, dv) for each of the point's axes,
 * then for each lens value.
 */
export function projectWith(
  model: LensModel,
  values: ArrayLike<number>,
  at: number,
  point: Vec3,
  slopes?: Float64Array,
): Pixel {
  const [x, y] =
    model === 'equidistant'
      ? equidistant(values, at + 4, point, slopes)
      : brown(values, at + 4, model === 'rational_polynomial', point, slopes);
  if (slopes) {
    for (let k = 0; k < slopes.length; k++) slopes[k] *= values[at + (k % 2)];
    slopes.set([x, 0, 0, y, 1, 0, 0, 1], 6);
  }
  return [values[at] * x + values[at + 2], values[at + 1] * y + values[at + 3]];
}

export const project = (camera: Camera, point: Vec3): Pixel => projectWith(camera.model, lensValues(camera), 0, point);

export const slopesFor = (camera: Camera): Float64Array =>
  new Float64Array(FIRST_COEFFICIENT + 2 * camera.distortion.length);

const NO_RAY: Vec3 = [NaN, NaN, NaN];
const LONGEST_STEP = 0.2;

/** The unit ray through a pixel. NaN where the distortion has folded back before reaching it. */
export function unproject(camera: Camera, [u, v]: Readonly<Pixel>): Vec3 {
  const [values, slopes] = [lensValues(camera), slopesFor(camera)];
  // Newton's method on stereographic coordinates, which stay finite past 90 degrees. Short steps outwards from the
  // axis keep to the branch that the lens really has.
  let [a, b] = [0, 0];
  for (let step = 0; step < 40; step++) {
    const ray: Vec3 = [2 * a, 2 * b, 1 - a * a - b * b];
    if (ray[2] <= 0 && camera.model !== 'equidistant') break;
    const pixel = projectWith(camera.model, values, 0, ray, slopes);
    const [du, dv] = [u - pixel[0], v - pixel[1]];
    const [ua, va] = [2 * (slopes[0] - a * slopes[4]), 2 * (slopes[1] - a * slopes[5])];
    const [ub, vb] = [2 * (slopes[2] - b * slopes[4]), 2 * (slopes[3] - b * slopes[5])];
    const determinant = ua * vb - ub * va;
    if (!(determinant > 0)) break;
    if (du * du + dv * dv < 1e-14) return normalize(ray);
    const [da, db] = [(vb * du - ub * dv) / determinant, (ua * dv - va * du) / determinant];
    const longest = Math.min(LONGEST_STEP, camera.model === 'equidistant' ? Infinity : ray[2] / 4);
    const share = Math.min(1, longest / Math.sqrt(da * da + db * db));
    [a, b] = [a + share * da, b + share * db];
  }
  return NO_RAY;
}

export function inView(camera: Camera, point: Vec3, marginPx = 0): boolean {
  const [u, v] = project(camera, point);
  if (!(Math.min(u, v, camera.width - 1 - u, camera.height - 1 - v) >= marginPx)) return false;
  const [ray, own] = [unproject(camera, [u, v]), normalize(point)];
  return own.every((value, axis) => Math.abs(value - ray[axis]) < 1e-4);
}
