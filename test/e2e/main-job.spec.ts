import { strFromU8, unzipSync } from 'fflate';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRows } from '../../src/shared/pose';
import { loadWithPyYaml } from '../support/pyyaml';
import { expect, newestResult, test, type App } from './app';
import { inspect } from './looks';
import { expectStretchFiles } from './stretch-files';

const ROBOT = 'stretch-se4-4010';
const DUAL = 'calibration_dual_lidar/dual_lidar_calibration.yaml';
const JOINTS = 'stretch_calibration_values.yaml';
const OLD_JOINTS = `version: '2.0'
joint_calibration:
  base_ref:
    data: {xyz: 0.0 0.0 0.02, rpy: 0.0 0.0 0.0, parent: base_footprint, child: base_link}
  wrist_joint:
    data: {xyz: 0.1 0.0 0.0, parent: arm_link, child: wrist_link}
`;

/** A capture is a plain MCAP, so one of the demo robot serves as the recording that a user brings. */
async function recordDemoRobot(app: App) {
  await app.press('Try the demo robot');
  await app.press('Calibrate lidars');
  await app.useFirst(1);
  await app.capture();
  await app.press('Close project');
  const captures = join(app.placedProject, 'captures');
  return join(captures, readdirSync(captures)[0]);
}

test('calibrates lidars and floor, keeps the results over a restart, and exports what the robot reads', async ({
  app,
}) => {
  const project = join(app.home, `${ROBOT}.boresight`);
  const recording = await recordDemoRobot(app);

  await test.step('make a project and open the recording', async () => {
    await app.willChoose(join(app.home, ROBOT));
    await app.press('New project');
    await expect(app.tab('Lidars').getByRole('img')).toHaveAccessibleName('Not calibrated');
    await inspect(app, 'overview-empty');
    await app.willChoose(recording);
    await app.press('Open files');
    await app.press('Calibrate lidars');
  });

  const lidars = await test.step('calibrate the lidars', async () => {
    await expect(app.step('Review')).toHaveAttribute('aria-description', 'Solve first.');
    await app.press('Continue');
    await inspect(app, 'lidars-capture');
    await app.press('Capture scans');
    await app.solve();
    await expect(app.verdict).toHaveText('Good');
    await app.drawn();
    await inspect(app, 'lidars-review');
    await app.accept();
    return newestResult(project).transforms[0];
  });

  await test.step('copy the pose', async () => {
    await app.press('Copy the pose');
    await app.page.getByRole('menuitem', { name: 'URDF origin' }).click();
    const copiedX = async () =>
      Number(/<origin xyz="(\S+)/.exec(await app.electron.evaluate(({ clipboard }) => clipboard.readText()))?.[1]);
    await expect.poll(copiedX).toBeCloseTo(lidars.xyz[0], 8);
  });

  const floor = await test.step('calibrate the floor', async () => {
    await app.press('Calibrate floor');
    await app.capture();
    await app.solve();
    await expect(app.verdict).toHaveText('Good');
    await app.drawn();
    await inspect(app, 'floor-review');
    await app.accept();
    return newestResult(project).transforms[0];
  });

  await test.step('find the results after a restart', async () => {
    await app.restart();
    await expect(app.button(ROBOT)).toBeVisible();
    await inspect(app, 'start');
    await app.press(ROBOT);
    await expect(app.region('Lidars')).toContainText(`${(lidars.xyz[1] * 1000).toFixed(1)} mm`);
    await expect(app.region('Floor')).toContainText(`${(floor.xyz[2] * 1000).toFixed(1)} mm`);
    await app.drawn();
    await inspect(app, 'overview');
    await app.tab('Lidars').click();
    await expect(app.region('Accepted result')).toBeVisible();
    await app.drawn();
  });

  await test.step('a new alignment makes the floor stale, and undo clears that', async () => {
    await app.step('Solve').click();
    await app.solve();
    await app.accept();
    await expect(app.tab('Floor').getByRole('img')).toHaveAccessibleName('Stale');
    await app.tab('Export').click();
    await expect(app.button('Save bundle')).toHaveAttribute('aria-description', /stale/);
    await app.tab('Overview').click();
    await expect(app.region('Floor')).toContainText('no longer the accepted one');
    await inspect(app, 'overview-stale');
    await app.region('Lidars').getByRole('button', { name: 'Undo accept' }).click();
    await expect(app.tab('Floor').getByRole('img')).toHaveAccessibleName('Good');
  });

  const poses = [fromRows(lidars.matrix), fromRows(floor.matrix)] as const;
  await test.step('export a bundle', async () => {
    await app.tab('Export').click();
    await app.willChoose(join(app.home, 'bundle.zip'));
    await app.press('Save bundle');
    await expect(app.page.getByRole('status').filter({ hasText: 'bundle.zip' })).toBeVisible();
    await inspect(app, 'export');
    const files = Object.entries(unzipSync(readFileSync(join(app.home, 'bundle.zip'))));
    const [dual, joints] = [DUAL, JOINTS].map((name) => strFromU8(files.find(([path]) => path.endsWith(name))![1]));
    expectStretchFiles({ dual, joints }, ROBOT, ...poses);
  });

  await test.step("compare with the robot's files, then replace them", async () => {
    const fleet = join(app.home, 'stretch_user', ROBOT);
    mkdirSync(fleet, { recursive: true });
    writeFileSync(join(fleet, JOINTS), OLD_JOINTS);
    await app.willChoose(join(fleet, JOINTS));
    await app.press("Import robot's files");
    await expect(app.region('base_ref')).toContainText(`${((floor.xyz[2] - 0.02) * 1000).toFixed(1)} mm and`);
    await inspect(app, 'export-compare');

    await app.willChoose(fleet);
    await app.press('To fleet folder');
    await expect(app.page.getByText('The old file is kept as')).toBeVisible();
    const [dual, joints] = [DUAL, JOINTS].map((name) => readFileSync(join(fleet, name), 'utf8'));
    expectStretchFiles({ dual, joints }, ROBOT, ...poses);
    expect(loadWithPyYaml(joints).joint_calibration.wrist_joint.data.xyz).toBe('0.1 0.0 0.0');
  });
});
