import { describe, expect, it } from 'vitest';
import { createScanReader } from '../../../src/main/formats/ros/point-cloud';
import { rootMeanSquare } from '../../../src/main/numerics/statistics';
import { readRobotState } from '../../../src/main/sources/robot-state';
import { createDemo } from '../../../src/main/sources/simulator/demo';
import { castRays } from '../../../src/main/sources/simulator/raycast';
import { fromTranslation, poseError, translationOf } from '../../../src/shared/pose';
import { box, cylinder } from '../../../src/shared/solid';

async function scansOf(options: object) {
  const { source } = createDemo({ durationS: 0.2, ...options });
  const read = createScanReader(source.topics.find(({ name }) => name === '/lidar_points_left')!);
  const clouds = [];
  for await (const { data } of source.messages({ topics: ['/lidar_points_left'] })) clouds.push(read(data).cloud());
  return clouds;
}

describe('the simulator', () => {
  it('casts rays at boxes, cylinders and spheres, and sees out of a housing', () => {
    const sphere = (radius: number, z: number) => ({
      shape: { kind: 'sphere' as const, radius },
      pose: fromTranslation([0, 0, z]),
    });
    const solids = [
      box([2, 2, 2], [5, 0, 0], Math.PI / 4),
      cylinder(0.5, 1, [0, 3, 0]),
      cylinder(1, 1, [0, 0, -4]),
      sphere(1, 7),
      sphere(0.1, 0),
    ];
    const ranges = new Float32Array(5).fill(60);
    castRays(Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, -1, 0, 0, 1, -1, 0, 0), solids, ranges);
    [5 - Math.SQRT2, 2.5, 3.5, 6, 60].forEach((expected, ray) => expect(ranges[ray]).toBeCloseTo(expected, 5));
  });

  it("gives the real sensor's points, noise and dropouts, the same for one seed", async () => {
    const [first, second] = await scansOf({ seed: 1 });
    const rangesOf = ({ xyz, count }: typeof first) =>
      Array.from({ length: count }, (_, i) => Math.hypot(...xyz.subarray(3 * i, 3 * i + 3)));
    const [a, b] = [rangesOf(first), rangesOf(second)];
    expect([first.count, Math.max(...first.ring!.subarray(0, 500))]).toEqual([115_200, 127]);
    expect(rootMeanSquare(a.map((range, i) => range - b[i])) / Math.SQRT2).toBeCloseTo(0.02, 3);
    expect(a.filter(Number.isNaN).length / a.length).toBeCloseTo(0.01, 2);
    expect(a.filter((range) => range < 0.5).length).toBeGreaterThan(200);
    const bytesOf = ({ xyz }: typeof first) => Buffer.from(xyz.buffer);
    expect(bytesOf((await scansOf({ seed: 1 }))[0]).equals(bytesOf(first))).toBe(true);
    expect(bytesOf((await scansOf({ seed: 2 }))[0]).equals(bytesOf(first))).toBe(false);
  });

  it('publishes the nominal mounts, which are not the true ones', async () => {
    const { source, truth } = createDemo({ durationS: 0.1 });
    const { tree } = await readRobotState(source);
    const left = translationOf(tree.lookup('base_footprint', 'lidar_left_link')!);
    [0.0387, 0.1244, 1.5287].forEach((expected, axis) => expect(left[axis]).toBeCloseTo(expected, 4));
    for (const { parent, child, pose } of truth)
      expect(poseError(tree.lookup(parent, child)!, pose).angleRad).toBeGreaterThan(0.002);
  });

  it('names the scenes that it has', () => {
    expect(() => createDemo({ scene: 'moon' })).toThrow(/no demo scene "moon".*corridor/);
  });
});
