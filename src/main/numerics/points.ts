import type { PointRecords } from '../../shared/cloud';
import type { Pose } from '../../shared/pose';
import type { Workspace } from './workspace';

/** Four numbers a point: x, y, z and a spare, which holds the ring of a raw point. Kernels need them in the workspace. */
export type Points = Float32Array;

export const countOf = (points: Points): number => points.length / 4;

export interface RangeLimits {
  minRangeM: number;
  maxRangeM: number;
}

/** Copying into shared memory with `set` is slow; Buffer's `fill` is a plain memcpy. */
function copyBytes(from: ArrayBufferView, to: ArrayBufferView): void {
  if (from.byteLength === 0) return;
  Buffer.from(to.buffer, to.byteOffset, from.byteLength).fill(
    new Uint8Array(from.buffer, from.byteOffset, from.byteLength),
  );
}

export function intoWorkspace(workspace: Workspace, points: Points): Points {
  const copy = workspace.floats(points.length);
  copyBytes(points, copy);
  return copy;
}

/** The finite returns of each scan that lie within its range limits. */
export function cropScans(
  workspace: Workspace,
  scans: readonly PointRecords[],
  limitsOf: (index: number) => RangeLimits,
): Points[] {
  const outputs = scans.map(({ count }) => workspace.floats(4 * count));
  return workspace.scoped(() => {
    const calls = scans.map(({ count, bytes, strideBytes, xyzOffset, ring }, index) => {
      const records = workspace.bytes(bytes.length);
      copyBytes(bytes, records);
      const { minRangeM, maxRangeM } = limitsOf(index);
      const ringPlace = ring ? [ring.offset - xyzOffset, 256 ** ring.sizeBytes - 1] : [0, 0];
      const first = records.byteOffset + xyzOffset;
      return [
        'cropRecords',
        first,
        count,
        strideBytes,
        ...ringPlace,
        minRangeM ** 2,
        maxRangeM ** 2,
        outputs[index].byteOffset,
      ] as const;
    });
    return workspace.threads.runAll(calls).map((count, index) => outputs[index].subarray(0, 4 * count));
  });
}

export function transformed(workspace: Workspace, points: Points, T: Pose): Points {
  const out = workspace.floats(points.length);
  workspace.kernels.transformPoints(points.byteOffset, countOf(points), workspace.pose(T), out.byteOffset);
  return out;
}

export function concatenated(workspace: Workspace, parts: readonly Points[]): Points {
  const all = workspace.floats(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) copyBytes(part, all.subarray(at, (at += part.length)));
  return all;
}

/** The mean of the points in each voxel, with their number as the spare. */
export function downsampleAll(workspace: Workspace, clouds: readonly Points[], voxelM: number): Points[] {
  const outputs = clouds.map((points) => workspace.floats(points.length));
  return workspace.scoped(() => {
    const calls = clouds.map((points, index) => {
      const count = countOf(points);
      const bits = Math.ceil(Math.log2(1.3 * count + 2));
      const [slots, keys] = [workspace.allocate(4 * 2 ** bits), workspace.allocate(8 * count)];
      return [
        'downsample',
        points.byteOffset,
        count,
        1 / voxelM,
        slots,
        bits,
        keys,
        outputs[index].byteOffset,
      ] as const;
    });
    return workspace.threads.runAll(calls).map((count, index) => outputs[index].subarray(0, 4 * count));
  });
}

/** Every `step`-th point's x, y, z, copied out of the workspace. */
export function xyzOf(points: Points, step = 1): Float32Array {
  const xyz = new Float32Array(3 * Math.ceil(countOf(points) / step));
  for (let from = 0, to = 0; to < xyz.length; from += 4 * step, to += 3) {
    xyz[to] = points[from];
    xyz[to + 1] = points[from + 1];
    xyz[to + 2] = points[from + 2];
  }
  return xyz;
}
