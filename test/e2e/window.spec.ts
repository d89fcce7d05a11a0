import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, readJson, test, type App } from './app';
import { inspect } from './looks';

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .flatMap((entry) => (entry.isFile() ? entry.name : []))
    .sort();

async function expectCleanCancel(app: App, button: string) {
  await expect(app.button(button)).toBeEnabled();
  const stored = () => [filesIn(app.placedProject), readJson(app.placedProject, 'project.json')];
  const before = stored();
  // Cancels from within the page as soon as there is progress, so that a fast machine cannot finish first.
  const cancelled = app.page.waitForFunction(
    () => {
      const progress = document.querySelector('progress');
      if (progress?.value) progress.parentElement!.querySelector('button')!.click();
      return progress?.value;
    },
    undefined,
    { polling: 10 },
  );
  await app.press(button);
  await cancelled;
  await expect(app.button(button)).toBeEnabled();
  expect(stored()).toEqual(before);
  await expect(app.page.getByRole('alert')).toHaveCount(0);
}

test('plays the data, checks settings, and a cancelled capture or solve leaves nothing behind', async ({ app }) => {
  await app.press('Try the demo robot');
  await expect(app.region('Lidars')).toBeVisible();
  await app.page.keyboard.press('Control+2');
  await expect(app.page.getByRole('row', { name: /lidar_points_left/ })).toContainText(/(9\.9|10\.0) Hz/);
  await expect(app.page.getByRole('list', { name: 'Frame tree' })).toContainText('lidar_right_link');
  await app.drawn();
  await inspect(app, 'data');

  const time = app.page.getByRole('slider', { name: 'Time' });
  await time.press('ArrowRight');
  await expect(time).toHaveAttribute('aria-valuenow', '0.1');
  await app.press('Play');
  await expect(time).not.toHaveAttribute('aria-valuenow', '0.1');
  await app.press('Pause');

  await app.tab('Lidars').click();
  await expect(app.button('Continue')).toBeEnabled();
  await inspect(app, 'lidars-check');
  await app.press('Continue');
  await expectCleanCancel(app, 'Capture scans');

  await app.useFirst(0.3);
  await app.press('Capture scans');
  await app.page.getByText('Advanced settings').click();
  const range = app.page.getByLabel('Nearest range');
  await range.fill('-1');
  await range.blur();
  await expect(app.page.getByRole('alert')).toContainText('a number from 0 to 100');
  await range.fill('0,5');
  await range.blur();
  await expect
    .poll(() => readJson(app.placedProject, 'project.json').calibrations.align?.settings)
    .toEqual({ minRangeM: 0.5 });
  await inspect(app, 'settings');
  await expectCleanCancel(app, 'Solve now');
});

test('a bad file gets a clear message and makes no project', async ({ app }) => {
  const path = join(app.home, '<b>notes.mcap');
  writeFileSync(path, 'These are not the scans.');
  await app.drop(path);
  await expect(app.page.getByRole('alert')).toContainText(/<b>notes\.mcap.* not /);
  await expect(app.page.getByRole('alert')).not.toContainText(/Error|\bat \S+:\d/);
  await inspect(app, 'bad-file');
  await app.press('Dismiss');
  expect(existsSync(join(app.home, 'Boresight'))).toBe(false);

  await app.willChoose(app.home);
  await app.press('Open project');
  await expect(app.page.getByRole('alert')).toContainText(app.home);
});

test('the page has no Node, opens no window, and cannot name a path of its own', async ({ app }) => {
  const seen = await app.page.evaluate(async (folder) => {
    const { request, drop } = Reflect.get(window, 'boresight');
    return {
      node: ['require', 'process'].filter((name) => name in window),
      opened: window.open('about:blank'),
      answers: [
        await request('project.openRecent', { folder }),
        await request('source.choose', { folder: true, path: folder }),
        await request('constructor'),
        await drop([new File([], folder)]),
      ].map(({ status }) => status),
    };
  }, app.home);
  expect(seen).toEqual({ node: [], opened: null, answers: ['failed', 'failed', 'failed', 'failed'] });
});
