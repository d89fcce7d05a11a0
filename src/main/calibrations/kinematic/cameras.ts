import type { CameraInfo } from '../../../shared/kinematic-samples';
import { shiftedProjection } from './corner';
import { examplesOf } from './placement';
import type { Shot } from './views';

/**
 * A driver rectifies with P, so shifting P alone would shift the picture with it and correct nothing. K takes the
 * same change of scale and centre, which leaves the rectified picture as it was.
 */
function shifted(info: CameraInfo, P: number[]): CameraInfo {
  const K = [...info.K];
  for (const [focal, centre, row] of [
    [0, 2, 0],
    [4, 5, 1],
  ]) {
    const [f, c] = [5 * row, 4 * row + 2];
    K[centre] += (info.K[focal] * (P[c] - info.P[c])) / info.P[f];
    K[focal] *= P[f] / info.P[f];
  }
  return { ...info, K, P };
}

/** Each camera that the samples show, as its driver should now describe it. */
export function calibratedCameras(values: Float64Array, shots: readonly Shot[]): Map<string, CameraInfo> {
  const cameras = new Map<string, CameraInfo>();
  for (const [sensor, [{ view }]] of examplesOf(shots)) {
    if (sensor.kind !== 'camera' || view.info?.K.length !== 9 || view.info.R.length !== 9) continue;
    cameras.set(sensor.bagId, shifted(view.info, shiftedProjection(view.info.P, values, sensor.shiftsAt)));
  }
  return cameras;
}
