import type { Points } from '../../numerics/points';
import { buildSurfaces, sampleOf, type OrientedPoints, type Surface } from '../../numerics/surface';
import type { Workspace } from '../../numerics/workspace';
import { FreeSpace } from './free-space';
import { findLargePlanes, type LargePlane } from './large-planes';

export const COARSE = 0;
export const MEDIUM = 1;
export const FINE = 2;

/** One lidar at one station, prepared for matching. */
export interface View {
  /** Coarse to fine, each with voxels half the size of the last. */
  levels: Surface[];
  /** Few enough of the coarse points to try hundreds of poses with. */
  probes: OrientedPoints;
  planes: LargePlane[];
  /** Missing when the cloud's origin is not where it was seen from. */
  freeSpace?: FreeSpace;
}

/** What two lidars saw at one station. */
export interface ViewPair {
  target: View;
  source: View;
}

const COARSE_VOXEL_M = 0.4;
const SMALLEST_COARSE_VOXEL_M = 0.1;
const ENOUGH_COARSE_POINTS = 400;
const PROBES = 500;
const PLANE_POINTS = 1600;

export function prepareViews(workspace: Workspace, clouds: readonly Points[], fromSensor: readonly boolean[]): View[] {
  let coarse = buildSurfaces(workspace, clouds, COARSE_VOXEL_M);
  // A small scene needs small voxels.
  while (coarse.every(({ count, voxelM }) => count < ENOUGH_COARSE_POINTS && voxelM > SMALLEST_COARSE_VOXEL_M)) {
    coarse = buildSurfaces(workspace, clouds, coarse[0].voxelM / 2);
  }
  const levels = [coarse, ...[2, 4].map((divisor) => buildSurfaces(workspace, clouds, coarse[0].voxelM / divisor))];
  return clouds.map((cloud, index) => ({
    levels: levels.map((surfaces) => surfaces[index]),
    probes: sampleOf(workspace, coarse[index], PROBES),
    planes: workspace.scoped(() =>
      findLargePlanes(sampleOf(workspace, coarse[index], PLANE_POINTS), coarse[0].voxelM / 4),
    ),
    freeSpace: fromSensor[index] ? new FreeSpace(cloud) : undefined,
  }));
}
