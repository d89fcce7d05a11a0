import type { PointRecords } from '../../../../shared/cloud';
import type { RadarSettings } from '../../../../shared/settings/radar';
import type { Vec3 } from '../../../../shared/vector';

export interface Box {
  min: number[];
  max: number[];
}

/** The working cube, cut down by the sensor's crop box. */
export function boxOf(sensor: 'lidar' | 'radar', settings: RadarSettings): Box {
  const half = settings.max_calibration_range;
  const corner = (end: 'min' | 'max', whole: number): number[] =>
    (['x', 'y', 'z'] as const).map((axis) =>
      settings[`use_${sensor}_initial_crop_box_filter`] ? settings[`${sensor}_initial_crop_box_${end}_${axis}`] : whole,
    );
  return {
    min: corner('min', -half).map((value) => Math.max(value, -half)),
    max: corner('max', half).map((value) => Math.min(value, half)),
  };
}

export const isInside = ({ min, max }: Box, point: Vec3): boolean =>
  point.every((value, axis) => value >= min[axis] && value <= max[axis]);

/** Writes the returns inside the box to `out`, which holds three numbers a record. NaN and zero are no returns. */
export function cropScan(scan: PointRecords, { min, max }: Box, out: Float32Array): Float32Array {
  const { bytes, count, strideBytes, xyzOffset } = scan;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [[x0, y0, z0], [x1, y1, z1], [ox, oy, oz]] = [min, max, scan.origin];
  let length = 0;
  for (let i = 0, at = xyzOffset; i < count; i++, at += strideBytes) {
    const x = view.getFloat32(at, true) + ox;
    const y = view.getFloat32(at + 4, true) + oy;
    const z = view.getFloat32(at + 8, true) + oz;
    if (!(x >= x0 && x <= x1 && y >= y0 && y <= y1 && z >= z0 && z <= z1) || (x === 0 && y === 0)) continue;
    out[length++] = x;
    out[length++] = y;
    out[length++] = z;
  }
  return out.subarray(0, length);
}
