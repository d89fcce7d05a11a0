import { statSync } from 'node:fs';
import { join } from 'node:path';
import { killOutright } from '../support/ros';
import { expectTransform } from '../support/tf';
import { expect, newestResult, type App } from './app';
import { connect, rosChildOf, test } from './live';
import { inspect } from './looks';

const LATE_LISTENER = `
  from tf2_msgs.msg import TFMessage
  is_ours = lambda message: any(each.child_frame_id == 'floor_plane' for each in message.transforms)
  say(receive(TFMessage, '/tf_static', LATCHED, is_ours).transforms)`;

const liftOf = async ({ page }: App) =>
  parseFloat(await page.getByRole('row', { name: /^lift/i }).getByRole('cell').first().innerText());

test('connects to a Stretch, homes it, calibrates, and broadcasts to a node that joins late', async ({
  app,
  world,
}) => {
  test.slow();
  const project = join(app.home, 'rehearsal.boresight');
  const robot = app.region('Stretch 4');
  const simulator = await world.simulate('--speed', '8', '--columns', '225', '--json');

  await test.step('connect and home', async () => {
    await app.willChoose(project);
    await app.press('New project');
    await connect(app, world);
    await expect(robot).toContainText('The robot is not homed.');
    await app.drawn();
    await inspect(app, 'robot');
    await app.press('Home');
    await expect(app.page.getByRole('banner')).toContainText(/(?<!not )homed · 8\d %/);
  });

  await test.step('jog, and runstop by its shortcut', async () => {
    await app.press('Jog');
    await expect(robot).toContainText('Hold a key to move');
    await inspect(app, 'robot-jogging');
    const before = await liftOf(app);
    await app.page.keyboard.down('q');
    await expect.poll(() => liftOf(app)).toBeGreaterThan(before + 10);
    await app.page.keyboard.press('Control+Space');
    await app.page.keyboard.up('q');
    await expect(robot).toContainText('Jogging stopped. The runstop was engaged.');
    await app.press('Release the runstop');
    await expect(robot).toContainText('Released');
    await expect(app.button('Jog')).toBeVisible();
  });

  await test.step('end motion with the window, and with the ROS child, which comes back', async () => {
    await app.press('Jog');
    await expect(robot).toContainText('Hold a key to move');
    await app.electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0]
        .once('close', (event) => event.preventDefault())
        .close(),
    );
    await expect(robot).toContainText('Jogging stopped. The window closed.');
    await app.press('Jog');
    await expect(robot).toContainText('Hold a key to move');
    killOutright(await rosChildOf(app));
    await expect(robot).toContainText('Jogging stopped. The link to ROS 2 was lost.');
    await expect(app.page.getByTestId('link')).toHaveText('Live');
  });

  await test.step('record', async () => {
    const path = join(app.home, 'live.mcap');
    await app.tab('Data').click();
    await app.willChoose(path);
    await app.press(/^Record \d topics/);
    await expect(app.button('Stop recording')).toContainText(/[1-9]\d* MB/);
    await inspect(app, 'data-live');
    await app.press('Stop recording');
    await expect(app.page.getByText(/^Saved [\d,]+ messages/)).toBeVisible();
    expect(statSync(path).size).toBeGreaterThan(100_000);
  });

  for (const tab of ['Lidars', 'Floor']) {
    await test.step(`calibrate: ${tab}`, async () => {
      await app.tab(tab).click();
      await expect(app.button('Runstop')).toBeVisible();
      await app.capture();
      await app.solve();
      await expect(app.verdict).toHaveText(/Good|Weak/);
      await app.accept();
      expect(newestResult(project).simulated).toBe(true);
    });
  }

  await test.step('check that it is still calibrated', async () => {
    await app.tab('Overview').click();
    await app.press('Check now');
    await expect(app.region('Is it still calibrated?')).toContainText('Still calibrated');
    await inspect(app, 'overview-live');
  });

  await app.tab('Robot').click();
  await app.press(/^Broadcast/);
  await expect(app.region('Broadcast')).toContainText('lidar_right_link already has the parent');
  await inspect(app, 'robot-broadcast');
  const heard = await world.peer(LATE_LISTENER).next();

  const { truth } = JSON.parse((await simulator.stop()).stdout);
  const { matrix } = truth.find(({ child }) => child === 'lidar_right_link');
  const { header, transform } = heard.find(({ child_frame_id }) => child_frame_id === 'lidar_right_link_calibrated');
  expect(header.frame_id).toBe('lidar_left_link');
  expectTransform(transform, matrix, 0.003);
  await expect(app.page.getByTestId('link')).toHaveText('No data');
});

test('a check that fails at once on an empty domain leaves the window free', async ({ app, world }) => {
  await app.willChoose(join(app.home, 'alone'));
  await app.press('New project');
  await connect(app, world);
  await app.tab('Radar').click();
  await expect(app.page.getByText(/No other node is on domain/)).toBeVisible();
  await expect(app.page.getByRole('progressbar')).toHaveCount(0, { timeout: 15_000 });
});
