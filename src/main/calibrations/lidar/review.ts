import { compose, IDENTITY, invert, type Pose } from '../../../shared/pose';
import type { FreeAxis, Plot, Review } from '../../../shared/review';
import { concatenated, intoWorkspace, transformed, xyzOf, type Points } from '../../numerics/points';
import { buildSurfaces, Matcher, type OrientedPoints, type Surface } from '../../numerics/surface';
import { useWorkspace, type Workspace } from '../../numerics/workspace';
import { residualHistogram } from '../histogram';
import type { AlignData } from './data';

const SHOWN_POINTS = 150_000;
const GATE_M = 0.2;

/** Each point's height above the nearest of a surface, or NaN. Fills only the entries that are still NaN. */
function measure(
  workspace: Workspace,
  surface: Surface,
  probes: OrientedPoints,
  T: Pose,
  residualM: Float32Array,
): void {
  const matcher = new Matcher(workspace, surface, probes).match(T, GATE_M);
  const moved = transformed(workspace, probes.points, T);
  for (let i = 0; i < probes.count; i++) {
    const m = matcher.offsetOf(i);
    if (m < 0 || !Number.isNaN(residualM[i])) continue;
    residualM[i] = 0;
    for (let axis = 0; axis < 3; axis++)
      residualM[i] += surface.normals[m + axis] * (moved[4 * i + axis] - surface.points[m + axis]);
  }
}

/** Voxels that leave few enough points to draw. */
function thinned(workspace: Workspace, clouds: readonly Points[]): Surface[] {
  for (let voxelM = 0.025; ; voxelM *= 1.5) {
    const surfaces = buildSurfaces(workspace, clouds, voxelM);
    if (surfaces.reduce((total, { count }) => total + count, 0) <= SHOWN_POINTS) return surfaces;
  }
}

/** `clouds` are one station's, copied out of the workspace. Poses are in the target's frame. */
export function reviewAlignment(
  data: AlignData,
  clouds: readonly Points[],
  poses: { before: readonly Pose[]; after: readonly Pose[] },
  extras: { freeAxes: FreeAxis[]; plots: Plot[] },
): Review {
  const T_view_target = data.base?.T_base_target ?? IDENTITY;
  const frame = data.base?.frame ?? data.lidars[0].frame;
  if (clouds.length === 0) return { frame, clouds: [], ...extras };
  return useWorkspace((workspace) => {
    const inside = clouds.map((cloud) => intoWorkspace(workspace, cloud));
    const [shown, surfaces] = [thinned(workspace, inside), buildSurfaces(workspace, inside, 0.1)];
    const residualsAt = (at: readonly Pose[]): Float32Array[] =>
      shown.map((probes, lidar) => {
        const residualM = new Float32Array(probes.count).fill(NaN);
        surfaces.forEach((surface, other) => {
          if (other !== lidar)
            workspace.scoped(() =>
              measure(workspace, surface, probes, compose(invert(at[other]), at[lidar]), residualM),
            );
        });
        return residualM;
      });
    const [before, after] = [residualsAt(poses.before), residualsAt(poses.after)];
    const histogram = residualHistogram('Gap between the lidars', [
      { label: 'After', residualM: concatenated(workspace, after) },
      { label: 'Before', residualM: concatenated(workspace, before) },
    ]);
    return {
      frame,
      clouds: shown.map(({ points }, lidar) => ({
        name: data.lidars[lidar].frame,
        xyz: xyzOf(points),
        before: compose(T_view_target, poses.before[lidar]),
        after: compose(T_view_target, poses.after[lidar]),
        residualM: after[lidar],
      })),
      freeAxes: extras.freeAxes,
      plots: [histogram, ...extras.plots],
    };
  });
}
