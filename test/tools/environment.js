// Finds or installs what the tests need besides npm packages.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { cache, canSandbox, fail, hasDisplay, officialElectron, run, say } from '../../scripts/setup.js';

const ELECTRON_LIBRARIES = [
  'libgtk-3-0',
  'libnss3',
  'libasound2',
  'libgbm1',
  'libxss1',
  'libxtst6',
  'fonts-dejavu-core',
];
const QUIET = { stdio: 'ignore' };

/** It says by itself what is missing. The tests then show whether that mattered. */
const systemPackages = (names) =>
  process.platform === 'linux' && run(join(import.meta.dirname, 'system-packages'), names);

/** A Python that can import `modules`: the machine's own, or one in the cache into which `packages` are installed. */
export function pythonWith(modules, packages) {
  const venv = join(cache, 'boresight-test', `python-${modules[0]}`);
  const own = join(venv, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  const candidates = [process.env.BORESIGHT_PYTHON, 'python3', 'python', own].filter(Boolean);
  const found = candidates.find((python) => run(python, ['-c', `import ${modules.join(', ')}`], QUIET));
  if (found) return found;
  say(`installing ${packages.join(' ')} in ${venv}`);
  const create = () => ['python3', 'python'].some((python) => run(python, ['-m', 'venv', '--clear', venv], QUIET));
  const created = create() || (systemPackages(['python3-venv']) && create());
  if (!created || !run(own, ['-m', 'pip', 'install', '--quiet', ...packages])) {
    fail(`this needs Python 3 with ${packages.join(' ')}, which could not be installed.`);
  }
  return own;
}

/** PyYAML is the parser with which the robot reads our export. */
export const pythonWithYaml = () => pythonWith(['yaml'], ['PyYAML>=6,<7']);

function standInElectron() {
  say('the official Electron could not be downloaded; testing on the Electron 33 of test/tools/electron-runtime.');
  if (process.platform !== 'linux' || process.arch !== 'x64') fail('that runtime is only for Linux on x86-64.');
  systemPackages(['unzip']);
  const script = join(import.meta.dirname, 'electron-runtime');
  const { status, stdout } = spawnSync(script, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  if (status !== 0) fail('no Electron could be installed.');
  return { ELECTRON_OVERRIDE_DIST_PATH: stdout.trim(), ELECTRON_EXEC_PATH: join(stdout.trim(), 'electron') };
}

export const electronPackages = () =>
  systemPackages([...ELECTRON_LIBRARIES, ...(hasDisplay() ? [] : ['xvfb', 'xauth'])]);

/** The variables that name Electron to the tests, and what to put before a command so that it has a display. */
export function electronEnvironment() {
  electronPackages();
  const given = process.env.ELECTRON_EXEC_PATH || officialElectron();
  const env = given ? { ELECTRON_EXEC_PATH: given } : standInElectron();
  return {
    env: {
      ...env,
      ELECTRON_RUN_AS_NODE: undefined,
      BORESIGHT_NO_SANDBOX: canSandbox(env.ELECTRON_EXEC_PATH) ? undefined : '1',
    },
    prefix: hasDisplay() ? [] : ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1920x1080x24'],
  };
}

/** The setup file of the tests' ROS 2, or undefined where there can be none. */
export function rosRuntime() {
  if (process.platform !== 'linux') return undefined;
  const hasTools = ['cmake', 'g++', 'make', 'python3-config'].every((tool) => run('which', [tool], QUIET));
  if (!hasTools || !run('python3', ['-c', 'import ensurepip'], QUIET)) {
    systemPackages(['build-essential', 'cmake', 'python3-dev', 'python3-venv']);
  }
  const script = join(import.meta.dirname, 'ros-runtime');
  const { status, stdout } = spawnSync(script, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  return status === 0 ? stdout.trim() : void say('no ROS 2 could be laid out for the tests.');
}

/** The same, with the app's own client prepared: compiling it in a test would count against that test's time limit. */
export function rosSetup() {
  const setup = rosRuntime();
  const prepare = ['bin/boresight.js', 'ros', '--prepare', '--setup', setup];
  if (setup) run(process.execPath, prepare, { stdio: ['ignore', 'ignore', 'inherit'] });
  return setup;
}
