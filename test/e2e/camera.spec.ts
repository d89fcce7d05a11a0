import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath, lacksData } from '../support/data';
import { expect, test } from './app';
import { inspect } from './looks';

test.skip(lacksData('The Cameras and Hand-eye tabs'));

test('from a printed board and photographs to lenses, and from poses to a mount', async ({ app }) => {
  const { page } = app;
  await app.willChoose(join(app.home, 'rig'));
  await app.press('New project');
  await app.tab('Cameras').click();
  await app.willChoose(join(app.home, 'board.pdf'));
  await app.press('Save as PDF');
  await expect(page.getByText('Print board.pdf on A4 at 100 %')).toBeVisible();
  expect(readFileSync(join(app.home, 'board.pdf'), 'latin1')).toMatch(/^%PDF/);
  await inspect(app, 'camera-empty');

  const photos = dataPath('kinematic/opencv-chessboard');
  await app.willChoose(...readdirSync(photos).flatMap((name) => (name.endsWith('.jpg') ? join(photos, name) : [])));
  await app.press('Open photos');
  await expect(page.getByRole('img', { name: 'right01.jpg, 54 corners found' })).toBeVisible();
  await inspect(app, 'camera-check');
  await app.press('Continue');
  await app.press('Capture images');
  await app.solve();
  await expect(app.verdict).toHaveText('Good');
  await expect(page.getByRole('table', { name: 'Lens of left' })).toContainText(/fx\s*53[34]\./);
  await app.press('Next image');
  await expect(page.getByRole('img', { name: 'left02.jpg, 54 corners found' })).toBeVisible();
  await inspect(app, 'camera-review');
  await app.accept();

  await app.tab('Hand-eye').click();
  await app.willChoose(dataPath('kinematic/jhu-hand-eye/TransformPairsInput.yml'));
  await app.press('Open pose files');
  await page.getByText('Fixed in the room').click();
  await expect(page.getByText('The hand holds the target.')).toBeVisible();
  await app.drawn();
  await inspect(app, 'hand-eye-check');
  await app.press('Continue');
  await app.press('Capture poses');
  await app.solve();
  await expect(app.region('New result')).toContainText('target in hand');
  await expect(app.region('New result')).toContainText('Pair 36');
  await inspect(app, 'hand-eye-review');
  await app.accept();

  await app.tab('Export').click();
  await expect(page.getByText('cameras/right.yaml').first()).toBeAttached();
});
