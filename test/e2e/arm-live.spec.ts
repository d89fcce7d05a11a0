import { expect } from './app';
import { connect, test } from './live';
import { inspect } from './looks';

test('takes samples of a live arm whenever it is still, and sends it to suggested poses', async ({ app, world }) => {
  await world.command(['simulate', '--robot', 'arm', '--speed', '30'], /simulated arm/);
  await app.willChoose(`${app.home}/arm`);
  await app.press('New project');
  await connect(app, world);
  await app.tab('Arm').click();
  await expect(app.page.getByRole('table', { name: 'Plan' })).toContainText('elbow_joint');
  await app.press('Continue');

  const samples = app.region('Take the samples').getByRole('definition').first();
  await app.page.getByLabel('Take one whenever the robot is still').check();
  await expect(samples).toHaveText('1');
  await app.page.getByLabel('Poses to visit').selectOption('5');
  await app.press('Visit suggested poses');
  await expect(samples).toHaveText('6');
  await inspect(app, 'arm-live');
  await app.press('Continue');
  await expect(app.region('Solve')).toContainText('6 samples');
});
