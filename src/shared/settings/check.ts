import type { Declarations, Values } from './declare';
import { scanSettings } from './scans';

const tolerance = { kind: 'number', min: 0, max: 10 } as const;

/** Of the drift check, which solves with the accepted results' own settings otherwise. */
export const checkSettings = {
  maxScans: scanSettings(20).maxScans,
  sigmas: {
    kind: 'number',
    default: 4,
    min: 1,
    max: 100,
    label: 'Sigmas',
    help: 'A change counts when one axis differs by more than this many sigma, and the whole by more than its tolerance.',
  },
  lidarToleranceDeg: {
    ...tolerance,
    default: 0.1,
    unit: '°',
    label: 'Turn between lidars',
    help: 'A smaller turn of one lidar against another never counts.',
  },
  lidarToleranceM: {
    ...tolerance,
    default: 0.005,
    unit: 'm',
    label: 'Shift between lidars',
    help: 'A smaller shift of one lidar against another never counts.',
  },
  floorToleranceDeg: {
    ...tolerance,
    default: 0.15,
    unit: '°',
    label: 'Tilt against the floor',
    help: 'A smaller tilt never counts. Raise it where floors are not flat.',
  },
  floorToleranceM: {
    ...tolerance,
    default: 0.01,
    unit: 'm',
    label: 'Height above the floor',
    help: 'A smaller change of height never counts.',
  },
} as const satisfies Declarations;

export type CheckSettings = Values<typeof checkSettings>;
