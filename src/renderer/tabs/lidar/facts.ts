import { z } from 'zod';
import type { StoredResult } from '../../../shared/project';
import { DEGREE } from '../../../shared/vector';
import { factOf, type Fact } from '../../components/fact';
import { degrees, millimetres, percent, whole } from '../../text/units';

const pair = z.object({ target: z.string(), source: z.string() });
// The plain recipe and failed results have fewer metrics.
const metricsSchema = z.object({
  pairs: z.array(pair.extend({ overlap: z.number() })).catch([]),
  loops: z
    .array(pair.extend({ distanceM: z.number(), angleDeg: z.number() }))
    .optional()
    .catch(undefined),
});

export function lidarFacts({ metrics, transforms }: StoredResult): Fact[] {
  const { pairs, loops } = metricsSchema.parse(metrics);
  const closures = (loops ?? []).map(({ target, source, distanceM, angleDeg }) => ({
    label: 'Loop closure',
    detail: `${source} – ${target}`,
    value: `${millimetres(distanceM)}, ${degrees(angleDeg * DEGREE)}`,
  }));
  const loopless = loops?.length === 0 && transforms.length > 1;
  return [
    ...closures,
    ...(loopless ? [{ label: 'Loop closure', value: 'The overlaps form no loop' }] : []),
    ...factOf('Residual (RMS)', metrics.rmsM, millimetres),
    ...pairs.map(({ target, source, overlap }) => ({
      label: 'Overlap',
      detail: pairs.length > 1 ? `${source} – ${target}` : undefined,
      value: percent(overlap),
    })),
    ...factOf('Scans of each lidar', metrics.scans, whole),
  ];
}
