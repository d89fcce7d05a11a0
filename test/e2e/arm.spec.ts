import { unzipSync, strFromU8 } from 'fflate';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseUrdf } from '../../src/main/robot/urdf';
import { createArm } from '../../src/main/sources/simulator/arm/arm';
import { toolError } from '../../src/main/sources/simulator/arm/judge';
import { ARM_URDF } from '../../src/main/sources/simulator/arm/description';
import { DEGREE } from '../../src/shared/vector';
import { dataPath, lacksData } from '../support/data';
import { expect, test, type App } from './app';
import { inspect } from './looks';

const samplesTaken = (app: App) => app.region('Take the samples').getByRole('definition').first();

async function exportedUrdf(app: App) {
  const bundle = join(app.home, 'bundle.zip');
  await app.tab('Export').click();
  await app.willChoose(bundle);
  await app.press('Save bundle');
  await expect(app.page.getByRole('status').filter({ hasText: 'bundle.zip' })).toBeVisible();
  const files = Object.entries(unzipSync(readFileSync(bundle)));
  return strFromU8(files.find(([path]) => path.endsWith('robot/calibrated.urdf'))![1]);
}

test('goes from a URDF to a calibrated URDF by pointing', async ({ app }) => {
  const { page } = app;
  await app.press(/^(Simulated )?arm/i);
  await app.tab('Arm').click();
  const urdf = join(app.home, 'my arm.urdf');
  writeFileSync(urdf, ARM_URDF.replace('<robot', '<!-- As delivered -->\n<robot'));
  await app.drop(urdf);
  await expect(page.getByRole('img', { name: /54 corners found/ })).toBeVisible();
  await expect(page.getByRole('table', { name: 'Plan' })).toContainText('Joint offsets');
  await expect(page.getByText(/The target is in 8 of 8/)).toBeVisible();
  await inspect(app, 'arm-check');

  await app.press("Point at the target's link");
  await expect(app.button('tool0')).toBeVisible();
  await inspect(app, 'arm-pointing');
  await app.press('tool0');
  await expect(page.getByText('No joint lies between the camera and its target.')).toBeVisible();
  await app.press("Point at the target's link");
  await app.press('The room');

  await app.press('Continue');
  await page.getByRole('slider', { name: 'Time' }).press('PageUp');
  await app.press('Take a sample');
  await expect(samplesTaken(app)).toHaveText('1');
  await page.getByLabel('Poses to visit').selectOption('15');
  await app.press('Visit suggested poses');
  await expect(samplesTaken(app)).toHaveText('16');
  await inspect(app, 'arm-capture');

  await app.press('Continue');
  await expect(page.getByRole('table', { name: 'Plan' })).toBeVisible();
  await app.solve();
  await expect(app.verdict).toHaveText('Good');
  await expect(page.getByRole('table', { name: 'Parameters' })).toContainText('elbow_joint.offset');
  await inspect(app, 'arm-review');
  await app.accept();

  const text = await exportedUrdf(app);
  const error = toolError(createArm({ seed: 1 }), parseUrdf(text, 'calibrated.urdf'));
  expect(text).toContain('<!-- As delivered -->');
  expect(error.distanceM).toBeLessThan(0.001);
  expect(error.angleRad).toBeLessThan(0.05 * DEGREE);
});

test("names the joints that a table's few samples cannot determine", async ({ app }) => {
  test.skip(lacksData('The TIAGo table'));
  const tiago = (name: string) => dataPath('kinematic/tiago', name);
  await app.willChoose(join(app.home, 'tiago'));
  await app.press('New project');
  await app.tab('Arm').click();
  await inspect(app, 'arm-empty');
  await app.willChoose(tiago('13_optimal_eye_hand_calibration_recorded_data_500.csv'));
  await app.press('Open a table');
  await app.willChoose(tiago('tiago_48_hey5.urdf'));
  await app.press('Import the URDF');
  await expect(app.page.getByRole('table', { name: 'Plan' })).toContainText('xtion_rgb_optical_frame');
  await app.press('Continue');
  await app.press('Capture samples');
  await app.solve();
  await expect(app.verdict).toHaveText('Weak');
  await expect(app.region('New result')).toContainText(/do not determine the offsets of arm_1_joint.*head_1_joint/);
  await app.page.getByText('Samples', { exact: true }).click();
  await app.page.getByLabel('Use sample 3').click();
  await expect(app.button('Solve with the changes')).toBeVisible();
  await inspect(app, 'arm-table');
});
