import type { PointRecords } from '../../shared/cloud';
import { compose, fromTranslation, type Pose } from '../../shared/pose';
import type { Vec3 } from '../../shared/vector';

export interface Placed {
  xyz: Float32Array;
  /** 1 for each record that is not among them. */
  leftOut: Uint8Array;
}

const EVERYWHERE = { min: [-Infinity, -Infinity, -Infinity], max: [Infinity, Infinity, Infinity] } as const;
let scratch = new Float32Array();

/** A scan's real returns in another frame, in their order, as far as they lie inside a box of that frame. */
export function placeReturns(
  points: PointRecords,
  T: Pose,
  { min, max }: { min: Vec3; max: Vec3 } = EVERYWHERE,
): Placed {
  const { count, bytes, strideBytes, xyzOffset, origin } = points;
  if (scratch.length < 3 * count) scratch = new Float32Array(3 * count);
  const [xyz, leftOut, view] = [
    scratch,
    new Uint8Array(count).fill(1),
    new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  ];
  const M = Float64Array.from([...compose(T, fromTranslation(origin)).slice(0, 12), ...min, ...max]);
  let length = 0;
  for (let i = 0, at = xyzOffset; i < count; i++, at += strideBytes) {
    const x = view.getFloat32(at, true);
    const y = view.getFloat32(at + 4, true);
    const z = view.getFloat32(at + 8, true);
    const w = M[8] * x + M[9] * y + M[10] * z + M[11];
    if (!(w > M[14] && w < M[17]) || (x === 0 && y === 0 && z === 0)) continue;
    const u = M[0] * x + M[1] * y + M[2] * z + M[3];
    const v = M[4] * x + M[5] * y + M[6] * z + M[7];
    if (!(u > M[12] && u < M[15] && v > M[13] && v < M[16])) continue;
    xyz[length++] = u;
    xyz[length++] = v;
    xyz[length++] = w;
    leftOut[i] = 0;
  }
  return { xyz: xyz.slice(0, length), leftOut };
}
