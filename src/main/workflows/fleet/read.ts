import { readdir, realpath, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '../../../shared/errors';
import { describeProblem } from '../../../shared/export';
import type { Fleet } from '../../../shared/fleet';
import { isBundlePath } from '../../project/bundle/manifest';
import { readBundle } from '../../project/bundle/read';
import { exists, touching } from '../../project/files';
import { currentResults } from '../../project/history';
import { LAYOUT } from '../../project/layout';
import { Project } from '../../project/project';
import { compareFleet, type Member } from './compare';

/** A folder that is no project stands for the projects in it. */
async function membersAt(path: string): Promise<string[]> {
  if (isBundlePath(path) || (await exists(join(path, LAYOUT.project)))) return [path];
  const isFolder = await stat(path).then(
    (stats) => stats.isDirectory(),
    () => false,
  );
  const names = isFolder ? await touching('read', path, () => readdir(path)) : [];
  const inside: string[] = [];
  for (const name of names.sort(new Intl.Collator('en', { numeric: true }).compare))
    if (await exists(join(path, name, LAYOUT.project))) inside.push(join(path, name));
  return inside.length ? inside : [path];
}

/** Each project once, however it was named. */
export async function projectsAt(paths: readonly string[]): Promise<string[]> {
  const found = new Map<string, string>();
  for (const path of paths) {
    for (const each of await membersAt(path)) found.set(await realpath(each).catch(() => each), resolve(each));
  }
  return [...found.values()];
}

async function readMember(path: string): Promise<Member & { warnings: string[] }> {
  if (!isBundlePath(path)) {
    const state = (await Project.open(path, { readOnly: true })).state();
    return { name: state.robotName, path, results: currentResults(state), warnings: state.warnings };
  }
  const { manifest, results, problems } = await readBundle(path);
  if (problems.length) throw new InputError(`${path} is not as it was exported: ${describeProblem(problems[0])}.`);
  const isStale = (id: string): boolean => manifest.results.some((entry) => entry.id === id && entry.stale);
  const marked = results.map((result) => ({
    result,
    stale: isStale(result.id) ? 'It was exported stale.' : undefined,
  }));
  return { name: manifest.robot.name, path, results: marked, warnings: [] };
}

const stampOf = ({ results }: Member): string =>
  results
    .map(({ result }) => result.createdAt)
    .sort()
    .join();

export interface FleetInput {
  /** Projects, folders of projects, and bundles. */
  paths: readonly string[];
  without?: readonly string[];
  /** Name one that cannot be read and go on, in place of refusing. */
  lenient?: boolean;
}

/** Takes no lock, so any of the projects may be open elsewhere. */
export async function readFleet({ paths, without = [], lenient }: FleetInput): Promise<Fleet> {
  const [members, notes]: [Member[], string[]] = [[], []];
  for (const path of await projectsAt(paths)) {
    if (without.includes(path)) continue;
    try {
      const { warnings, ...member } = await readMember(path);
      const twin = members.find((other) => member.results.length > 0 && stampOf(other) === stampOf(member));
      if (twin)
        notes.push(`${member.path} holds the same results as ${twin.path}, which makes the robots look more alike.`);
      members.push(member);
      notes.push(...warnings.map((warning) => `${member.name}: ${warning}`));
    } catch (error) {
      if (!lenient || !(error instanceof InputError)) throw error;
      notes.push(`Left out: ${error.message}`);
    }
  }
  const fleet = compareFleet(members);
  return { ...fleet, notes: [...notes, ...fleet.notes] };
}
