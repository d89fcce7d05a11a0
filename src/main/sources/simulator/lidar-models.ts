import { DEGREE } from '../../../shared/vector';

export interface LidarModel {
  channels: number;
  /** Firings of each channel in a scan. */
  columns: number;
  /** Where a channel points at a firing, as [azimuth, elevation]. */
  aim: (channel: number, column: number, scan: number) => [number, number];
  /** Whether every scan fires the same rays. */
  repeats: boolean;
  hasRing: boolean;
  maxRangeM: number;
  rangeStepM: number;
  /** 1-sigma: of each return's range, and of each channel's constant errors. */
  noiseM: number;
  channelRangeM: number;
  channelElevationRad: number;
  /** A constant range error that all channels share. */
  rangeOffsetM: number;
  dropoutShare: number;
}

export const SCAN_PERIOD_S = 0.1;

const TYPICAL_ERRORS = {
  rangeStepM: 0.004,
  noiseM: 0.02,
  channelRangeM: 0.005,
  channelElevationRad: 0.02 * DEGREE,
  rangeOffsetM: 0,
  dropoutShare: 0.01,
};

export function spinningLidar(elevationsDeg: readonly number[], columns: number, maxRangeM: number): LidarModel {
  return {
    ...TYPICAL_ERRORS,
    channels: elevationsDeg.length,
    columns,
    // Neighbouring channels fire a little apart in azimuth.
    aim: (channel, column) => [((column + (channel % 4) / 4) * 2 * Math.PI) / columns, elevationsDeg[channel] * DEGREE],
    repeats: true,
    hasRing: true,
    maxRangeM,
  };
}

/** Hesai JT128: a dome from -4.4 to 90.5 degrees. Each real unit has its own uneven table; this spacing is invented. */
export const JT128 = spinningLidar(
  Array.from(
    { length: 128 },
    (_, channel) => -4.4 + (94.9 * channel) / 127 + 1.2 * Math.sin((6 * Math.PI * channel) / 127),
  ),
  900,
  60,
);

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** In the manner of a Livox Mid-360: all round, from -7 to 52 degrees, in a pattern that never repeats. */
export const NON_REPEATING: LidarModel = {
  ...TYPICAL_ERRORS,
  channels: 4,
  columns: 5000,
  aim: (channel, column, scan) => {
    const time = scan + column / 5000;
    const sweep = Math.asin(Math.sin(2 * Math.PI * 18 * GOLDEN_RATIO * time)) / Math.PI;
    return [2 * Math.PI * 13 * Math.SQRT2 * time, (22.5 + 56 * sweep + (channel - 1.5)) * DEGREE];
  },
  repeats: false,
  hasRing: false,
  maxRangeM: 40,
  rangeStepM: 0.001,
};
