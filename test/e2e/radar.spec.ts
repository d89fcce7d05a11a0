import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { expect, newestResult, test } from './app';
import { inspect } from './looks';

const KIT = `# The kit of vehicle 7
sensor_kit_base_link:
  lidar_front_base_link: { x: 2.3, y: 0.1, z: -0.4, roll: 0.0, pitch: 0.0, yaw: 1.570796 }
  front_center/radar_link: # behind the grille
    x: 2.72
    y: 0.0
    z: -0.9
    roll: 0.0
    pitch: 0.0
    yaw: 0.0
`;

test('one person calibrates the demo vehicle hands-free, and updates its Autoware files', async ({ app }) => {
  test.setTimeout(600_000);
  const { page } = app;
  await page.evaluate(() => {
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (when) {
      window.notes = [...(window.notes ?? []), this.frequency.value];
      start.call(this, when);
    };
  });
  await app.press('Radar vehicle');
  await app.tab('Radar').click();
  await expect(page.getByText('The lidar sees the ground')).toBeVisible();
  const parameters = join(app.home, 'radar.yaml');
  writeFileSync(parameters, '/**:\n  ros__parameters:\n    background_extraction_timeout: 4.0\n');
  await app.willChoose(parameters);
  await app.press('Import ROS 2 parameters');
  await expect(page.getByText('Imported 1 parameter.')).toBeVisible();
  await expect(page.getByText('The lidar sees the ground')).toBeVisible();
  await inspect(app, 'radar-check');
  await app.press('Continue');
  await app.press('Watch it play');

  const panel = app.region('Collect pairs');
  const pairs = page.getByRole('list', { name: 'Pairs' }).getByRole('listitem');
  const speed = (name: string) => page.getByRole('radiogroup', { name: 'Speed' }).getByText(name).click();
  await expect(panel.getByText('Next reflector:')).toBeVisible({ timeout: 120_000 });
  await speed('Fastest');
  await app.press('Large display');
  const cue = page.getByRole('dialog').getByRole('status');
  expect(await cue.evaluate((text) => parseFloat(getComputedStyle(text).fontSize))).toBeGreaterThan(200);
  await expect(page.getByText(/1\d pairs in use/)).toBeVisible({ timeout: 240_000 });
  await expect(cue).toHaveText('Enough');
  await page.keyboard.press('Escape');
  await speed('Pause');
  await expect(page.getByRole('group', { name: 'Plots' }).getByRole('figure')).toHaveCount(4);
  await inspect(app, 'radar-collect');

  await app.press('Delete pair 1$');
  await expect(pairs.nth(1)).toContainText('deleted');
  await app.press('Restore pair 1$');
  await expect(pairs.nth(1)).toContainText('cm');
  await panel.getByText('Background and files').click();
  await app.willChoose(join(app.home, 'background.pcd'));
  await app.press('Save background');
  await expect(() => readFileSync(join(app.home, 'background.pcd'))).toPass();

  expect(await page.evaluate(() => window.notes)).toEqual(expect.arrayContaining([1050, 1320, 1570, 2090]));

  await app.press('Finish and solve');
  await expect(app.verdict).toHaveText('Good');
  await inspect(app, 'radar-review');
  await app.press('Delete pair 0$');
  await expect(pairs.first()).toContainText('deleted');
  await app.press('Restore pair 0$');
  await expect(pairs.first()).toContainText('cm');
  await app.accept();

  const result = newestResult(app.placedProject);
  expect(result).toMatchObject({ simulated: true, metrics: { deletedPairs: [] } });
  const kit = join(app.home, 'sensor_kit_calibration.yaml');
  writeFileSync(kit, KIT);
  await app.tab('Export').click();
  await app.willChoose(app.home);
  await app.press('Update Autoware');
  await expect(page.getByText('Updated front_center/radar_link')).toBeVisible();
  const text = readFileSync(kit, 'utf8');
  expect(text).toContain(KIT.slice(0, KIT.indexOf('    x: 2.72')));
  const { x, yaw } = parse(text).sensor_kit_base_link['front_center/radar_link'];
  const inBase = result.metrics.radarInParallelFrame;
  expect([x + 0.9, yaw]).toEqual([expect.closeTo(inBase.xyz[0], 4), expect.closeTo(inBase.rpy[2], 4)]);
});
