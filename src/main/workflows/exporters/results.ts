import { jsonText } from '../../project/files';
import type { Exporter } from './exporter';

export const exportResults: Exporter = ({ accepted }) => ({
  files: Object.entries(accepted).map(([name, result]) => ({
    path: `results/${name}.json`,
    text: jsonText(result),
    where: 'For scripts and for import: the whole result, with sigma, findings and provenance.',
  })),
  notes: [],
});
