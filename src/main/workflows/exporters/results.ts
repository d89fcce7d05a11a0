import { jsonText } from '../../project/files';
import type { Exporter } from './exporter';

export const exportResults: Exporter = ({ accepted }) => ({
  files: Object.entries(accepted).map(([name, result]) => ({ path: `results/${name}.json`, text: jsonText(result) })),
  notes: [],
});
