// `npm test`: sets up a fresh clone, builds, and runs every suite.
// `--unit` or `--e2e` runs only that kind on the existing build, and passes further arguments on to its runner.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { electronEnvironment, pythonWithYaml, rosSetup } from '../test/tools/environment.js';
import { build, install, needsShell, root } from './setup.js';

/** True if the runner succeeded. With `held`, it runs unseen and what it prints is added to that list. */
async function runRunner(command, words, env, held) {
  const stdio = held ? ['ignore', 'pipe', 'pipe'] : 'inherit';
  const child = spawn(command, words, { cwd: root, env, stdio, shell: needsShell(command) });
  if (held) for (const stream of [child.stdout, child.stderr]) stream.on('data', (bytes) => held.push(bytes));
  return (await once(child, 'close'))[0] === 0;
}

/** A runner that fails without a failed test, by crashing or on a file that does not load, counts as one failure. */
function totals(succeeded, reportPath, count) {
  const report = existsSync(reportPath) ? JSON.parse(readFileSync(reportPath, 'utf8')) : undefined;
  const { passed = 0, failed = 0, skipped = 0 } = report ? count(report) : {};
  return { passed, failed: succeeded ? failed : Math.max(failed, 1), skipped };
}

async function unit(args, env, report, held) {
  const flags = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  return totals(await runRunner('npx', ['vitest', 'run', ...flags, ...args], env, held), report, (json) => ({
    passed: json.numPassedTests,
    failed: json.numFailedTests,
    skipped: json.numPendingTests,
  }));
}

async function e2e(args, env, report, held) {
  const electron = electronEnvironment();
  const [command, ...words] = [...electron.prefix, 'npx', 'playwright', 'test', '--reporter=list,json', ...args];
  const succeeded = await runRunner(
    command,
    words,
    { ...env, ...electron.env, PLAYWRIGHT_JSON_OUTPUT_NAME: report },
    held,
  );
  return totals(succeeded, report, ({ stats }) => ({
    passed: stats.expected,
    failed: stats.unexpected + stats.flaky,
    skipped: stats.skipped,
  }));
}

const suites = { '--unit': ['Vitest', unit], '--e2e': ['Playwright', e2e] };
const [only, ...args] = process.argv.slice(2);
if (!suites[only]) {
  install();
  build();
}

const env = { ...process.env, BORESIGHT_PYTHON: pythonWithYaml(), BORESIGHT_ROS_SETUP: rosSetup() ?? '' };
const reports = mkdtempSync(join(tmpdir(), 'boresight-reports-'));
// Each runner spends much of its time waiting for ROS or the window, so they run side by side and print in turn.
const held = [];
const results = await Promise.all(
  (suites[only] ? [suites[only]] : Object.values(suites)).map(async ([name, runSuite], index) => ({
    name,
    ...(await runSuite(args, env, join(reports, `${name}.json`), index > 0 ? held : undefined)),
  })),
);
process.stdout.write(Buffer.concat(held));
rmSync(reports, { recursive: true });

const sum = (key) => results.reduce((total, result) => total + result[key], 0);
console.log();
for (const { name, passed, failed, skipped } of results) {
  console.log(`${name}: passed ${passed}, failed ${failed}, skipped ${skipped}`);
}
console.log(`${sum('passed')} passed, ${sum('failed')} failed`);
process.exitCode = sum('failed') > 0 ? 1 : 0;
