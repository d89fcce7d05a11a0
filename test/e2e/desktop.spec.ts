import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { boresight } from '../support/cli';
import { expect, test, type App } from './app';

const choose = ({ electron }: App, ...labels: string[]) =>
  electron.evaluate(({ Menu }, [title, label]) => {
    const { submenu } = Menu.getApplicationMenu()!.items.find((item) => item.label.includes(title))!;
    const item = submenu!.items.find((each) => each.label.startsWith(label))!;
    (item.submenu?.items[0] ?? item).click();
  }, labels);

const boundsOf = ({ electron }: App) =>
  electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());

test('has menus, keeps a log, outlives its page, and opens again where it was', async ({ app }) => {
  const project = join(app.home, 'Büro 2.boresight');

  await test.step('menus', async () => {
    await app.willChoose(project);
    await choose(app, 'File', 'New Project');
    await expect(app.button('Close project')).toBeVisible();
    expect((await boresight('project', 'undo', project, 'align')).stderr).toContain('open in another');
    await app.press('Close project');
    await expect(app.button('Büro 2')).toBeVisible();
    await choose(app, 'File', 'Open Recent');
    await expect(app.button('Close project')).toBeVisible();
    await app.willChoose(join(homedir(), 'no such recording.mcap'));
    await choose(app, 'File', 'Open Recording');
    await expect(app.page.getByRole('alert')).toContainText('no such file');
  });

  await test.step('the page has a scheme that serves only its own files', async () => {
    const urls = ['boresight://app/..%2fmain/index.js', 'boresight://app/index.html'];
    const loaded = await app.electron.evaluate(
      ({ net }, each) =>
        Promise.all(
          each.map((url) =>
            net.fetch(url).then(
              ({ ok }) => ok,
              () => false,
            ),
          ),
        ),
      urls,
    );
    expect(loaded).toEqual([false, true]);
    expect(app.page.url()).toBe(urls[1]);
  });

  await test.step('a page that dies comes back with its project', async () => {
    const shown = await app.electron.evaluate(async ({ BrowserWindow }) => {
      const [window] = BrowserWindow.getAllWindows();
      process.kill(window.webContents.getOSProcessId(), 'SIGKILL');
      await new Promise((resolve) => window.webContents.once('did-finish-load', resolve));
      for (;;) {
        const text = await window.webContents.executeJavaScript('document.querySelector("header")?.innerText');
        if (text) return text;
      }
    });
    expect(shown).toContain('Büro 2');
  });

  const bounds = { x: 120, y: 80, width: 1366, height: 768 };
  await app.electron.evaluate(({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to), bounds);
  await expect.poll(() => boundsOf(app)).toEqual(bounds);
  await app.restart(pathToFileURL(project).href);
  expect(await boundsOf(app)).toMatchObject({ x: 120, y: 80 });

  const log = join(app.home, 'report.log');
  await app.willChoose(log);
  await choose(app, 'Help', 'Save Log');
  await expect(() => {
    expect(readFileSync(log, 'utf8')).toMatch(
      /^Boresight \d[^]*~.no such recording.mcap: no such file[^]*The page ended: killed/,
    );
  }).toPass();
});
