import { describe, expect, it } from 'vitest';
import { fromRows, fromXyzRpy, stepBetween } from '../../../src/shared/pose';
import { AXES } from '../../../src/shared/result';
import { dataPath, lacksData } from '../../support/data';
import { cloudData, lidarCases } from '../../support/lidar-cases';
import { align, errorOf } from '../../support/simulation';

const absent = lacksData('Alignment of real scans');
const cases = absent ? [] : lidarCases();

const alone = new Map<string, ReturnType<typeof align>>();
/** With no guess, and once for all tests. */
function solved({ name, files }: (typeof cases)[number]) {
  if (!alone.has(name)) alone.set(name, cloudData(files).then(align));
  return alone.get(name)!;
}

describe.skipIf(absent)('real scans', () => {
  it.each(cases)('$name reaches its reference with no guess', async (pair) => {
    const error = errorOf((await solved(pair)).outcome.transforms[0], pair.reference);
    expect(error.mm).toBeLessThan(pair.tolerance.mm);
    expect(error.degrees).toBeLessThan(pair.tolerance.degrees);
  });

  it.each(['left', 'right'])(
    "two street sweeps agree on one car's %s lidar within 3 sigma, and are weak",
    async (side) => {
      const [first, second] = cases.filter(({ name }) => name.includes('three-lidars') && name.endsWith(`${side}.pcd`));
      const outcomes = [(await solved(first)).outcome, (await solved(second)).outcome];
      const [a, b] = outcomes.map(({ transforms }) => transforms[0]);
      const { translation, rotation } = stepBetween(fromRows(a.matrix), fromRows(b.matrix));
      for (const [index, change] of [...translation, ...rotation].entries())
        expect(Math.abs(change), AXES[index]).toBeLessThan(
          3 * Math.hypot(a.sigma[AXES[index]]!, b.sigma[AXES[index]]!),
        );
      expect(outcomes.map(({ verdict }) => verdict)).toEqual(['weak', 'weak']);
    },
  );

  it.each(['carla-five', 'three-lidars-0001', 'three-lidars-0002'])(
    'the %s rig is aligned jointly from its poor guesses',
    async (set) => {
      const rig = cases.filter(({ name }) => name.includes(set));
      const { outcome } = await align(
        await cloudData(
          [rig[0].files[0], ...rig.map(({ files }) => files[1])],
          rig.map(({ initial }) => initial),
        ),
      );
      expect(outcome.transforms).toHaveLength(rig.length);
      rig.forEach(({ reference, tolerance }, index) => {
        const error = errorOf(outcome.transforms[index], reference);
        expect(error.mm).toBeLessThan(tolerance.mm);
        expect(error.degrees).toBeLessThan(tolerance.degrees);
      });
    },
  );

  it("gives small_gicp's pose with the plain method", async () => {
    const { files, initial } = cases.find(({ name }) => name.startsWith('small-gicp'))!;
    const { outcome } = await align(await cloudData(files, [initial]), { plain: true });
    // From small-gicp 1.0.1 with 0.1 m voxels and a 0.4 m gate.
    const error = errorOf(
      outcome.transforms[0],
      fromXyzRpy([0.490209, 0.123505, -0.030827], [-0.00022, -0.001897, -0.012051]),
    );
    expect(error.mm).toBeLessThan(0.5);
    expect(error.degrees).toBeLessThan(0.005);
  });

  it.each([
    ['pcl-room-scans/room_scan1.pcd', 'small-gicp-scan-pair/source.ply'],
    ['opencalib-three-lidars-0001/top.pcd', 'opencalib-three-lidars-0002/left.pcd'],
    ['opencalib-carla-five-lidars-simulated/top.pcd', 'opencalib-three-lidars-0001/right.pcd'],
    ['opencalib-three-lidars-0002/top.pcd', 'pcl-room-scans/room_scan2.pcd'],
  ])('fails for two unrelated scenes: %s and %s', async (...files) => {
    const { outcome } = await align(await cloudData(files.map((file) => dataPath('lidar', file))));
    expect(outcome).toMatchObject({ verdict: 'failed', transforms: [] });
  });
});
