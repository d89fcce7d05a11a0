import { _electron, test as base, expect, type ElectronApplication, type Page } from '@playwright/test';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { watchStalls } from './stalls';

const ROOT = resolve(import.meta.dirname, '../..');
const lacksSandbox = process.getuid?.() === 0 || process.env.BORESIGHT_NO_SANDBOX === '1';

/** The built app in real Electron, with a home of its own, and the things a user does in it. */
export class App {
  electron!: ElectronApplication;
  page!: Page;
  readonly home = mkdtempSync(join(tmpdir(), 'boresight-e2e-'));
  /** Uncaught errors and broken security policies. No test may cause one. */
  readonly pageErrors: string[] = [];
  #longestStall?: () => Promise<string>;

  /** `installed` is the executable of a packaged app, to run in place of the build. */
  constructor(readonly installed?: string) {}

  async start(...paths: string[]) {
    const webGl = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-gpu-compositing'];
    this.electron = await _electron.launch({
      executablePath: this.installed ?? process.env.ELECTRON_EXEC_PATH,
      args: [
        ...(this.installed ? [] : [ROOT]),
        ...paths,
        `--user-data-dir=${join(this.home, 'settings')}`,
        ...webGl,
        ...(lacksSandbox ? ['--no-sandbox'] : []),
      ],
    });
    this.page = await this.electron.firstWindow();
    this.page.setDefaultTimeout(90_000);
    this.page.on('pageerror', (error) => this.pageErrors.push(error.message));
    this.page.on('console', (line) => line.type() === 'error' && this.pageErrors.push(line.text()));
    await this.electron.evaluate(({ app, BrowserWindow }, home) => {
      app.setPath('documents', home);
      BrowserWindow.getAllWindows()[0].setContentSize(1366, 768);
    }, this.home);
    await expect(this.button(paths.length > 0 ? 'Close project' : 'New project')).toBeVisible();
    if (process.env.BORESIGHT_STALLS) this.#longestStall = await watchStalls(this.electron);
  }

  async close() {
    if (this.#longestStall) console.log(await this.#longestStall());
    await this.electron.close();
  }

  async restart(...paths: string[]) {
    await this.close();
    await this.start(...paths);
  }

  /** What the user will answer in the native dialogs. Questions are answered with yes. */
  async willChoose(...paths: string[]) {
    await this.electron.evaluate(({ dialog }, filePaths) => {
      Object.assign(dialog, {
        showOpenDialog: async () => ({ canceled: filePaths.length === 0, filePaths }),
        showSaveDialog: async () => ({ canceled: filePaths.length === 0, filePath: filePaths[0] }),
        showMessageBox: async () => ({ response: 1 }),
      });
    }, paths);
  }

  /** Drags files in from outside, as a file manager does. */
  async drop(...files: string[]) {
    const session = await this.page.context().newCDPSession(this.page);
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', {
        type,
        x: 600,
        y: 400,
        data: { items: [], files, dragOperationsMask: 1 },
      });
    }
    await session.detach();
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name: typeof name === 'string' ? new RegExp(`^${name}`) : name });
  }

  /** A check that starts by itself can block a button between Playwright's look at it and the click, which is then lost. */
  async press(name: string | RegExp) {
    const lost = await this.page.evaluateHandle(() => {
      const last = { blocked: false };
      const note = ({ target }: Event) => (last.blocked = !!(target as Element).closest('[aria-disabled=true]'));
      window.addEventListener('click', note, { capture: true, once: true });
      return last;
    });
    await this.button(name).click();
    if (await lost.evaluate(({ blocked }) => blocked)) await this.press(name);
  }

  region(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }

  tab(name: string) {
    return this.page.getByRole('navigation').getByRole('button', { name });
  }

  step(name: string) {
    return this.page.getByRole('list', { name: 'Steps' }).getByRole('button', { name });
  }

  get verdict() {
    return this.page.getByTestId('verdict');
  }

  /** Waits until the 3D view has points. */
  async drawn() {
    await expect(this.page.getByRole('img', { name: /^[1-9]\d* points/ })).toBeVisible();
  }

  /** Ends the part to use early, which keeps captures small. */
  async useFirst(seconds: number) {
    const end = this.page.getByRole('slider', { name: 'End of the part' });
    const start = await this.page.getByRole('slider', { name: 'Start of the part' }).boundingBox();
    const from = (await end.boundingBox())!;
    const share = seconds / Number(await end.getAttribute('aria-valuemax'));
    await end.hover();
    await this.page.mouse.down();
    // The slider takes the first move as where the thumb was gripped.
    await this.page.mouse.move(from.x + from.width / 2 - 1, from.y + from.height / 2);
    await this.page.mouse.move(start!.x + from.width / 2 + share * (from.x - start!.x), from.y + from.height / 2);
    await this.page.mouse.up();
  }

  /** From Check to Solve. */
  async capture() {
    await this.press('Continue');
    await this.press('Capture scans');
    await expect(this.button('Solve now')).toBeVisible();
  }

  async solve() {
    await this.press('Solve now');
    await expect(this.region('New result')).toBeVisible();
  }

  async accept() {
    await this.press('Accept');
    await expect(this.region('Accepted result')).toBeVisible();
  }

  /** The one project that the app has placed by itself. */
  get placedProject() {
    const [name] = readdirSync(join(this.home, 'Boresight'));
    return join(this.home, 'Boresight', name);
  }
}

export const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

export function newestResult(project: string) {
  const names = readdirSync(join(project, 'results')).filter((name) => /^\d+-[a-z]+\.json$/.test(name));
  return readJson(project, 'results', names.sort().at(-1)!);
}

export const test = base.extend<{ app: App; installed?: string }>({
  installed: [undefined, { option: true }],
  app: async ({ installed }, use, { outputDir }) => {
    const app = new App(installed);
    await app.start();
    await use(app);
    if (base.info().status !== 'passed') await app.page.screenshot({ path: join(outputDir, 'failed.png') });
    await app.close();
    rmSync(app.home, { recursive: true, force: true });
    expect(app.pageErrors).toEqual([]);
  },
});

export { expect };
