import { cross, dot, normalize, scale, type Vec3 } from '../../shared/vector';

/** The points p with `normal` · p = `offset`. */
export interface Plane {
  normal: Vec3;
  offset: number;
}

export interface PlaneFit extends Plane {
  centre: Vec3;
  count: number;
  /** Standard deviations along the normal, and along the plane's narrower direction. */
  thicknessM: number;
  widthM: number;
}

export const heightAt = ({ normal, offset }: Plane, points: ArrayLike<number>, at: number): number =>
  normal[0] * points[at] + normal[1] * points[at + 1] + normal[2] * points[at + 2] - offset;

/** The same plane, with its normal on the side of `direction`. */
export function facing<Fit extends Plane>(plane: Fit, direction: Vec3): Fit {
  return dot(plane.normal, direction) < 0
    ? { ...plane, normal: scale(plane.normal, -1), offset: -plane.offset }
    : plane;
}

/** The two smaller eigenvalues of a symmetric matrix, in closed form, and the eigenvector of the smallest. */
function thinnestAxis(
  xx: number,
  xy: number,
  xz: number,
  yy: number,
  yz: number,
  zz: number,
): { axis: Vec3; least: number; middle: number } {
  const mean = (xx + yy + zz) / 3;
  const [a, d, f] = [xx - mean, yy - mean, zz - mean];
  const spread = Math.sqrt((a * a + d * d + f * f + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = a * (d * f - yz * yz) - xy * (xy * f - yz * xz) + xz * (xy * yz - d * xz);
  const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * spread ** 3)))) / 3;
  const least = mean + 2 * spread * Math.cos(angle + (2 * Math.PI) / 3);
  const rows: Vec3[] = [
    [xx - least, xy, xz],
    [xy, yy - least, yz],
    [xz, yz, zz - least],
  ];
  const axis = [cross(rows[0], rows[1]), cross(rows[0], rows[2]), cross(rows[1], rows[2])].reduce((u, v) =>
    dot(u, u) > dot(v, v) ? u : v,
  );
  return { axis: normalize(axis), least, middle: mean + 2 * spread * Math.cos(angle - (2 * Math.PI) / 3) };
}

/**
 * The least-squares plane through the points that start at `offsets`, or through those of them within a band.
 * Undefined when they do not span a plane.
 */
export function fitPlane(
  points: Float32Array,
  offsets: Int32Array,
  band?: { plane: Plane; halfWidthM: number },
): PlaneFit | undefined {
  const [nx, ny, nz] = band?.plane.normal ?? [0, 0, 0];
  const [offset, limit] = band ? [band.plane.offset, band.halfWidthM] : [0, Infinity];
  let count = 0,
    sx = 0,
    sy = 0,
    sz = 0,
    xx = 0,
    xy = 0,
    xz = 0,
    yy = 0,
    yz = 0,
    zz = 0;
  for (let i = 0; i < offsets.length; i++) {
    const x = points[offsets[i]],
      y = points[offsets[i] + 1],
      z = points[offsets[i] + 2];
    if (Math.abs(nx * x + ny * y + nz * z - offset) > limit) continue;
    count++;
    sx += x;
    sy += y;
    sz += z;
    xx += x * x;
    xy += x * y;
    xz += x * z;
    yy += y * y;
    yz += y * z;
    zz += z * z;
  }
  const centre: Vec3 = [sx / count, sy / count, sz / count];
  const [x, y, z] = centre;
  const { axis, least, middle } = thinnestAxis(
    xx / count - x * x,
    xy / count - x * y,
    xz / count - x * z,
    yy / count - y * y,
    yz / count - y * z,
    zz / count - z * z,
  );
  if (count < 3 || !Number.isFinite(axis[0])) return undefined;
  return {
    normal: axis,
    offset: dot(axis, centre),
    centre,
    count,
    thicknessM: Math.sqrt(Math.max(least, 0)),
    widthM: Math.sqrt(Math.max(middle, 0)),
  };
}

/** Refits a plane to the points within each band in turn. The normal stays on its side. */
export function tightenPlane(
  points: Float32Array,
  offsets: Int32Array,
  start: Plane,
  halfWidthsM: readonly number[],
): PlaneFit | undefined {
  let fit: PlaneFit | undefined;
  for (const halfWidthM of halfWidthsM) {
    fit = fitPlane(points, offsets, { plane: fit ?? start, halfWidthM });
    if (!fit) return undefined;
  }
  return fit && facing(fit, start.normal);
}

/** Where each point starts in its array, four numbers apart. */
export function allOffsets(points: Float32Array): Int32Array {
  const offsets = new Int32Array(points.length / 4);
  for (let i = 0; i < offsets.length; i++) offsets[i] = 4 * i;
  return offsets;
}
