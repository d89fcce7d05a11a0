import { existsSync } from 'node:fs';
import { readdir, readFile, realpath } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { rosTargetSchema, type RosInstall } from '../../../../shared/live';

const SETUP = 'setup.bash';
const SHELL_FILES = ['.bashrc', '.zshrc', '.profile'];
const CONDA_FOLDERS = ['miniforge3', 'mambaforge', 'miniconda3', 'micromamba'];
/** Where a workspace may lie one level further down. */
const WORK_FOLDER = /^(dev|src|code|git|repos|projects|work|workspaces?|ros2?|documents)$/i;
/** What a shell's start-up file may say about how to reach the robot. */
const NETWORK_VARIABLE = /^(ROS_[A-Z_]+|RMW_[A-Z_]+|CYCLONEDDS_URI|FAST(RTPS|DDS)_[A-Z_]+|ZENOH_[A-Z_]+)$/;

async function foldersIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => !name.startsWith('.')).map((name) => join(folder, name));
}

const foldersInAll = async (folders: string[]): Promise<string[]> => (await Promise.all(folders.map(foldersIn))).flat();

/** The lines of the shell's start-up files, with the home folder spelled out. They are read, never run. */
async function shellLines(home: string): Promise<string[]> {
  const texts = await Promise.all(SHELL_FILES.map((name) => readFile(join(home, name), 'utf8').catch(() => '')));
  const lines = texts.flatMap((text) => text.split(/\r?\n/));
  return lines.map((line) => line.replace(/(^|\s)#.*|["']/g, '').replace(/~(?=\/)|\$HOME|\$\{HOME\}/g, () => home));
}

/** An app started from an icon has none of what the user's shell exports. */
export async function shellVariables(home = homedir()): Promise<Record<string, string>> {
  const exported = (await shellLines(home)).map((line) => /^\s*export\s+(\w+)=([^$`;]*)$/.exec(line));
  return Object.fromEntries(
    exported.flatMap((match) => (match && NETWORK_VARIABLE.test(match[1]) ? [[match[1], match[2].trim()]] : [])),
  );
}

const holdsRos = (prefix: string): boolean => existsSync(join(prefix, 'share', 'rcl'));
const isWorkspace = (prefix: string): boolean => existsSync(join(prefix, '.colcon_install_layout'));

export function describeInstall(setup: string): RosInstall {
  const prefix = dirname(setup);
  const isBuilt = basename(prefix) === 'install';
  return { setup, title: isBuilt ? `Workspace ${basename(dirname(prefix))}` : `ROS 2 ${basename(prefix)}` };
}

/** The likeliest first: what is sourced, what the shell would source, other workspaces, then plain installs. */
export async function findInstalls({ home = homedir(), env = process.env, root = '/opt/ros' } = {}): Promise<
  RosInstall[]
> {
  if (process.platform !== 'linux') return [];
  const sourced = (await shellLines(home)).flatMap((line) => {
    const file = /(?:^|\s)(?:source|\.)\s+(\/.*?setup\.(?:bash|zsh|sh))(?:\s|;|$)/.exec(line)?.[1];
    return file ? [dirname(file)] : [];
  });
  const near = await foldersIn(home);
  const deeper = await foldersInAll(near.filter((folder) => WORK_FOLDER.test(basename(folder))));
  const prefixes = [
    ...sourced.reverse(),
    ...[...near, ...deeper].map((folder) => join(folder, 'install')),
    ...(await foldersIn(root)).reverse(),
    ...(await foldersInAll(CONDA_FOLDERS.map((name) => join(home, name, 'envs')))),
  ].filter((prefix) => existsSync(join(prefix, SETUP)) && (holdsRos(prefix) || isWorkspace(prefix)));
  const setups = new Set(await Promise.all(prefixes.map(async (prefix) => join(await realpath(prefix), SETUP))));
  const own = env.AMENT_PREFIX_PATH ? [{ setup: '', title: `ROS 2 ${env.ROS_DISTRO ?? ''}, as sourced` }] : [];
  return [...own, ...[...setups].map(describeInstall)];
}

export async function usualDomainId(): Promise<number> {
  const text = process.env.ROS_DOMAIN_ID ?? (await shellVariables()).ROS_DOMAIN_ID;
  return rosTargetSchema.shape.domainId.safeParse(Number(text)).data ?? 0;
}
