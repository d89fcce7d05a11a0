import type { Result } from '../../../shared/project';
import { radarMetricsOf, type PairReport } from '../../../shared/radar';
import { formatPairFile } from '../../formats/radar/pair-file';
import { writeAtomically } from '../../project/files';

/** Only the pairs in use are written, because the file has no place to mark a wrong one. */
export function writePairs(
  reports: readonly PairReport[],
  frames: Record<'lidar' | 'radar', string>,
  path: string,
): Promise<void> {
  const used = reports.filter(({ status }) => status === 'used');
  return writeAtomically(path, formatPairFile(used, frames, path));
}

export const savePairs = ({ metrics, sensors: [lidar, radar] }: Result, path: string): Promise<void> =>
  writePairs(radarMetricsOf(metrics).pairDetails, { lidar: lidar.frame, radar: radar.frame }, path);
