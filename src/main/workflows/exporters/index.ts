import { exportAutoware } from './autoware';
import { exportBodyShape, exportSelfFilter } from './body';
import { exportCameras } from './camera';
import type { Exporter } from './exporter';
import { exportResults } from './results';
import { exportSolvedFiles } from './solved-files';
import { exportStretch } from './stretch';

export const EXPORTERS: readonly Exporter[] = [
  exportStretch,
  exportSelfFilter,
  exportBodyShape,
  exportAutoware,
  exportCameras,
  exportSolvedFiles('kinematic'),
  exportSolvedFiles('arm'),
  exportResults,
];
