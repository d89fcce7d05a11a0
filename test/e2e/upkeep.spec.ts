import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyStep, fromRows } from '../../src/shared/pose';
import { describeTransform } from '../../src/shared/result';
import { DEGREE, type Vec3 } from '../../src/shared/vector';
import { filesIn, rehashed, writeZip } from '../support/bundles';
import { boresightJson } from '../support/cli';
import { expect, readJson, test } from './app';
import { inspect } from './looks';

/** The bundle of a robot whose right lidar sits a little differently. */
function bundleLike(zip: string, path: string, name: string, turnDeg: Vec3) {
  const files = filesIn(zip);
  const [manifest, result] = ['manifest.json', 'results/align.json'].map((file) => JSON.parse(files[file]));
  const [{ parent, child, matrix, sigma }] = result.transforms;
  const step = {
    translation: turnDeg.map((each) => Math.sin(9 * each) / 800),
    rotation: turnDeg.map((each) => each * DEGREE),
  };
  result.transforms = [describeTransform(parent, child, applyStep(fromRows(matrix), step), sigma)];
  result.createdAt = new Date().toISOString();
  const changed = {
    'manifest.json': JSON.stringify({ ...manifest, robot: { name } }),
    'results/align.json': JSON.stringify(result),
  };
  return writeZip(path, rehashed({ ...files, ...changed }));
}

test('a calibrated robot is checked, exported, rolled back and set beside its fleet', async ({ app }) => {
  test.slow();
  const inHome = (name: string) => join(app.home, name);
  const [project, zip] = [inHome('first.boresight'), inHome('bundle.zip')];
  const drift = app.region('Is it still calibrated?');
  await boresightJson('demo', project, '--duration', '0.5');
  await app.drop(project);

  await test.step('it is still calibrated', async () => {
    await app.press('Check now');
    await expect(drift).toContainText('Still calibrated');
  });

  await test.step('save a bundle and a report, and verify', async () => {
    await app.tab('Export').click();
    await expect(app.region('Preview')).toContainText('Read back');
    for (const [button, path] of [
      ['Save report', inHome('report.html')],
      ['Save bundle', zip],
    ]) {
      await app.willChoose(path);
      await app.press(button);
      await expect(app.page.getByRole('status').filter({ hasText: path })).toBeVisible();
    }
    expect(readFileSync(inHome('report.html'), 'utf8')).toContain('The floor from the side');
    await app.willChoose(writeZip(inHome('edited.zip'), { ...filesIn(zip), 'robot/calibrated.urdf': '' }));
    await app.press('Verify a bundle');
    await expect(app.page.getByText('robot/calibrated.urdf was changed')).toBeVisible();
    await inspect(app, 'export-verify');
  });

  await test.step('an imported calibration that is 0.3° off no longer fits', async () => {
    await app.willChoose(bundleLike(zip, inHome('knocked.zip'), 'stretch4-demo', [0.3, 0, 0]));
    await app.press('Import a bundle');
    await expect(app.page.getByText('Imported and accepted: Lidars, Floor')).toBeVisible();
    await app.tab('Overview').click();
    await app.press('Check now');
    await expect(drift).toContainText(/lidar_right_link has moved by 0\.(29|30)/);
    await inspect(app, 'overview-moved');
  });

  await test.step('compare the two results, repeat the first and roll back to it', async () => {
    await app.tab('History').click();
    await app.page.getByRole('radio', { name: /^0002-align/ }).check();
    await inspect(app, 'history');
    await app.page.getByRole('radio', { name: 'Compare two' }).check();
    await expect(app.page.getByRole('row', { name: /^roll/ })).toContainText('+0.300°');
    await app.press('Solve again');
    await expect(app.region('Results')).toContainText('The same numbers again');
    await inspect(app, 'history-compare');
    await app.press('Roll back to this');
    await expect(app.page.getByRole('radio', { name: /^0002-align accepted/ })).toBeChecked();
    expect(readJson(project, 'project.json').calibrations.align.accepted.at(-1)).toBe('0002-align');
  });

  await test.step('the fleet marks the odd robot, and saves a CSV', async () => {
    const turns: Vec3[] = [
      [0.1, -0.05, 0.1],
      [-0.1, 0.1, 0],
      [0.05, 2.5, -0.1],
      [0, -0.1, 0.15],
    ];
    await app.tab('Fleet').click();
    await app.willChoose(
      ...turns.map((turn, index) => bundleLike(zip, inHome(`${index}.zip`), `stretch-se4-401${index}`, turn)),
    );
    await app.press('Add bundles');
    await expect(app.region('5 robots').getByText(/stands out$/)).toHaveText('stretch-se4-4012 stands out');
    await inspect(app, 'fleet');
    await app.willChoose(inHome('fleet.csv'));
    await app.press('Save as CSV');
    await expect(app.page.getByRole('status').filter({ hasText: 'fleet.csv' })).toBeVisible();
    expect(readFileSync(inHome('fleet.csv'), 'utf8')).toMatch(/^stretch-se4-4012,.*,yes,/m);
  });

  await test.step('start the next robot from this one', async () => {
    await app.willChoose(inHome('second'));
    await app.press('New robot with this set-up');
    await expect(app.page.getByRole('textbox', { name: 'Robot name' })).toHaveValue('second');
  });
});

test('a dropped bundle becomes a project', async ({ app }) => {
  await app.drop(join(import.meta.dirname, '../fixtures/format-1.zip'));
  await expect(app.region('Floor')).toContainText('21.2 mm');
  await expect(app.button('Check now')).toHaveAttribute('aria-description', /open a recording/);
});
