// One corner's residuals, before weighting. Each is a row: its value, then what its Jacobian is made from.
// The rows must be zero beforehand.
import type { Pose } from '../../../shared/pose';
import type { Vec3 } from '../../../shared/vector';
import type { Camera } from './model';

/** Places in a row: the gradient by the corner's root position, by the two spacings, and by the four shifts. */
export const ROW = { value: 0, gradient: 1, spacing: 4, shifts: 6, size: 10 };

/** A sample's P with the camera's shifts added. */
export function shiftedProjection(P: readonly number[], values: ArrayLike<number>, shiftsAt: number): number[] {
  const shifted = [...P];
  shifted[3] += values[shiftsAt];
  shifted[0] += values[shiftsAt + 1];
  shifted[5] += values[shiftsAt + 1];
  shifted[2] += values[shiftsAt + 2];
  shifted[6] += values[shiftsAt + 3];
  return shifted;
}

export function laserPoint([, bearing, range]: Vec3): Vec3 {
  return [range * Math.cos(bearing), range * Math.sin(bearing), 0];
}

/** The board's corner less the point that a laser or an arm gives for it. */
export function distanceRows(rows: Float64Array, corner: Vec3, measured: Vec3): void {
  for (let axis = 0; axis < 3; axis++) {
    rows[axis * ROW.size] = corner[axis] - measured[axis];
    rows[axis * ROW.size + ROW.gradient + axis] = 1;
  }
}

/** The corner's projection less its measured pixel, and for RGB-D the same in disparity. */
export function pixelRows(
  rows: Float64Array,
  corner: Vec3,
  measured: Vec3,
  T: Pose,
  P: readonly number[],
  { baselineRgbd }: Camera,
): void {
  const dx = corner[0] - T[3];
  const dy = corner[1] - T[7];
  const dz = corner[2] - T[11];
  const x = T[0] * dx + T[4] * dy + T[8] * dz;
  const y = T[1] * dx + T[5] * dy + T[9] * dz;
  const z = T[2] * dx + T[6] * dy + T[10] * dz;
  const w = P[8] * x + P[9] * y + P[10] * z + P[11];
  for (let axis = 0; axis < 2; axis++) {
    const at = axis * ROW.size;
    const p = axis * 4;
    const pixel = (P[p] * x + P[p + 1] * y + P[p + 2] * z + P[p + 3]) / w;
    const gx = P[p] - pixel * P[8];
    const gy = P[p + 1] - pixel * P[9];
    const gz = P[p + 2] - pixel * P[10];
    rows[at] = pixel - measured[axis];
    for (let k = 0; k < 3; k++)
      rows[at + ROW.gradient + k] = (T[4 * k] * gx + T[4 * k + 1] * gy + T[4 * k + 2] * gz) / w;
    rows[at + ROW.shifts + 1] = (axis === 0 ? x : y) / w;
    rows[at + ROW.shifts + 2 + axis] = z / w;
  }
  rows[ROW.shifts] = 1 / w;
  // A depth of zero or NaN is the camera's way of saying that it has none.
  if (!baselineRgbd || !(measured[2] > 0)) return;
  const at = 2 * ROW.size;
  rows[at + ROW.shifts + 1] = baselineRgbd * (1 / z - 1 / measured[2]);
  rows[at] = P[0] * rows[at + ROW.shifts + 1];
  for (let k = 0; k < 3; k++) rows[at + ROW.gradient + k] = (-P[0] * baselineRgbd * T[4 * k + 2]) / (z * z);
}

/** A wider spacing moves the corner along the board `B`, and along the same board in the hand of an arm `S`. */
export function spacingRows(rows: Float64Array, steps: readonly number[], B: Pose, S?: Pose): void {
  for (let at = 0; at < rows.length; at += ROW.size) {
    for (let axis = 0; axis < 2; axis++) {
      for (let k = 0; k < 3; k++) {
        const along = B[4 * k + axis] - (S?.[4 * k + axis] ?? 0);
        rows[at + ROW.spacing + axis] += steps[axis] * rows[at + ROW.gradient + k] * along;
      }
    }
  }
}

/** Writes the Cholesky factor of the covariance that independent errors give; each error is its effect on the rows. */
export function factorCovariance(errors: readonly ArrayLike<number>[], size: number, factor: Float64Array): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = 0;
      for (const error of errors) rest += error[i] * error[j];
      for (let k = 0; k < j; k++) rest -= factor[i * size + k] * factor[j * size + k];
      factor[i * size + j] = i === j ? Math.sqrt(rest) : rest / factor[j * size + j];
    }
  }
}

/** Divides the first `width` places of the rows by the factor, which leaves them with unit noise. */
export function whiten(rows: Float64Array, size: number, factor: Float64Array, width: number): void {
  for (let i = 0; i < size; i++) {
    for (let at = 0; at < width; at++) {
      let rest = rows[i * ROW.size + at];
      for (let j = 0; j < i; j++) rest -= factor[i * size + j] * rows[j * ROW.size + at];
      rows[i * ROW.size + at] = rest / factor[i * size + i];
    }
  }
}

/** `transformPoint` for a point with no z, and with nothing allocated. */
export function place(T: Pose, x: number, y: number, into: number[]): void {
  into[0] = T[0] * x + T[1] * y + T[3];
  into[1] = T[4] * x + T[5] * y + T[7];
  into[2] = T[8] * x + T[9] * y + T[11];
}
