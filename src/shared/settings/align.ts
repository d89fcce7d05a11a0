import type { Declarations, Values } from './declare';
import { scanSettings } from './scans';

export const alignSettings = {
  ...scanSettings(100),
  search: {
    kind: 'choice',
    default: 'auto',
    choices: ['auto', 'always', 'never'],
    label: 'Search for the pose',
    help: 'Look for the pose everywhere, not only near the guess. auto: unless the guess proves close and nothing contradicts it.',
  },
  maxBaselineM: {
    kind: 'number',
    default: 8,
    min: 0.1,
    max: 50,
    unit: 'm',
    label: 'Largest distance between lidars',
    help: 'How far from each other, or from the guess, the search expects the lidars to be at most.',
  },
  channels: {
    kind: 'boolean',
    default: true,
    label: 'Estimate channel errors',
    help: "Solve for each laser channel's range and elevation error along with the pose, where clouds have a ring field.",
  },
  channelRangeSigmaM: {
    kind: 'number',
    default: 0.005,
    min: 0.0001,
    max: 0.1,
    unit: 'm',
    label: 'Expected channel range error',
    help: "1-sigma of a channel's constant range error.",
  },
  channelElevationSigmaDeg: {
    kind: 'number',
    default: 0.02,
    min: 0.001,
    max: 1,
    unit: '°',
    label: 'Expected channel elevation error',
    help: "1-sigma of a channel's constant elevation error.",
  },
  plain: {
    kind: 'boolean',
    default: false,
    label: "Hello Robot's recipe",
    help: 'Run plain GICP on each scan pair and average, as the replaced tool does: no search, fusion, masking or weighting.',
  },
} as const satisfies Declarations;

export type AlignSettings = Values<typeof alignSettings>;
