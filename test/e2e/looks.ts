import AxeBuilder from '@axe-core/playwright';
import { join } from 'node:path';
import { expect, type App } from './app';

/** Set to a folder to get a picture of every screen in both themes. */
const SCREENS = process.env.BORESIGHT_SCREENS;
/** Longer than the 3D view waits before it draws all its points again. */
const SETTLE_MS = 700;

export async function photograph({ page }: App, path: string) {
  await page.evaluate(() => (document.activeElement as HTMLElement).blur());
  await page.mouse.move(700, 20);
  await page.waitForTimeout(SETTLE_MS);
  await page.screenshot({ path });
}

export const switchTheme = (app: App) => app.press(/^(Light|Dark) theme/);

async function expectAccessible({ page }: App, name: string) {
  // Electron cannot open the blank page that axe otherwise finishes in.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect
    .soft(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      name,
    )
    .toEqual([]);
}

/** Has axe go over the screen. When pictures are wanted, does so in both themes. */
export async function inspect(app: App, name: string) {
  if (!SCREENS) return expectAccessible(app, name);
  for (let turn = 0; turn < 2; turn++) {
    const theme = await app.page.evaluate(() => document.documentElement.dataset.theme);
    await photograph(app, join(SCREENS, `${name}-${theme}.png`));
    await expectAccessible(app, `${name}, ${theme}`);
    await switchTheme(app);
  }
}
