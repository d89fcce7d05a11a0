import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath, lacksData } from '../support/data';
import { expect, test, type App } from './app';
import { inspect } from './looks';

const fact = (app: App, region: string, label: string) =>
  app
    .region(region)
    .locator('dl > div', { has: app.page.getByText(label, { exact: true }) })
    .getByRole('definition');
const countOf = async (...where: Parameters<typeof fact>) =>
  Number((await fact(...where).innerText()).replace(/\D/g, ''));

test('filters the hexapod by links and by box, calibrates its padding and writes the files', async ({ app }) => {
  await app.press('Hexapod');
  await app.tab('Self-filter').click();
  const inside = () => countOf(app, 'Filter', 'Inside');
  const byLinks = await inside();
  expect(byLinks).toBeGreaterThan(2000);
  await inspect(app, 'self-filter');

  await app.page.getByRole('radio', { name: 'Box' }).click();
  await expect.poll(inside).toBeGreaterThan(1.5 * byLinks);
  await inspect(app, 'self-filter-box');
  await app.page.getByRole('radio', { name: 'Links' }).click();
  await app.page.locator('summary', { hasText: 'Links' }).click();
  await app.page.getByRole('checkbox', { name: 'head_tilt_link' }).uncheck();
  await expect.poll(inside).toBeLessThan(byLinks);
  await app.page.getByRole('checkbox', { name: 'head_tilt_link' }).check();
  await expect.poll(inside).toBe(byLinks);

  await app.useFirst(0.5);
  await app.page.getByRole('radio', { name: 'Calibrate the padding' }).click();
  await app.capture();
  await app.solve();
  await expect(app.verdict).toHaveText('Good');
  await expect(app.page.getByRole('row', { name: /^base_link [\d,]+ [23]\d\smm/ })).toBeVisible();
  await inspect(app, 'self-filter-padding');
  await app.accept();

  await app.page.getByRole('radio', { name: 'Filter' }).click();
  const [recording, yaml] = ['filtered.mcap', 'filter.yaml'].map((name) => join(app.home, name));
  await app.willChoose(recording);
  await app.press('Write filtered recording');
  await expect(app.page.getByText(/^Removed [\d,]+ of/)).toBeVisible();
  expect(existsSync(recording)).toBe(true);
  await app.willChoose(yaml);
  await app.press('Export…');
  await expect(app.page.getByText(`Wrote ${yaml}`)).toBeVisible();
  expect(readFileSync(yaml, 'utf8')).toMatch(/base_link::contains: 0\.0[23]/);
  await app.press('Import…');
  await app.page.locator('summary', { hasText: 'Links' }).click();
  await expect(app.page.getByLabel('Padding of base_link')).toHaveValue(/^[23]\d$/);

  const report = join(app.home, 'report.html');
  await app.tab('Export').click();
  await app.willChoose(report);
  await app.press('Save report');
  await expect(app.page.getByRole('status').filter({ hasText: report })).toBeVisible();
  expect(readFileSync(report, 'utf8')).toMatch(/after the filter, from above[^"]*: after"[^]*?class="dots"/);
});

test('plans a sweep, fits the body shape and shows its stop zones', async ({ app }) => {
  await app.press('Stretch 4 sweep');
  await app.tab('Body shape').click();
  await app.capture();
  await app.solve();
  await expect(app.verdict).toHaveText('Good');
  await expect(app.page.getByRole('row', { name: /^tapered_capsule 0\.3\d+ none/ })).toBeVisible();
  await expect(app.page.getByRole('row', { name: /^ellipse_opencv .* mm$/ })).toBeVisible();
  await expect(app.page.getByText(/Something stands in the crop near x 1\.3/)).toBeVisible();
  await inspect(app, 'body-shape');
  await app.accept();

  await app.page.getByRole('radio', { name: 'Sweep a robot' }).click();
  expect.soft(await countOf(app, 'Sweep', 'Poses')).toBeGreaterThan(180);
  await inspect(app, 'body-shape-sweep');

  await app.tab('Stop zones').click();
  await expect(app.page.getByText('This view stops no robot.')).toBeVisible();
  await expect.poll(() => countOf(app, 'Zones', 'Body')).toBeGreaterThan(500);
  expect(await countOf(app, 'Zones', 'Obstacle')).toBeLessThan(50);
  await app.page.getByRole('radio', { name: 'Sliders' }).click();
  await app.page.getByRole('slider', { name: 'Arm' }).press('End');
  await app.page.getByLabel('Stop zone', { exact: true }).fill('0.3');
  await app.page.keyboard.press('Enter');
  await expect.poll(() => countOf(app, 'Zones', 'Obstacle')).toBeGreaterThan(100);
  await inspect(app, 'stop-zones');
});

test("draws an imported xacro's meshes, with sliders for the joints that nothing reports", async ({ app }) => {
  test.skip(lacksData('Drawing a robot'));
  await app.drop(dataPath('bags/db3-laserscan/laserscan'));
  await app.tab('Data').click();
  await app.drawn();
  await app.willChoose(dataPath('robots/robotiq-2f85/robotiq_description/urdf/robotiq_2f_85_gripper.urdf.xacro'));
  await app.press('Import URDF');
  await expect(app.page.getByText('neither its description nor TF ties it to lidar_frame')).toBeVisible();
  await inspect(app, 'robot-untied');

  await app.drop(dataPath('bags/ros1-joint-states/calibration_poses.bag'));
  await app.press('Joints');
  // Its other five joints mimic this one.
  const slider = app.page.getByRole('dialog').getByRole('slider');
  await expect(slider).toHaveAccessibleName('robotiq_85_left_knuckle_joint');
  await slider.press('End');
  await expect(app.page.getByRole('dialog')).toContainText('46°');
  await inspect(app, 'robot-meshes');
  await app.page.keyboard.press('Escape');

  const args = ['batch:=francis', 'tool:=eoa_wrist_dw4_tool_sg4', `pkg_path:=${dataPath('robots/stretch4')}`];
  await app.page.getByText('A xacro with arguments').click();
  await app.page.getByLabel('Arguments, one on each line').fill(args.join('\n'));
  await app.willChoose(dataPath('robots/stretch4/SE4.xacro'));
  await app.press('Choose the xacro');
  await expect(app.page.getByRole('list', { name: 'Frame tree' })).toContainText('lidar_left_link');
  await inspect(app, 'xacro-arguments');
});
