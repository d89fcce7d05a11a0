import { execFile } from 'node:child_process';
import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { temporaryFolders } from '../support/folders';

const newFolder = temporaryFolders('plain-');
// A user's shell has none of the variables of the npm that runs these tests, but keeps its own settings.
const OF_THIS_RUN = /^(npm_(?!config_)|npm_config_(local_|global_)?prefix$|INIT_CWD$|NODE_ENV$|VITEST)/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THIS_RUN.test(name)));
const run = async (cwd: string, command: string, ...words: string[]) =>
  (await promisify(execFile)(command, words, { cwd, env })).stdout;

/** The files as they are now, committed or not, and nothing that was built. */
async function copyOfCheckout() {
  const copy = newFolder();
  const names = await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const name of names.split('\0').filter(existsSync)) cpSync(name, join(copy, name));
  return copy;
}

/** Gives the folder that it was installed in. */
async function expectDemoFrom(spec: string, bin: string, ...flags: string[]) {
  const prefix = newFolder();
  await run(
    prefix,
    'npm',
    'install',
    `--prefix=${prefix}`,
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    ...flags,
    spec,
  );
  const printed = await run(
    prefix,
    join(prefix, bin, 'boresight'),
    'demo',
    'demo.boresight',
    '--duration',
    '1',
    '--json',
  );
  const { verdict, errors } = JSON.parse(printed);
  expect(verdict).toBe('good');
  expect(errors[0].distanceM).toBeLessThan(0.002);
  return prefix;
}

describe.skipIf(process.platform === 'win32')('the npm package runs its demo', { timeout: 600_000 }, () => {
  it('from npm pack', async () => {
    const copy = await copyOfCheckout();
    symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
    const tarball = (await run(copy, 'npm', 'pack', '--silent')).trim().split('\n').at(-1)!;
    const prefix = await expectDemoFrom(join(copy, tarball), 'bin', '--global', '--ignore-scripts');
    expect(existsSync(join(prefix, 'lib/node_modules/boresight/node_modules/rclnodejs'))).toBe(true);
  });

  it('from a git URL', async () => {
    const copy = await copyOfCheckout();
    await run(copy, 'git', 'init');
    await run(copy, 'git', 'add', '.');
    await run(
      copy,
      'git',
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.org',
      'commit',
      '--no-gpg-sign',
      '-qm',
      'All',
    );
    await expectDemoFrom(`git+${pathToFileURL(copy).href}`, 'node_modules/.bin');
  });
});
