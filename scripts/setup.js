// Set-up that a fresh clone needs. It runs before any package is installed, so it uses Node alone.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '..');
export const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');

export const say = (text) => console.error(`boresight: ${text}`);

function optionsFor(command, options) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && ['npm', 'npx'].includes(command);
  return { cwd: root, stdio: 'inherit', shell, ...options };
}

/** True if the command succeeded. */
export const run = (command, args, options) => spawnSync(command, args, optionsFor(command, options)).status === 0;

/** The same, as a promise. */
export const start = (command, args, options) =>
  new Promise((resolve) =>
    spawn(command, args, optionsFor(command, options))
      .on('error', () => resolve(false))
      .on('close', (status) => resolve(status === 0)),
  );

export function fail(text) {
  say(text);
  process.exit(1);
}

/** Called by a global install, npm would otherwise work on that one's folder. */
const HERE = ['--global=false', '--prefix=.'];

/** Installs the packages, unless they already match the lock file. */
export function install() {
  const marker = join(root, 'node_modules', '.boresight-lock');
  const lock = createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex');
  if (existsSync(marker) && readFileSync(marker, 'utf8') === lock) return;
  if (!existsSync(join(root, 'node_modules')) || !run('npm', ['ls', '--include=dev', ...HERE], { stdio: 'ignore' })) {
    say('installing packages');
    const flags = ['--include=dev', '--no-audit', '--no-fund', '--loglevel=error', ...HERE];
    if (!run('npm', ['ci', ...flags])) fail('the packages could not be installed.');
  }
  writeFileSync(marker, lock);
}

export function build() {
  say('building');
  if (!run('npm', ['run', '--silent', ...HERE, 'build', '--', '--logLevel', 'warn'])) fail('the build failed.');
}

export const hasDisplay = () => process.platform !== 'linux' || !!(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** The executable of Electron's own release, downloaded if need be. Undefined if that cannot be done. */
export function officialElectron() {
  const folder = join(root, 'node_modules', 'electron');
  // A closed network usually refuses at once. The limit is for one that stays silent, and leaves time for a slow one.
  const installed = run(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: 240_000 });
  const pathFile = join(folder, 'path.txt');
  return installed && existsSync(pathFile) ? join(folder, 'dist', readFileSync(pathFile, 'utf8')) : undefined;
}

/** Chromium's sandbox refuses root, and needs either a setuid helper or user namespaces, which some systems deny. */
export function canSandbox(electron) {
  if (process.platform !== 'linux') return true;
  if (process.getuid() === 0) return false;
  const helper = statSync(join(dirname(electron), 'chrome-sandbox'), { throwIfNoEntry: false });
  const setuid = helper?.uid === 0 && (helper.mode & 0o4000) !== 0;
  return setuid || run('unshare', ['--user', '--map-root-user', 'true'], { stdio: 'ignore' });
}
