import { exportAutoware } from './autoware';
import type { Exporter } from './exporter';
import { exportResults } from './results';
import { exportSolvedFiles } from './solved-files';
import { exportStretch } from './stretch';

export const EXPORTERS: readonly Exporter[] = [
  exportStretch,
  exportAutoware,
  exportSolvedFiles('kinematic'),
  exportResults,
];
