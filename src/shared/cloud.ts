import type { Vec3 } from './vector';

/** A decoded cloud: every stored point in its stored order, NaN and zero returns included. */
export interface Cloud {
  count: number;
  /** x, y, z of each point, relative to `origin`. */
  xyz: Float32Array;
  /** Zero, unless float64 coordinates were too large for float32 and have been recentred. */
  origin: Vec3;
  intensity?: Float32Array;
  /** The laser channel that measured each point. */
  ring?: Uint16Array;
}

/**
 * Points as fixed-size records, which the kernels read as they are. The usual PointCloud2 already has this form, so a
 * scan reaches a solver without being decoded.
 */
export interface PointRecords {
  count: number;
  bytes: Uint8Array;
  strideBytes: number;
  /** Where three neighbouring little-endian float32 (x, y, z) start in a record. No alignment is needed. */
  xyzOffset: number;
  /** An unsigned little-endian channel number. */
  ring?: { offset: number; sizeBytes: 1 | 2 };
  origin: Vec3;
}

export function recordsOf({ count, xyz, origin, ring }: Cloud): PointRecords {
  if (!ring) {
    return {
      count,
      bytes: new Uint8Array(xyz.buffer, xyz.byteOffset, count * 12),
      strideBytes: 12,
      xyzOffset: 0,
      origin,
    };
  }
  const floats = new Float32Array(count * 4);
  const words = new Uint32Array(floats.buffer);
  for (let i = 0; i < count; i++) {
    floats[4 * i] = xyz[3 * i];
    floats[4 * i + 1] = xyz[3 * i + 1];
    floats[4 * i + 2] = xyz[3 * i + 2];
    words[4 * i + 3] = ring[i];
  }
  const bytes = new Uint8Array(floats.buffer);
  return { count, bytes, strideBytes: 16, xyzOffset: 0, ring: { offset: 12, sizeBytes: 2 }, origin };
}

/** x, y, z of each record. */
export function xyzOf({ count, bytes, strideBytes, xyzOffset }: PointRecords): Float32Array {
  const [view, xyz] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), new Float32Array(3 * count)];
  for (let i = 0, at = xyzOffset; i < xyz.length; at += strideBytes) {
    for (let offset = 0; offset < 12; offset += 4) xyz[i++] = view.getFloat32(at + offset, true);
  }
  return xyz;
}
