import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../../../../shared/errors';
import { loadPackage } from '../../../formats/load-package';
import type { ChildTask } from '../protocol';
import { compileAddon, prebuiltAddon } from './addon';
import { prefixesOf, type Environment } from './environment';
import { interfacesIn } from './interfaces';
import { runScript } from './run';

export interface Preparation {
  /** The child's script. */
  entry: string;
  signal?: AbortSignal;
  onStage?: (stage: string) => void;
}

const NOT_COPIED = /^(node_modules|prebuilds|build|generated|types|web)$|\.map$/;

const keyOf = (...parts: string[]): string => createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 12);
export const cacheFolder = (): string => join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'boresight');

function originalFolder(): string {
  try {
    return dirname(loadPackage.resolve('rclnodejs/package.json'));
  } catch {
    throw new InputError(
      'The optional package rclnodejs is not installed. npm drops it where no ROS 2 is sourced: install Boresight again with --ignore-scripts.',
    );
  }
}

/** Unlike `cp`, this does not carry over the modes of a read-only install. */
async function copy(from: string, to: string, leaveOut?: RegExp): Promise<void> {
  if (!(await stat(from)).isDirectory()) return writeFile(to, await readFile(from));
  await mkdir(to, { recursive: true });
  const names = (await readdir(from)).filter((name) => !leaveOut?.test(name));
  for (const name of names) await copy(join(from, name), join(to, name));
}

async function copyPackage(original: string, runtime: string): Promise<string> {
  const folder = join(runtime, 'rclnodejs');
  await copy(original, folder, NOT_COPIED);
  await symlink(dirname(original), join(runtime, 'node_modules'));
  if (existsSync(join(original, 'node_modules')))
    await symlink(join(original, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** Where the parts are kept. Each is named after what it was made from, so only what changed is made again. */
async function partsOf(
  original: string,
  cache: string,
  env: Environment,
): Promise<{
  addon: string;
  messages: { prefix: string; into: string }[];
}> {
  const { version } = JSON.parse(readFileSync(join(original, 'package.json'), 'utf8')) as { version: string };
  const rcl = prefixesOf(env)
    .map((prefix) => join(prefix, 'lib', 'librcl.so'))
    .find(existsSync);
  if (!rcl)
    throw new InputError(`ROS 2 ${env.ROS_DISTRO} is incomplete: none of ${env.AMENT_PREFIX_PATH} holds librcl.so.`);
  const built = keyOf(version, realpathSync(rcl), String((await stat(rcl)).size));
  const messages = [];
  for (const prefix of prefixesOf(env).reverse()) {
    const text = await interfacesIn(prefix);
    if (text) messages.push({ prefix, into: join(cache, `messages-${keyOf(version, env.ROS_DISTRO ?? '', text)}`) });
  }
  return { addon: prebuiltAddon(original, env) ?? join(cache, `addon-${built}.node`), messages };
}

/**
 * A copy of rclnodejs in the user's cache, with a binary and messages for this environment. rclnodejs writes inside its
 * own folder, and the app's may be read-only.
 */
export async function prepareRuntime(env: Environment, { entry, signal, onStage }: Preparation): Promise<string> {
  const [original, cache] = [originalFolder(), join(cacheFolder(), 'ros')];
  const { addon, messages } = await partsOf(original, cache, env);
  const runtime = join(cache, `runtime-${keyOf(original, addon, ...messages.map(({ into }) => into))}`);
  if (existsSync(runtime)) return runtime;

  await mkdir(cache, { recursive: true });
  const draft = await mkdtemp(join(cache, 'draft-'));
  try {
    const folder = await copyPackage(original, draft);
    if (!existsSync(addon)) {
      onStage?.('Compiling the ROS 2 client, once');
      await compileAddon(folder, addon, env, signal);
    }
    await mkdir(join(folder, 'build', 'Release'), { recursive: true });
    await copy(addon, join(folder, 'build', 'Release', 'rclnodejs.node'));

    onStage?.('Reading the message packages, once');
    const task: ChildTask = {
      task: 'generate',
      runtime: draft,
      prefixes: messages.filter(({ into }) => !existsSync(into)),
    };
    const failure = 'The message packages of this ROS 2 install could not be read.';
    if (task.prefixes.length > 0) await runScript([entry, JSON.stringify(task)], { cwd: draft, env, signal, failure });
    const generated = join(folder, 'generated');
    for (const { into } of messages) await copy(into, generated);
    // With these two, rclnodejs takes the folder as complete.
    await copy(join(folder, 'rosidl_gen', 'generator.json'), join(generated, 'generator.json'));
    await writeFile(join(generated, 'package.json'), '{ "type": "commonjs" }\n');
    await rename(draft, runtime).catch((error: unknown) => existsSync(runtime) || Promise.reject(error));
    return runtime;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
