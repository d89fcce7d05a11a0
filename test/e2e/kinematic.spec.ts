import { join } from 'node:path';
import { parse } from 'yaml';
import { filesIn } from '../support/bundles';
import { dataPath, lacksData } from '../support/data';
import { expect, newestResult, test } from './app';
import { inspect } from './looks';

test.skip(lacksData('The Kinematics tab'), 'The public data sets are absent.');

const GEARING = 'head_chain.0.gearing';

test("imports the PR2's files, solves, reviews and exports", async ({ app }) => {
  const { page } = app;
  const table = (name: string) => page.getByRole('table', { name, exact: true });
  const show = (pane: string) => app.region('Tables').getByText(pane, { exact: true }).first().click();

  await test.step('import the bag and the launch file', async () => {
    await app.drop(dataPath('kinematic/pr2-bag/cal_measurements_44.bag'));
    await app.press('Calibrate kinematics');
    await app.willChoose(join(app.home, 'absent.launch'));
    await app.press('Import configuration');
    await expect(page.getByRole('alert')).toContainText('absent.launch');
    await app.willChoose(dataPath('kinematic/pr2-dh-config/head_then_arms_params.launch'));
    await app.press('Import configuration');
    await expect(page.getByText('44 of 44 samples can be used')).toBeVisible();
    await expect(table('Samples').getByRole('checkbox')).toHaveCount(44);
    await expect(page.getByRole('alert')).toHaveCount(0);
    await app.drop(dataPath('kinematic/pr2-urdf-config/head_then_arms_params.launch'));
    await expect(page.getByText('Did you mean r_elbow_flex_joint?')).toBeVisible();
    await inspect(app, 'kinematic-mistakes');
    await app.press('Replace');
    await expect(page.getByText('No sample has kinect_torso')).toBeVisible();
    await app.press('Continue');
    await app.press('Capture samples');
    await expect(app.button('Solve now')).toBeVisible();
  });

  await test.step('exclude a sample, edit a step and free a parameter', async () => {
    await page.getByLabel('Use sample 3', { exact: true }).click();
    await expect(table('Samples')).toContainText('Excluded');
    await show('Steps');
    await page.getByRole('list', { name: 'Calibration steps' }).getByRole('button').last().click();
    await page.getByLabel('Files').fill('whole_robot');
    await page.getByLabel('Files').press('Enter');
    await inspect(app, 'kinematic-steps');
    const steps = page.getByRole('list', { name: 'Calibration steps' }).getByRole('button');
    for (const files of ['whole_robot_copy', 'whole_robot_copy2']) {
      await steps.nth(5).click();
      await app.press('Duplicate the step');
      await expect(page.getByLabel('Files')).toHaveValue(files);
    }
    for (const left of [7, 6]) {
      await app.press('Remove the step');
      await expect(steps).toHaveCount(left);
    }
    await app.press(/^\d+ free parameters/);
    await page.getByLabel('Find a parameter').fill('gearing');
    await page.getByLabel(`Free ${GEARING}`).click();
    await expect(page.getByLabel(`Free ${GEARING}`)).toBeChecked();
    await page.getByLabel('Find a parameter').fill('');
  });

  await test.step('solve and review', async () => {
    await app.press('Solve now');
    await expect(page.getByLabel('Cost while solving')).toBeVisible();
    await expect(app.region('New result')).toContainText('No sample depends on kinect_torso_rgb_frame_joint', {
      timeout: 120_000,
    });
    await expect(app.region('New result')).toContainText('43 of 44');
    await expect(table('Parameters').getByRole('row', { name: GEARING })).toContainText(/± 0\.00\d+/);
    await expect(table('Parameters').getByRole('row', { name: 'kinect_torso_rgb_frame_joint.x' })).toContainText(
      'Held',
    );
    await inspect(app, 'kinematic-parameters');
    await show('Sensors');
    await expect(table('Sensors').getByRole('row', { name: 'narrow_left_rect' })).toContainText(/px\s*0\.[2-6]\d\spx/);
    await inspect(app, 'kinematic-sensors');

    await show('Samples');
    await app.press(/^Show sample 20$/);
    await expect(page.getByText('Board of sample 20')).toBeVisible();
    await inspect(app, 'kinematic-sample');
    await page.getByLabel('Use sample 20').click();
    await expect(app.button('Solve with the changes')).toBeVisible();
    await page.getByLabel('Use sample 20').click();
    await expect(app.button('Solve with the changes')).toBeHidden();
    await app.accept();
  });

  await test.step('export', async () => {
    await app.tab('Export').click();
    await app.willChoose(join(app.home, 'bundle.zip'));
    await app.press('Save bundle');
    await expect(page.getByRole('status').filter({ hasText: 'bundle.zip' })).toBeVisible();
    const files = filesIn(join(app.home, 'bundle.zip'));
    const text = (name: string) => files[`kinematic/${name}`];
    const { value } = newestResult(app.placedProject).parameters.find(({ name }) => name === GEARING);
    expect(parse(text('whole_robot.yaml')).dh_chains.head_chain.gearing[0]).toBeCloseTo(value, 10);
    expect(files['report.html']).toMatch(/misses the board.*from the side: after/);
    expect(text('robot_calibrated.urdf')).toContain('<robot name="pr2"');
    expect(parse(text('cameras/wide_right_rect.yaml')).projection_matrix.data).toHaveLength(12);
  });
});
