import { radarMetricsOf, type RadarErrors } from '../../../shared/radar';
import type { Outcome } from '../../../shared/result';
import type { Fact } from '../../components/fact';
import { SENSOR_DIRECTIONS } from '../../text/pose';
import { fixed } from '../../text/units';
import type { Guide } from '../tab';

export const centimetres = (metres: number): string => `${fixed(100 * metres, 1)}\u00a0cm`;

function errorFact(
  label: string,
  { distanceM, yawDeg }: Partial<Record<keyof RadarErrors, number | null>> = {},
): Fact[] {
  const isKnown = typeof distanceM === 'number' && typeof yawDeg === 'number';
  return isKnown ? [{ label, value: `${centimetres(distanceM)} · ${fixed(yawDeg, 2)}°` }] : [];
}

export function fitFacts({ metrics }: Outcome): Fact[] {
  const { pairs, usedPairs, estimator, leaveOneOut, ...errors } = radarMetricsOf(metrics);
  return [
    { label: 'Pairs used', value: `${usedPairs} of ${pairs}` },
    ...errorFact('Error before', { distanceM: errors.initialDistanceErrorM, yawDeg: errors.initialYawErrorDeg }),
    ...errorFact('Error after', { distanceM: errors.distanceErrorM, yawDeg: errors.yawErrorDeg }),
    ...errorFact('Leave-one-out, held out', leaveOneOut?.heldOut),
    ...errorFact('Leave-one-out, all pairs', leaveOneOut?.allPairs),
    ...(estimator ? [{ label: 'Estimator', value: estimator }] : []),
  ];
}

export const guide: Guide = {
  name: 'radar',
  purpose: 'Where a radar sits and points, measured against a lidar.',
  tips: [
    'The vehicle is parked on open, level ground.',
    'Nobody is in view for the first 15 seconds, and no reflector.',
    "A corner reflector stands on a tripod, at the radar's height and facing it.",
    'At each place, step two metres away and wait for the sound.',
  ],
  moreCaptures: 'The pairs of all ticked captures are solved together.',
  captured: { noun: 'pair list', type: /^std_msgs\/msg\/String$/ },
  directions: SENSOR_DIRECTIONS,
  reviewColours: [],
  facts: fitFacts,
};
