// Reports each laser channel's errors. They only sharpen the pose: the robot's own angle tables are left alone.
import type { Finding } from '../../../shared/result';
import type { Plot } from '../../../shared/review';
import { DEGREE } from '../../../shared/vector';
import { median, robustSigma } from '../../numerics/statistics';
import { degrees, millimetres } from '../wording';
import type { ChannelPriors } from './priors';

/** What the lidar reports minus what is true. */
export type ChannelReport = {
  frame: string;
  /** The part of the range error that all channels share, and which `rangeM` leaves out. */
  rangeOffsetM: number;
  rangeM: number[];
  elevationRad: number[];
  standingOut: number[];
};

const STANDS_OUT_SIGMAS = 4;

export function reportChannels(frame: string, corrections: Float64Array, priors: ChannelPriors): ChannelReport {
  const [ranges, elevationRad] = [0, 1].map((kind) =>
    [...corrections.filter((_, index) => index % 2 === kind)].map((value) => -value),
  );
  const rangeOffsetM = median(ranges);
  const rangeM = ranges.map((value) => value - rangeOffsetM);
  const rangeLimitM = STANDS_OUT_SIGMAS * Math.max(priors.channelRangeSigmaM, robustSigma(rangeM));
  const elevationLimitRad =
    STANDS_OUT_SIGMAS * Math.max(priors.channelElevationSigmaDeg * DEGREE, robustSigma(elevationRad));
  const standingOut = rangeM.flatMap((range, channel) =>
    Math.abs(range) > rangeLimitM || Math.abs(elevationRad[channel]) > elevationLimitRad ? [channel] : [],
  );
  return { frame, rangeOffsetM, rangeM, elevationRad, standingOut };
}

export function channelFindings({ frame, rangeM, elevationRad, standingOut }: ChannelReport): Finding[] {
  if (standingOut.length === 0) return [];
  const named = standingOut
    .slice(0, 6)
    .map((channel) => `${channel} (${millimetres(rangeM[channel])}, ${degrees(elevationRad[channel])})`);
  const more = standingOut.length > named.length ? ` and ${standingOut.length - named.length} more` : '';
  return [
    {
      code: 'channel-stands-out',
      severity: 'note',
      message: `Channels of ${frame} with unusual range or elevation error: ${named.join(', ')}${more}. The pose allows for them.`,
      advice: "Clean the lidar's window, and check that its driver loads this unit's own angle table.",
    },
  ];
}

export function channelPlots(reports: readonly ChannelReport[]): Plot[] {
  if (reports.length === 0) return [];
  const x = Array.from({ length: Math.max(...reports.map(({ rangeM }) => rangeM.length)) }, (_, channel) => channel);
  const plot = (title: string, yLabel: string, key: 'rangeM' | 'elevationRad', unit: number): Plot => ({
    title,
    kind: 'line',
    xLabel: 'Channel',
    yLabel,
    x,
    series: reports.map((report) => ({
      label: report.frame,
      y: x.map((channel) => (channel < report[key].length ? report[key][channel] / unit : null)),
    })),
  });
  return [
    plot('Channel range error', 'mm', 'rangeM', 0.001),
    plot('Channel elevation error', '°', 'elevationRad', DEGREE),
  ];
}
