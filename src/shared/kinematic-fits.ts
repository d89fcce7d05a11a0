import type { KinematicReview, SampleFit } from './kinematic-review';

export const KINDS = [
  { kind: 'camera', title: 'Cameras', unit: 'px' },
  { kind: 'chain', title: 'Arm', unit: 'm' },
  { kind: 'laser', title: 'Laser', unit: 'm' },
] as const;

/** Over the corners of these sensors in these fits. Undefined where there are none. */
export function pooledRms(fits: readonly (SampleFit | undefined)[], sensors: readonly string[]): number | undefined {
  let [squares, count] = [0, 0];
  for (const { sensor, rms, seen } of fits.flatMap((fit) => fit?.views ?? [])) {
    if (!sensors.includes(sensor)) continue;
    squares += rms * rms * seen.length;
    count += seen.length;
  }
  return count ? Math.sqrt(squares / count) : undefined;
}

export const sensorsOfKind = ({ sensors }: KinematicReview, kind: string): string[] =>
  sensors.filter((sensor) => sensor.kind === kind).map(({ id }) => id);
