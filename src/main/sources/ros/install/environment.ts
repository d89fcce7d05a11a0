import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../../../shared/errors';
import type { RosTarget } from '../../../../shared/live';
import { shellVariables } from './find';

export type Environment = Record<string, string | undefined>;

/** A setup file other than the one that is sourced must not inherit its packages. */
const INSTALL_VARIABLES = ['AMENT_PREFIX_PATH', 'COLCON_PREFIX_PATH', 'CMAKE_PREFIX_PATH', 'ROS_DISTRO'];

async function source(setup: string, inherited: Environment): Promise<Environment> {
  if (!existsSync(setup)) throw new InputError(`${setup} does not exist. Choose another ROS 2 setup file.`);
  const env = Object.fromEntries(Object.entries(inherited).filter(([name]) => !INSTALL_VARIABLES.includes(name)));
  // The path is an argument and never part of the script, so no name can be run as a command.
  const words = ['--noprofile', '--norc', '-c', 'file=$1; shift; source "$file" >&2; env -0', 'bash', resolve(setup)];
  const { stdout } = await promisify(execFile)('bash', words, { env, timeout: 60_000, maxBuffer: 2 ** 24 }).catch(
    (error: { stderr?: string; message: string }) => {
      throw new InputError(`${setup} could not be sourced: ${error.stderr?.trim() || error.message}`);
    },
  );
  const pairs = stdout.split('\0').filter((pair) => pair.includes('='));
  return Object.fromEntries(pairs.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]));
}

/** The variables with which a process joins the target's domain. */
export async function rosEnvironment({ setup, domainId }: RosTarget): Promise<Environment> {
  const env = setup ? await source(setup, { ...(await shellVariables()), ...process.env }) : process.env;
  if (!env.AMENT_PREFIX_PATH || !env.ROS_DISTRO) {
    throw new InputError(
      `${setup || 'The environment'} does not set up ROS 2: it leaves ROS_DISTRO or AMENT_PREFIX_PATH empty.`,
    );
  }
  return { ...env, ROS_DOMAIN_ID: String(domainId), ELECTRON_RUN_AS_NODE: '1' };
}

/** Overlays first. */
export const prefixesOf = (env: Environment): string[] =>
  (env.AMENT_PREFIX_PATH ?? '').split(delimiter).filter(Boolean);
