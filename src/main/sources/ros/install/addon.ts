import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import type { Environment } from './environment';
import { NODE_FLAGS, runScript } from './run';

/** The Electron flavour copies buffers, and so runs on plain Node too. */
export function prebuiltAddon(original: string, env: Environment): string | undefined {
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  const codename = /^UBUNTU_CODENAME=(\w+)/m.exec(release)?.[1];
  const name = `${env.ROS_DISTRO}-${codename}-${process.arch}-electron-rclnodejs.node`;
  const path = join(original, 'prebuilds', `linux-${process.arch}`, name);
  return existsSync(path) ? path : undefined;
}

/** With Node's headers at hand, the build needs no network. */
function headersRoot(env: Environment): string | undefined {
  const nodes = [process.execPath, ...(env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'node'))];
  const roots = nodes.filter(existsSync).map((node) => dirname(dirname(realpathSync(node))));
  return [...roots, '/usr'].find((root) => existsSync(join(root, 'include', 'node', 'node_api.h')));
}

/** This source has its header's include guard, so after another source it would compile to nothing. */
const APART = "'./src/rcl_node_bindings.cpp',";

/** Each source spends most of its time on the same headers, so as one file they compile in a fraction of it. */
async function joinSources(copy: string): Promise<void> {
  const path = join(copy, 'binding.gyp');
  const gyp = await readFile(path, 'utf8');
  // Only the first list: the later ones depend on the ROS release.
  const list = /(?:'\.\/src\/\w+\.cpp',\s*)+/.exec(gyp)?.[0];
  if (!list) return;
  await writeFile(join(copy, 'joined.cpp'), list.replace(APART, '').replace(/\s*'(.+?)',/g, '#include "$1"\n'));
  await writeFile(path, gyp.replace(list, `'./joined.cpp', ${APART}`));
}

/** Compiles rclnodejs' binary in `copy`, against the environment's ROS, and moves it to `target`. */
export async function compileAddon(
  copy: string,
  target: string,
  env: Environment,
  signal?: AbortSignal,
): Promise<void> {
  // The build files call `node`, which a packaged app does not bring.
  const tools = join(copy, 'tools');
  await mkdir(tools);
  await writeFile(join(tools, 'node'), `#!/bin/sh\nexec "$BORESIGHT_NODE" ${NODE_FLAGS.join(' ')} "$@"\n`, {
    mode: 0o755,
  });
  await joinSources(copy);
  const headers = headersRoot(env);
  const gyp = createRequire(join(copy, 'package.json')).resolve('node-gyp/bin/node-gyp.js');
  const flags = ['--loglevel=silent', `--jobs=${availableParallelism()}`, ...(headers ? [`--nodedir=${headers}`] : [])];
  await runScript([gyp, 'rebuild', ...flags, '--', '-Druntime=electron'], {
    cwd: copy,
    env: { ...env, BORESIGHT_NODE: process.execPath, PATH: `${tools}${delimiter}${env.PATH}` },
    signal,
    failure: `rclnodejs has no ready-made binary for ROS 2 ${env.ROS_DISTRO} on this system, and compiling one failed. That needs g++, make, Python 3 and Node's headers (on Debian: build-essential and libnode-dev).`,
  });
  await rename(join(copy, 'build', 'Release', 'rclnodejs.node'), target);
  await rm(join(copy, 'build'), { recursive: true });
}
