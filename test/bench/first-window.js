// From starting the process until the start screen has been painted. Playwright only looks on afterwards.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { electronEnvironment } from '../tools/environment.js';

const RUNS = 5;

async function measure() {
  const settings = mkdtempSync(join(tmpdir(), 'boresight-bench-'));
  for (let run = 0; run < RUNS; run++) {
    const flags = [`--user-data-dir=${settings}`, ...(process.env.BORESIGHT_NO_SANDBOX ? ['--no-sandbox'] : [])];
    const startMs = Date.now();
    const app = await _electron.launch({ executablePath: process.env.ELECTRON_EXEC_PATH, args: ['.', ...flags] });
    const page = await app.firstWindow();
    await page.getByRole('button', { name: 'New project' }).waitFor();
    const painted = await page.waitForFunction(() => {
      const [paint] = performance.getEntriesByName('first-contentful-paint');
      return paint && performance.timeOrigin + paint.startTime;
    });
    const seconds = ((await painted.jsonValue()) - startMs) / 1000;
    const metrics = await app.evaluate(({ app }) => app.getAppMetrics());
    const cpuS = metrics.reduce((sum, { cpu }) => sum + cpu.cumulativeCPUUsage, 0);
    const times = `${seconds.toFixed(2)} s; ${cpuS.toFixed(2)} s on the processor, all processes together`;
    console.log(`${run === 0 ? 'first start' : 'later start'}: ${times}`);
    await app.close();
  }
  rmSync(settings, { recursive: true });
}

/** Runs this file again, with a display. */
export function run() {
  const { env, prefix } = electronEnvironment();
  const [command, ...words] = [...prefix, process.execPath, import.meta.filename];
  execFileSync(command, words, { env: { ...process.env, ...env }, stdio: 'inherit' });
}

if (process.argv[1] === import.meta.filename) await measure();
