import type { Declarations, Values } from './declare';
import { scanSettings } from './scans';

export const floorSettings = {
  ...scanSettings(30),
  radiusM: {
    kind: 'number',
    default: 15,
    min: 0.5,
    max: 100,
    unit: 'm',
    label: 'Floor radius',
    help: 'Only the floor within this distance is fitted.',
  },
  maxTiltDeg: {
    kind: 'number',
    default: 20,
    min: 1,
    max: 180,
    unit: '°',
    label: 'Largest tilt',
    help: "The floor's normal is looked for within this angle of the frame's z axis.",
  },
} as const satisfies Declarations;

export type FloorSettings = Values<typeof floorSettings>;
