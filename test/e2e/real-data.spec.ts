import { fromRows, poseError, rpyOf, translationOf } from '../../src/shared/pose';
import { DEGREE } from '../../src/shared/vector';
import { dataPath, lacksData } from '../support/data';
import { expect, newestResult, readJson, test } from './app';
import { inspect } from './looks';

test.skip(lacksData('The window on real data'), 'The public data sets are absent.');

// The tolerances are those of each set's SOURCE.md.
const PAIRS = [
  { set: 'small-gicp-scan-pair', toleranceDeg: 0.5, typeGuess: false },
  { set: 'pcl-room-scans', toleranceDeg: 1, typeGuess: true },
];

for (const { set, toleranceDeg, typeGuess } of PAIRS) {
  test(`aligns the dropped clouds of ${set} ${typeGuess ? 'from a typed guess' : 'with no guess'}`, async ({ app }) => {
    const { target, source, initial, reference } = readJson(dataPath('lidar', set, 'case.json'));
    await app.drop(dataPath('lidar', set, source), dataPath('lidar', set, target));
    await app.press('Calibrate lidars');
    await app.page.getByLabel('Measure from').selectOption(`/${target.split('.')[0]}`);
    await app.capture();
    if (typeGuess) {
      await app.press('Adjust');
      const guess = fromRows(initial);
      const typed = {
        'x (mm)': translationOf(guess)[0] * 1000,
        'y (mm)': translationOf(guess)[1] * 1000,
        'yaw (°)': rpyOf(guess)[2] / DEGREE,
      };
      for (const [label, value] of Object.entries(typed)) await app.page.getByLabel(label).fill(value.toFixed(1));
      await app.press('Done');
      await expect(app.page.getByText('Your own guess')).toBeVisible();
    }
    await app.solve();
    await app.drawn();
    await inspect(app, set);

    const { transforms, provenance } = newestResult(app.placedProject);
    if (typeGuess)
      expect(poseError(Object.values<number[]>(provenance.setup.poses)[0], fromRows(initial)).distanceM).toBeLessThan(
        1e-3,
      );
    const { distanceM, angleRad } = poseError(fromRows(transforms[0].matrix), fromRows(reference));
    expect(distanceM).toBeLessThan(0.05);
    expect(angleRad / DEGREE).toBeLessThan(toleranceDeg);
  });
}

test('aligns three lidars of one recording, and shows how well the loop closes', async ({ app }) => {
  await app.drop(dataPath('bags', 'repacked-three-lidars', 'zstd.mcap'));
  await app.press('Calibrate lidars');
  await expect(app.page.getByLabel('Measure from')).toHaveValue('/top/points');
  await app.capture();
  await app.solve();
  await expect(app.page.getByRole('table', { name: /^Pose of (left|right)_lidar/ })).toHaveCount(2);
  await expect(app.region('New result')).toContainText('Loop closure');
  await app.drawn();
  await inspect(app, 'three-lidars');
});

test('names the topic that cannot be used, and why', async ({ app }) => {
  await app.drop(dataPath('bags', 'db3-velodyne-packets', '1713492677464078412'));
  await app.tab('Data').click();
  await expect(app.page.getByRole('table', { name: 'Topics' })).toContainText(/velodyne_packets.*raw/is);
  await inspect(app, 'data-unusable');
  await app.tab('Lidars').click();
  await expect(app.page.getByRole('list', { name: 'Findings' })).toContainText('no topic with point clouds');
  await expect(app.button('Continue')).toBeDisabled();
  await inspect(app, 'check-problem');
});
