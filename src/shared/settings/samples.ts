import type { Declarations } from './declare';

/** For the calibrations that fit a robot's chain to samples. */
export const sampleSettings = {
  rejectSamples: {
    kind: 'boolean',
    default: true,
    label: 'Leave out bad samples',
    help: 'A sample that disagrees with the rest by far more than the noise is named and left out.',
  },
  folds: {
    kind: 'number',
    default: 4,
    min: 0,
    max: 20,
    integer: true,
    label: 'Cross-validation folds',
    help: 'Each share of the samples is predicted from the others. Below 2 there is none.',
  },
} as const satisfies Declarations;
