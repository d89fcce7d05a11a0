// `npm run fuzz -- [--seconds 30] [--seed N] [target…]`. Inputs that show a fault are kept in build/fuzz/.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { bundled } from '../support/bundled.js';

const HANG_MS = 90_000;

/** Stops each target after `cases`, or after `seconds` on the processor. Gives the counts and faults by target. */
export async function fuzz({ seed, cases = 1e9, seconds = 1e9, only = [] }) {
  const script = await bundled(join(import.meta.dirname, 'cases.ts'));
  const folder = mkdtempSync(join(tmpdir(), 'boresight-fuzz-'));
  const data = resolve(process.env.BORESIGHT_DATA ?? '../shared/data');
  const job = JSON.stringify({ folder, data, seed, cases, seconds, only });
  const child = spawn(process.execPath, ['--max-old-space-size=1000', script, job], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const watchdog = setTimeout(() => child.kill('SIGKILL'), HANG_MS);
  const targets = {};
  let last;
  for await (const line of createInterface(child.stdout)) {
    watchdog.refresh();
    // The decompressors print their complaints.
    if (!line.startsWith('{')) continue;
    last = JSON.parse(line);
    const target = (targets[last.name] ??= { read: 0, refused: 0, faults: [] });
    if (!last.path) target[last.refused ? 'refused' : 'read']++;
    if (last.fault) target.faults.push(`${last.kept}: ${last.fault}`);
  }
  clearTimeout(watchdog);
  const [status] = await closed;
  if (status !== 0)
    throw new Error(last?.path ? `${last.name} hung or died on ${last.path}` : 'The fuzzer could not run.');
  rmSync(folder, { recursive: true });
  return targets;
}

if (process.argv[1] === import.meta.filename) {
  const options = {
    seconds: { type: 'string', default: '30' },
    seed: { type: 'string', default: String(Date.now() % 1e6) },
  };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  console.log(`Seed ${values.seed}, ${values.seconds} s for each target`);
  const targets = await fuzz({ seed: Number(values.seed), seconds: Number(values.seconds), only: positionals });
  for (const [name, { read, refused, faults }] of Object.entries(targets)) {
    console.log(
      [`${name}: ${read} read, ${refused} refused, ${faults.length} faults`, ...faults.slice(0, 10)].join('\n  '),
    );
    if (faults.length > 0) process.exitCode = 1;
  }
}
