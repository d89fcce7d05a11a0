// `npm test`: sets up a fresh clone, builds, and runs every suite. Each leaves cores idle, so they run side by side.
// `--unit` or `--e2e` runs only that kind on the existing build, and passes further arguments on to its runner.
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { electronEnvironment, pythonWithYaml, rosSetup } from '../test/tools/environment.js';
import { build, install, start } from './setup.js';

/** A runner that fails without a failed test, by crashing or on a file that does not load, counts as one failure. */
function totals(succeeded, reportPath, count) {
  const report = existsSync(reportPath) ? JSON.parse(readFileSync(reportPath, 'utf8')) : undefined;
  const { passed = 0, failed = 0, skipped = 0 } = report ? count(report) : {};
  return { passed, failed: succeeded ? failed : Math.max(failed, 1), skipped };
}

async function unit(args, { env, stdio }, report) {
  const flags = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  return totals(await start('npx', ['vitest', 'run', ...flags, ...args], { env, stdio }), report, (json) => ({
    passed: json.numPassedTests,
    failed: json.numFailedTests,
    skipped: json.numPendingTests,
  }));
}

async function e2e(args, { env, stdio }, report) {
  const electron = electronEnvironment();
  const [command, ...words] = [...electron.prefix, 'npx', 'playwright', 'test', '--reporter=list,json', ...args];
  const own = { ...env, ...electron.env, PLAYWRIGHT_JSON_OUTPUT_NAME: report };
  return totals(await start(command, words, { env: own, stdio }), report, ({ stats }) => ({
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
// The first suite prints as it goes, and the other's output follows it.
const held = join(reports, 'output.txt');
const toHeld = openSync(held, 'w');
const results = await Promise.all(
  (suites[only] ? [suites[only]] : Object.values(suites)).map(async ([name, runSuite], index) => {
    const stdio = index === 0 ? 'inherit' : ['ignore', toHeld, toHeld];
    return { name, ...(await runSuite(args, { env, stdio }, join(reports, `${name}.json`))) };
  }),
);
closeSync(toHeld);
process.stdout.write(readFileSync(held));
rmSync(reports, { recursive: true });

const sum = (key) => results.reduce((total, result) => total + result[key], 0);
console.log();
for (const { name, passed, failed, skipped } of results) {
  console.log(`${name}: passed ${passed}, failed ${failed}, skipped ${skipped}`);
}
console.log(`${sum('passed')} passed, ${sum('failed')} failed`);
process.exitCode = sum('failed') > 0 ? 1 : 0;
