import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from './app';
import { connect, test } from './live';
import { inspect } from './looks';

test('a live session takes orders from the window and from a service, and its pairs solve again from a file', async ({
  app,
  world,
}) => {
  test.setTimeout(600_000);
  const { page } = app;
  const client = world.peer(`${readFileSync('test/ros/radar_client.py', 'utf8')}
adder = node.create_client(Empty, 'add_lidar_radar_pair')
spin_until(adder.service_is_ready)
for place in PLACES[:3]: add_pair(place)
world['place'] = PLACES[3]
say('waiting')
spin()`);
  await app.willChoose(join(app.home, 'car'));
  await app.press('New project');
  await connect(app, world);
  await app.tab('Radar').click();
  await app.press('Continue');
  await page.getByLabel('Hands-free').uncheck();
  await app.press('Start collecting');
  expect([await client.next(), await client.next()]).toEqual(['sensing', 'waiting']);
  await app.press('Add pair');
  const pairs = page.getByRole('list', { name: 'Pairs' }).getByRole('listitem');
  await expect(pairs).toHaveCount(4, { timeout: 60_000 });
  await inspect(app, 'radar-live');

  await app.press('Finish and solve');
  await expect(app.verdict).toHaveText('Weak');
  await app.willChoose(join(app.home, 'pairs.txt'));
  await app.press('Save pairs');
  await expect(page.getByText('Written')).toBeVisible();
  await app.step('Capture').click();
  await app.press('Solve from a pair file');
  await expect(page.getByText(/^000\d-radar$/).first()).toBeVisible();
  await expect(pairs).toHaveCount(4);
  await inspect(app, 'radar-file');
});
