import type { Setting } from './declare';

type Numeric = Extract<Setting, { kind: 'number' }>;
type ScanSettings = Record<'maxScans' | 'pairToleranceS' | 'minRangeM' | 'maxRangeM', Numeric> & {
  maskBody: Extract<Setting, { kind: 'boolean' }>;
};

/** How scans are chosen and cropped, for every calibration that reads lidars. */
export function scanSettings(maxScans: number): ScanSettings {
  return {
    maxScans: {
      kind: 'number',
      default: maxScans,
      min: 1,
      max: 100_000,
      integer: true,
      label: 'Scans',
      help: 'The most scans taken from each lidar in one capture.',
    },
    pairToleranceS: {
      kind: 'number',
      default: 0.05,
      min: 0,
      max: 3600,
      unit: 's',
      label: 'Pairing tolerance',
      help: 'Scans of different lidars belong together when their stamps are this close.',
    },
    minRangeM: {
      kind: 'number',
      default: 0.3,
      min: 0,
      max: 100,
      unit: 'm',
      label: 'Nearest range',
      help: 'Returns nearer than this are dropped.',
    },
    maxRangeM: {
      kind: 'number',
      default: 100,
      min: 1,
      max: 1000,
      unit: 'm',
      label: 'Farthest range',
      help: 'Returns farther than this are dropped.',
    },
    maskBody: {
      kind: 'boolean',
      default: true,
      label: "Mask the robot's body",
      help: 'Drop returns from the robot itself, where its description is known.',
    },
  };
}
