import { exportAutoware } from './autoware';
import { exportBodyShape, exportSelfFilter } from './body';
import type { Exporter } from './exporter';
import { exportResults } from './results';
import { exportSolvedFiles } from './solved-files';
import { exportStretch } from './stretch';

export const EXPORTERS: readonly Exporter[] = [
  exportStretch,
  exportSelfFilter,
  exportBodyShape,
  exportAutoware,
  exportSolvedFiles('kinematic'),
  exportResults,
];
