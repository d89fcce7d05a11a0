import { translationOf, type Pose } from '../../../shared/pose';
import { subtract, type Vec3 } from '../../../shared/vector';
import { allOffsets, fitPlane, heightAt, type PlaneFit } from '../../numerics/plane';
import { concatenated, transformed, type Points } from '../../numerics/points';
import { median, spreadOut, sum } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';

/** One lidar's points on a patch: where they start in its cloud. */
export interface PatchPart {
  lidar: number;
  points: Points;
  offsets: Int32Array;
}

/** A flat piece of the scene, in the target's frame. */
export interface Patch {
  plane: PlaneFit;
  station: number;
  /** The thickness that patches of this station typically have. */
  noiseM: number;
  parts: PatchPart[];
}

/** Real walls and floors are not flat over more than this. */
const LARGEST_M = 2;
const SMALLEST_M = 0.25;
const LEAST_POINTS = 12;
const LEAST_NOISE_M = 0.001;
/** A cube whose points are this much thicker than is typical holds more than one surface. */
const THICKNESS_LIMIT = 1.5;
const EDGE_SIGMAS = 3;

interface Cube {
  centre: Vec3;
  sideM: number;
  /** Ascending, so each lidar's points stay together. */
  offsets: Int32Array;
}

function split(points: Points, { centre: [x, y, z], sideM, offsets }: Cube): Cube[] {
  const octants = new Uint8Array(offsets.length);
  const starts = new Int32Array(9);
  for (let i = 0; i < offsets.length; i++) {
    const at = offsets[i];
    starts[(octants[i] = +(points[at] > x) | (+(points[at + 1] > y) << 1) | (+(points[at + 2] > z) << 2)) + 1]++;
  }
  for (let octant = 0; octant < 8; octant++) starts[octant + 1] += starts[octant];
  const sorted = new Int32Array(offsets.length);
  const next = starts.slice();
  for (let i = 0; i < offsets.length; i++) sorted[next[octants[i]]++] = offsets[i];
  const cubes: Cube[] = [];
  for (let octant = 0; octant < 8; octant++) {
    if (starts[octant + 1] - starts[octant] < LEAST_POINTS) continue;
    const shift = (bit: number): number => (octant & bit ? sideM : -sideM) / 4;
    cubes.push({
      centre: [x + shift(1), y + shift(2), z + shift(4)],
      sideM: sideM / 2,
      offsets: sorted.subarray(starts[octant], starts[octant + 1]),
    });
  }
  return cubes;
}

function splitDownTo(points: Points, cube: Cube, sideM: number): Cube[] {
  return cube.sideM <= sideM ? [cube] : split(points, cube).flatMap((part) => splitDownTo(points, part, sideM));
}

function enclosingCube(points: Points): Cube {
  let reachM = LARGEST_M;
  for (let i = 0; i < points.length; i++) if ((i & 3) < 3 && Math.abs(points[i]) > reachM) reachM = Math.abs(points[i]);
  // Off-centre by odd amounts, so that surfaces at round coordinates do not lie along the cubes' faces.
  return {
    centre: [0.037, 0.061, 0.113],
    sideM: 2 ** Math.ceil(Math.log2(2 * reachM + 0.25)),
    offsets: allOffsets(points),
  };
}

const isPlane = (fit: PlaneFit | undefined): fit is PlaneFit =>
  fit !== undefined && fit.widthM > 4 * fit.thicknessM && fit.widthM > 0.03;

function typicalThickness(points: Points, cubes: readonly Cube[]): number {
  const small = spreadOut(cubes, 24).flatMap((cube) => splitDownTo(points, cube, 0.5));
  const fits = small.map(({ offsets }) => fitPlane(points, offsets)).filter(isPlane);
  return Math.max(LEAST_NOISE_M, median(fits.map(({ thicknessM }) => thicknessM)) || 0);
}

/**
 * Noise moves a point along its ray, and so decides on which side of a cube's face it falls: those that fell inside
 * are a biased sample. Keeps the rays that meet the plane so far inside that noise had no say.
 */
function wellInside(
  points: Points,
  offsets: Int32Array,
  { centre, sideM }: Cube,
  plane: PlaneFit,
  [ex, ey, ez]: Vec3,
): Int32Array {
  const [nx, ny, nz] = plane.normal;
  const eyeHeightM = heightAt(plane, [ex, ey, ez], 0);
  // As a share of the way to the plane, the noise is the same for every ray.
  const slack = (EDGE_SIGMAS * plane.thicknessM) / Math.abs(eyeHeightM);
  const [cx, cy, cz] = subtract(centre, [ex, ey, ez]);
  let kept = 0;
  for (let i = 0; i < offsets.length; i++) {
    const at = offsets[i];
    const dx = points[at] - ex,
      dy = points[at + 1] - ey,
      dz = points[at + 2] - ez;
    const reach = -eyeHeightM / (nx * dx + ny * dy + nz * dz);
    const x = reach * dx,
      y = reach * dy,
      z = reach * dz;
    const farthest = Math.max(
      Math.abs(x - cx) + slack * Math.abs(x),
      Math.abs(y - cy) + slack * Math.abs(y),
      Math.abs(z - cz) + slack * Math.abs(z),
    );
    if (farthest < sideM / 2) offsets[kept++] = at;
  }
  return offsets.subarray(0, kept);
}

/** Sorts a cube's points, which index all clouds joined, back into their lidars. */
function partsOf(
  clouds: readonly Points[],
  offsets: Int32Array,
  keep: (own: Int32Array, lidar: number) => Int32Array,
): PatchPart[] {
  let [end, cloudEnd] = [0, 0];
  return clouds.flatMap((points, lidar) => {
    const [start, cloudStart] = [end, cloudEnd];
    cloudEnd += points.length;
    while (end < offsets.length && offsets[end] < cloudEnd) end++;
    const kept = keep(offsets.subarray(start, end), lidar);
    for (let i = 0; i < kept.length; i++) kept[i] -= cloudStart;
    return kept.length > 0 ? [{ lidar, points, offsets: kept }] : [];
  });
}

/** Cuts what all lidars saw from one station into cubes, halving each until it holds a single plane. */
export function findPatches(
  workspace: Workspace,
  clouds: readonly Points[],
  poses: readonly Pose[],
  station: number,
): Patch[] {
  return workspace.scoped(() => {
    const points = concatenated(
      workspace,
      clouds.map((cloud, lidar) => transformed(workspace, cloud, poses[lidar])),
    );
    const cubes = splitDownTo(points, enclosingCube(points), LARGEST_M);
    const noiseM = typicalThickness(points, cubes);
    const patchesIn = (cube: Cube): Patch[] => {
      const plane = fitPlane(points, cube.offsets);
      if (isPlane(plane) && plane.thicknessM < THICKNESS_LIMIT * noiseM) {
        const parts = partsOf(clouds, cube.offsets, (own, lidar) =>
          wellInside(points, own, cube, plane, translationOf(poses[lidar])),
        );
        return sum(parts.map(({ offsets }) => offsets.length)) >= LEAST_POINTS
          ? [{ plane, station, noiseM, parts }]
          : [];
      }
      return cube.sideM > SMALLEST_M ? split(points, cube).flatMap(patchesIn) : [];
    };
    return cubes.flatMap(patchesIn);
  });
}
