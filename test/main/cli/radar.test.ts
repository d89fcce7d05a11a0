import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEGREE } from '../../../src/shared/vector';
import { boresight, boresightJson } from '../../support/cli';
import { dataPath, lacksData } from '../../support/data';
import { temporaryFolders } from '../../support/folders';

const newFolder = temporaryFolders();
const delft = (name: string) => dataPath('radar/delft', name);
const planar = ({ transforms: [{ xyz, rpy }] }) => [xyz[0], xyz[1], rpy[2]];
const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));

describe.skipIf(lacksData('radar on the Delft pairs'))('radar on the Delft pairs', () => {
  const CLEAN = [-2.551269, 0.191296, -1.587166];

  it('gives the reference fit and leave-one-out figures with --plain', async () => {
    const result = await boresightJson('radar', '--pairs', delft('pairs.csv'), '--plain');
    expect(planar(result)).toEqual(near([-2.551034, 0.181324, -1.58541], 5.7));
    const { distanceErrorM, rmsM, yawErrorDeg, leaveOneOut } = result.metrics;
    const { heldOut, allPairs } = leaveOneOut;
    expect([
      distanceErrorM,
      rmsM,
      heldOut.distanceM,
      heldOut.distanceStdM,
      allPairs.distanceM,
      allPairs.distanceStdM,
    ]).toEqual(near([0.016851, 0.019655, 0.017755, 0.010727, 0.016868, 0.000074], 5.7));
    expect([yawErrorDeg, heldOut.yawDeg, allPairs.yawDeg]).toEqual(near([0.3925, 0.4128, 0.3934], 3.7));
    expect(result.transforms[0].sigma).toMatchObject({ z: null, roll: null, pitch: null });
  });

  it('is turned 12 degrees by the wrong pairs with --plain, and does not call that good', async () => {
    const plain = (...flags: string[]) =>
      boresightJson('radar', '--pairs', delft('pairs_with_error.csv'), '--plain', ...flags);
    const [spoiled, cleaned] = await Promise.all([plain(), plain('--delete', '0,5,6', '--delete', '28')]);
    expect(planar(spoiled)).toEqual(near([-2.198918, -0.636628, -1.374116], 5.7));
    expect(spoiled.findings[0]).toMatchObject({ code: 'poor-fit', severity: 'warning' });
    expect(planar(cleaned)).toEqual(near(CLEAN, 5.7));
  });

  it.each([[[]], [['--initial', '-2.5 0.15 0 0 0 -1.5708']], [['--initial', '-2.5 0.15 0.9 0 0 -1.83']]])(
    'rejects exactly the wrong pairs, given %j',
    async (flags) => {
      const result = await boresightJson('radar', '--pairs', delft('pairs_with_error.csv'), ...flags);
      expect(result.metrics).toMatchObject({ pairs: 29, rejectedPairs: [0, 5, 6, 28] });
      expect(result.metrics.pairDetails[5].reason).toMatch(/0\.7\d m to the right of/);
      const [x, y, yaw] = planar(result);
      expect(Math.hypot(x - CLEAN[0], y - CLEAN[1])).toBeLessThan(0.02);
      expect(Math.abs(yaw - CLEAN[2])).toBeLessThan(0.3 * DEGREE);
    },
  );

  it('gives the reference yaw-only fit, with the estimator named in a parameter file', async () => {
    const params = join(newFolder(), 'params.yaml');
    writeFileSync(
      params,
      '/**:\n  ros__parameters:\n    transformation_type: yaw_only_rotation_2d\n    use_sim_time: true\n',
    );
    const initial = `-2.5 0.15 0 0 0 ${-Math.PI / 2}`;
    const result = await boresightJson(
      'radar',
      '--pairs',
      delft('pairs.csv'),
      '--plain',
      '--params',
      params,
      '--initial',
      initial,
    );
    expect([...planar(result), result.metrics.distanceErrorM]).toEqual(
      near([-2.497133, 0.191898, -1.587565, 0.056687], 5.7),
    );
  });

  it('gives the reference svd_3d fit', async () => {
    const rowsOf = (name: string) =>
      readFileSync(delft(name), 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.trim().split(','));
    const radar = rowsOf('radar_3D.csv');
    const file = join(newFolder(), 'pairs.csv');
    const rows = rowsOf('pairs.csv')
      .slice(1)
      .map((row, i) => [...row.slice(0, 3), ...radar.map((axis) => axis[i])]);
    writeFileSync(file, rows.join('\n'));
    const { transforms, metrics } = await boresightJson('radar', '--pairs', file, '--plain', '--type', 'svd_3d');
    expect([...transforms[0].xyz, ...transforms[0].rpy, metrics.distanceErrorM, metrics.rmsM]).toEqual(
      near([0.138717, -0.506635, -0.91457, 1.401683, 0.00739, 0.00442, 0.011912, 0.012759], 5.7),
    );
  });

  it('saves the pairs in use as a file that gives the same answer', async () => {
    const saved = join(newFolder(), 'pairs.txt');
    const first = await boresightJson('radar', '--pairs', delft('pairs_with_error.csv'), '--save-pairs', saved);
    const again = await boresightJson('radar', '--pairs', saved);
    expect(again.metrics).toMatchObject({ pairs: 25, rejectedPairs: [] });
    expect(planar(again)).toEqual(near(planar(first), 4));
  });

  it('fails a 3D estimator on a 2D radar, and refuses a pair that is not there', async () => {
    const run = (...flags: string[]) => boresight('radar', '--pairs', delft('pairs.csv'), ...flags);
    const [flat, missing] = await Promise.all([run('--type', 'zero_roll_3d'), run('--delete', '29')]);
    expect(flat).toMatchObject({ status: 1, stdout: expect.stringContaining('needs elevation') });
    expect(missing).toMatchObject({ status: 2, stderr: expect.stringContaining('There is no pair 29') });
  });
});
