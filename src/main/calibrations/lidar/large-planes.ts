import { dot, scale, vectorAt } from '../../../shared/vector';
import { allOffsets, facing, heightAt, tightenPlane, type Plane, type PlaneFit } from '../../numerics/plane';
import { bestBy, spreadOut } from '../../numerics/statistics';
import { FLAT_ROUGHNESS, type OrientedPoints } from '../../numerics/surface';

export interface LargePlane extends Plane {
  /** Whether next to nothing lies behind it, as with a floor or an outer wall. */
  bounds: boolean;
}

const SEEDS = 16;
const LEAST_POINTS = 12;
const LIMIT = 7;

/** Several times faster than a typed array's own `filter`. */
function where(offsets: Int32Array, test: (at: number) => boolean): Int32Array {
  const kept = new Int32Array(offsets.length);
  let count = 0;
  for (let i = 0; i < offsets.length; i++) if (test(offsets[i])) kept[count++] = offsets[i];
  return kept.subarray(0, count);
}

/** The largest planes, largest first, with normals that face the lidar. */
export function findLargePlanes({ points, normals }: OrientedPoints, bandM: number): LargePlane[] {
  const planes: LargePlane[] = [];
  const all = allOffsets(points);
  let left = all;
  const grow = (seed: number): PlaneFit | undefined => {
    const normal = vectorAt(normals, seed);
    const [start, through] = [
      { normal, offset: dot(normal, vectorAt(points, seed)) },
      { normal, offset: 0 },
    ];
    // Points whose own normal is unknown may belong to any plane.
    const alike = where(left, (at) => normals[at + 3] > FLAT_ROUGHNESS || heightAt(through, normals, at) > 0.9);
    const fit = tightenPlane(points, alike, start, [2 * bandM, bandM, bandM]);
    return fit && dot(fit.normal, normal) > 0.9 ? facing(fit, scale(fit.centre, -1)) : undefined;
  };
  while (planes.length < LIMIT) {
    const seeds = spreadOut([...where(left, (at) => normals[at + 3] < FLAT_ROUGHNESS)], SEEDS);
    const largest = bestBy(
      seeds.flatMap((seed) => grow(seed) ?? []),
      ({ count }) => count,
    );
    if (!largest || largest.count < LEAST_POINTS) break;
    const behind = where(all, (at) => heightAt(largest, points, at) < -3 * bandM).length;
    planes.push({
      normal: largest.normal,
      offset: largest.offset,
      bounds: planes.length === 0 || behind < 0.03 * all.length,
    });
    left = where(left, (at) => Math.abs(heightAt(largest, points, at)) > 1.5 * bandM);
  }
  return planes;
}
