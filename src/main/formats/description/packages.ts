import { existsSync, readdirSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { readTextFileSync } from '../text';

/** How far above a file its sibling packages are looked for, and how deep below each of those folders. */
const LEVELS_UP = 4;
const LEVELS_DOWN = 2;
const MAX_FOLDERS = 2000;

function declaredName(folder: string): string | undefined {
  try {
    return /<name>\s*([^<\s]+)/.exec(readTextFileSync(join(folder, 'package.xml')))?.[1];
  } catch {
    return undefined;
  }
}

function subfolders(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries
      .filter((entry) => !entry.isFile() && !entry.name.startsWith('.'))
      .map(({ name }) => join(folder, name));
  } catch {
    return [];
  }
}

function searchBelow(top: string, name: string): string | undefined {
  let level = [top];
  for (let depth = 0; depth <= LEVELS_DOWN && level.length <= MAX_FOLDERS; depth++) {
    const found = level.find((folder) => (declaredName(folder) ?? basename(folder)) === name);
    if (found) return found;
    if (depth < LEVELS_DOWN) level = level.flatMap(subfolders);
  }
  return undefined;
}

/** The folders that hold a file, nearest first, short of the root of the drive. */
export function foldersAbove(folder: string): string[] {
  const found = [resolve(folder)];
  for (let up = dirname(found[0]); found.length <= LEVELS_UP && up !== dirname(up); up = dirname(up)) found.push(up);
  return found;
}

/** Finds ROS packages with no ROS: where the user says, else around the file, else in a sourced install. */
export class Packages {
  readonly #known: Map<string, string | undefined>;

  constructor(
    private readonly near: string | undefined,
    given: Readonly<Record<string, string>> = {},
  ) {
    this.#known = new Map(Object.entries(given).map(([name, folder]) => [name, resolve(folder)]));
  }

  find(name: string): string | undefined {
    if (!this.#known.has(name)) this.#known.set(name, /^[\w-][\w.-]*$/.test(name) ? this.#search(name) : undefined);
    return this.#known.get(name);
  }

  /** Those given, and those found so far. */
  folders(): Record<string, string> {
    return Object.fromEntries([...this.#known].filter((entry): entry is [string, string] => entry[1] !== undefined));
  }

  #search(name: string): string | undefined {
    const listed = (variable: string): string[] => process.env[variable]?.split(delimiter).filter(Boolean) ?? [];
    for (const top of [...(this.near ? foldersAbove(this.near) : []), ...listed('ROS_PACKAGE_PATH')]) {
      const found = searchBelow(top, name);
      if (found) return found;
    }
    return listed('AMENT_PREFIX_PATH')
      .map((prefix) => join(prefix, 'share', name))
      .find((path) => existsSync(path));
  }
}
