import type { Plot } from '../../../shared/review';
import type { Errors, Fold } from './fit/validation';

const MEASURES = [
  { name: 'Distance', unit: 'cm', factor: 100, mean: 'distanceM', std: 'distanceStdM' },
  { name: 'Yaw', unit: '°', factor: 1, mean: 'yawDeg', std: 'yawStdDeg' },
] as const;

/** Each error against the number of pairs, and cross-validated against the size of the subset. */
export function errorPlots(curve: readonly (Errors & { pairs: number })[], folds: readonly Fold[]): Plot[] {
  const growth = MEASURES.map(({ name, unit, factor, mean }): Plot => ({
    title: `${name} error`,
    kind: 'line',
    xLabel: 'pairs',
    yLabel: unit,
    x: curve.map(({ pairs }) => pairs),
    series: [{ label: 'Mean', y: curve.map((errors) => factor * errors[mean]) }],
  }));
  const validated = MEASURES.map(({ name, unit, factor, mean, std }): Plot => ({
    title: `${name}, validated`,
    kind: 'line',
    xLabel: 'fitted',
    yLabel: unit,
    x: folds.map(({ size }) => size),
    series: [
      {
        label: 'Held out',
        y: folds.map(({ heldOut }) => factor * heldOut[mean]),
        spread: folds.map(({ heldOut }) => factor * heldOut[std]),
      },
      { label: 'All', y: folds.map(({ allPairs }) => factor * allPairs[mean]) },
    ],
  }));
  return [...growth, ...validated];
}
