import type { Pose } from '../../shared/pose';
import { countOf, downsampleAll, type Points } from './points';
import type { Workspace } from './workspace';

/** Points with normals. Each normal faces the origin; its spare is the roughness, from 0 (flat) to 1 (no plane). */
export interface OrientedPoints {
  count: number;
  points: Points;
  normals: Points;
}

/** One point for each voxel, searchable. */
export interface Surface extends OrientedPoints {
  voxelM: number;
  root: number;
}

/** Normals rougher than this say little about the surface's direction. */
export const FLAT_ROUGHNESS = 0.1;

/** Points in one piece of parallel work. */
export const CHUNK = 256;
export const chunksOf = (count: number): number => Math.ceil(count / CHUNK);

/** The tree works on four points at a time, so up to three voxels are left out. */
const wholeFours = (points: Points): Points => points.subarray(0, points.length & ~15);

export function buildSurfaces(
  workspace: Workspace,
  clouds: readonly Points[],
  voxelM: number,
  neighbours = 10,
): Surface[] {
  const surfaces = downsampleAll(workspace, clouds, voxelM)
    .map(wholeFours)
    .map((points) => ({
      voxelM,
      points,
      count: countOf(points),
      normals: workspace.floats(points.length),
      root: workspace.allocate(16 * countOf(points)),
    }));
  workspace.threads.runAll(surfaces.map(({ points, count, root }) => ['buildTree', points.byteOffset, count, root]));
  for (const { points, count, root, normals } of surfaces) {
    workspace.threads.runChunks(chunksOf(count), [
      'estimateNormals',
      CHUNK,
      points.byteOffset,
      count,
      root,
      neighbours,
      normals.byteOffset,
    ]);
  }
  return surfaces;
}

/** At most `limit` points, spread evenly. */
export function sampleOf(workspace: Workspace, surface: OrientedPoints, limit: number): OrientedPoints {
  if (surface.count <= limit) return surface;
  const count = limit & ~3;
  const [points, normals] = [surface.points, surface.normals].map((values) => {
    const sample = workspace.floats(4 * count);
    for (let i = 0; i < 4 * count; i++)
      sample[i] = values[4 * Math.floor(((i >> 2) * surface.count) / count) + (i & 3)];
    return sample;
  });
  return { count, points, normals };
}

/** Finds each source point's nearest target point. Reusing one across nearby poses speeds the search up. */
export class Matcher {
  /** Addresses of the matches, or 0. */
  readonly matches: Int32Array;

  constructor(
    readonly workspace: Workspace,
    readonly target: Surface,
    readonly source: OrientedPoints,
  ) {
    this.matches = workspace.integers(source.count + 3).fill(0);
  }

  match(T_target_source: Pose, gateM: number): this {
    const { workspace, target, source } = this;
    if (target.count === 0) return this;
    workspace.scoped(() => {
      const args = [source.points.byteOffset, source.count, workspace.pose(T_target_source), target.root, gateM ** 2];
      workspace.threads.runChunks(chunksOf(source.count), ['matchPoints', CHUNK, ...args, this.matches.byteOffset]);
    });
    return this;
  }

  /** Where the match of source point `index` starts in the target's arrays; negative when there is none. */
  offsetOf(index: number): number {
    return (this.matches[index] - this.target.points.byteOffset) >> 2;
  }
}
