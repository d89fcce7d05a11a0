import { readFileSync } from 'node:fs';
import { lacksRos, RosWorld } from '../support/ros';
import { expect, test as base, type App } from './app';

export const test = base.extend<{ world: RosWorld }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  world: async ({}, use) => {
    base.skip(lacksRos('The live window'));
    const world = new RosWorld();
    await use(world);
    await world.close();
  },
});

/** Joins the world's domain from an open project, and stays on the Robot tab. */
export async function connect(app: App, { target }: RosWorld) {
  await app.tab('Robot').click();
  await app.willChoose(target.setup);
  await app.press(/^(Choose a setup file|Other)…/);
  await expect(app.page.getByLabel('ROS 2 install')).toHaveValue(target.setup);
  await app.page.getByLabel('Domain id').fill(String(target.domainId));
  await app.press(/^Connect$/);
  await expect(app.page.getByTestId('link')).toHaveText('Live');
}

export async function rosChildOf({ electron }: App) {
  const main = await electron.evaluate(() => process.pid);
  const children = readFileSync(`/proc/${main}/task/${main}/children`, 'utf8').trim().split(' ').map(Number);
  return children.find((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('ros-child'))!;
}
