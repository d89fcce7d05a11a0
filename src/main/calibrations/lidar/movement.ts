import type { PointRecords } from '../../../shared/cloud';
import { cropScans } from '../../numerics/points';
import { useWorkspace } from '../../numerics/workspace';
import { countRings, RayFusion } from '../scans/fusion';

/** The share of one lidar's view that differs between two of its scans. */
export function changedShare(earlier: PointRecords, later: PointRecords): number {
  return useWorkspace((workspace) => {
    const [first, second] = cropScans(workspace, [earlier, later], () => ({ minRangeM: 0.3, maxRangeM: 100 }));
    const fusion = new RayFusion(workspace, countRings(first));
    fusion.clear();
    workspace.threads.runAll([fusion.addCall(first)]);
    workspace.threads.runAll([fusion.compareCall(second)]);
    return fusion.changedShare();
  });
}
