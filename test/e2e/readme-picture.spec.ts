import { resolve } from 'node:path';
import { expect, test } from './app';
import { photograph, switchTheme } from './looks';

// Left out of ordinary runs by playwright.config.ts. See docs/window.md.
test("takes the README's picture of the lidar Review", async ({ app }) => {
  await switchTheme(app);
  await app.press('Try the demo robot');
  await app.press('Calibrate lidars');
  await app.capture();
  await app.solve();
  await expect(app.verdict).toHaveText('Good');
  await expect(app.page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await app.drawn();
  // The robot is drawn once the capture has been read.
  await app.page.waitForTimeout(3000);
  await photograph(app, resolve(import.meta.dirname, '../../docs/images/workstation.png'));
});
