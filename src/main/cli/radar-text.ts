import type { Result } from '../../shared/project';
import { placementWords, radarMetricsOf, type RadarErrors } from '../../shared/radar';
import { table } from './text';

const row = (label: string, errors?: RadarErrors): string[][] =>
  errors ? [[label, `${(100 * errors.distanceM).toFixed(2)} cm`, `${errors.yawDeg.toFixed(3)}°`]] : [];

/** What a radar result has to say beyond the usual. */
export function radarLines({ metrics }: Result): string[] {
  const { pairs, usedPairs, estimator, leaveOneOut, nextPlacement, enough, ...rest } = radarMetricsOf(metrics);
  const errors = (distanceM?: number | null, yawDeg?: number | null): RadarErrors | undefined =>
    typeof distanceM === 'number' && typeof yawDeg === 'number' ? { distanceM, yawDeg } : undefined;
  const rows = [
    ...row('At the initial pose', errors(rest.initialDistanceErrorM, rest.initialYawErrorDeg)),
    ...row(`After ${estimator}`, errors(rest.distanceErrorM, rest.yawErrorDeg)),
    ...row('Leave-one-out, held-out pair', leaveOneOut?.heldOut),
    ...row('Leave-one-out, all pairs', leaveOneOut?.allPairs),
  ];
  const next = nextPlacement && `Put the next reflector ${placementWords(nextPlacement)}.`;
  return [
    '',
    `${usedPairs} of ${pairs} pairs used. ${enough ? 'That is enough.' : (next ?? '')}`.trim(),
    ...(rows.length > 0 ? table([['Mean error', 'Distance', 'Yaw'], ...rows]) : []),
  ];
}
