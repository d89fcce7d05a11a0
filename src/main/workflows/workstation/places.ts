import { basename, dirname, extname, join } from 'node:path';
import { exists } from '../../project/files';
import { LAYOUT } from '../../project/layout';

export const PROJECT_SUFFIX = '.boresight';

export const stemOf = (path: string): string => basename(path, extname(path));

/** The project that a chosen or dropped path stands for, if it does. */
export async function projectAt(path: string): Promise<string | undefined> {
  if (basename(path) === LAYOUT.project) return dirname(path);
  return (await exists(join(path, LAYOUT.project))) ? path : undefined;
}

/** A project folder under `parent` that does not exist yet. */
export async function unusedFolder(parent: string, name: string): Promise<string> {
  for (let copy = 1; ; copy++) {
    const folder = join(parent, `${name}${copy > 1 ? `-${copy}` : ''}${PROJECT_SUFFIX}`);
    if (!(await exists(folder))) return folder;
  }
}
