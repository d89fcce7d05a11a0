import { dot, scale, vectorAt } from '../../../shared/vector';
import { allOffsets, facing, heightAt, tightenPlane, type Plane, type PlaneFit } from '../../numerics/plane';
import { bestBy, spreadOut } from '../../numerics/statistics';
import { FLAT_ROUGHNESS, type OrientedPoints } from '../../numerics/surface';

const SEEDS = 24;
const LEAST_POINTS = 15;

/** The largest planes, largest first, with normals that face the lidar. */
export function findLargePlanes({ points, normals }: OrientedPoints, bandM: number, limit: number): Plane[] {
  const planes: Plane[] = [];
  let left = allOffsets(points);
  const grow = (seed: number): PlaneFit | undefined => {
    const normal = vectorAt(normals, seed);
    const start = { normal, offset: dot(normal, vectorAt(points, seed)) };
    // Points whose own normal is unknown may belong to any plane.
    const alike = left.filter(
      (at) => normals[at + 3] > FLAT_ROUGHNESS || heightAt({ normal, offset: 0 }, normals, at) > 0.9,
    );
    const fit = tightenPlane(points, alike, start, [2 * bandM, bandM, bandM]);
    return fit && dot(fit.normal, normal) > 0.9 ? facing(fit, scale(fit.centre, -1)) : undefined;
  };
  while (planes.length < limit) {
    const seeds = spreadOut([...left.filter((at) => normals[at + 3] < FLAT_ROUGHNESS)], SEEDS);
    const largest = bestBy(
      seeds.flatMap((seed) => grow(seed) ?? []),
      ({ count }) => count,
    );
    if (!largest || largest.count < LEAST_POINTS) break;
    planes.push(largest);
    left = left.filter((at) => Math.abs(heightAt(largest, points, at)) > 1.5 * bandM);
  }
  return planes;
}
