import { recordsOf, type PointRecords } from '../../../shared/cloud';
import { add, norm, ZERO, type Vec3 } from '../../../shared/vector';
import { median } from '../../numerics/statistics';

/** No lidar's scan is centred this far from the lidar. */
const SURVEY_DISTANCE_M = 300;

function pointOf(view: DataView, { strideBytes, xyzOffset, origin }: PointRecords, index: number): Vec3 {
  const at = index * strideBytes + xyzOffset;
  return add(origin, [view.getFloat32(at, true), view.getFloat32(at + 4, true), view.getFloat32(at + 8, true)]);
}

const viewOf = ({ bytes }: PointRecords): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** The middle of a cloud in survey-sized coordinates, to work from instead of its origin; ZERO for any other cloud. */
export function anchorOf(scan: PointRecords): Vec3 {
  const view = viewOf(scan);
  const size = Math.min(scan.count, 200);
  const sample = Array.from({ length: size }, (_, i) => pointOf(view, scan, Math.floor((i * scan.count) / size)));
  const valid = sample.filter((point) => Number.isFinite(norm(point)));
  const middle = (axis: number): number => median(valid.map((point) => point[axis]));
  const centre: Vec3 = [middle(0), middle(1), middle(2)];
  return norm(centre) > SURVEY_DISTANCE_M ? centre : ZERO;
}

/** The scan with its coordinates measured from `anchor`. */
export function measuredFrom(scan: PointRecords, anchor: Vec3): PointRecords {
  if (norm(anchor) === 0 && norm(scan.origin) === 0) return scan;
  const view = viewOf(scan);
  const xyz = new Float32Array(3 * scan.count);
  for (let i = 0; i < scan.count; i++) {
    const point = pointOf(view, scan, i);
    for (let axis = 0; axis < 3; axis++) xyz[3 * i + axis] = point[axis] - anchor[axis];
  }
  return recordsOf({ count: scan.count, xyz, origin: ZERO });
}
