import { InputError } from '../../../shared/errors';
import { readCloudFile } from '../clouds/read';

export type BackgroundPoints = Record<'lidar' | 'radar', Float32Array>;

/** A point's intensity is its sensor's place in this list. */
const SENSORS = ['lidar', 'radar'] as const;

/** The voxel centres of both sensors, each in its own frame, as one binary PCD. */
export function formatBackground(points: BackgroundPoints): Uint8Array {
  const count = (points.lidar.length + points.radar.length) / 3;
  const values = new Float32Array(4 * count);
  let length = 0;
  SENSORS.forEach((sensor, label) => {
    for (let at = 0; at < points[sensor].length; at += 3, length += 4) {
      values.set(points[sensor].subarray(at, at + 3), length);
      values[length + 3] = label;
    }
  });
  const header = [
    '# .PCD v0.7: a radar background. Intensity 0 is in the frame of the lidar, and 1 in that of the radar.',
    ...['VERSION 0.7', 'FIELDS x y z intensity', 'SIZE 4 4 4 4', 'TYPE F F F F', 'COUNT 1 1 1 1'],
    ...[`WIDTH ${count}`, 'HEIGHT 1', `POINTS ${count}`, 'DATA binary', ''],
  ];
  return Buffer.concat([Buffer.from(header.join('\n')), new Uint8Array(values.buffer)]);
}

export async function readBackground(path: string): Promise<BackgroundPoints> {
  const { xyz, intensity, origin } = await readCloudFile(path);
  if (!intensity?.includes(0) || !intensity.every((label) => label in SENSORS) || !xyz.every(Number.isFinite)) {
    throw new InputError(`${path}: is not a saved background, whose intensity is 0 for the lidar and 1 for the radar`);
  }
  const of = (label: number): Float32Array =>
    xyz.filter((_, at) => intensity[Math.floor(at / 3)] === label).map((value, at) => value + origin[at % 3]);
  return { lidar: of(0), radar: of(1) };
}
