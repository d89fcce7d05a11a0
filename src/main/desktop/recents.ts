import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { recentProjectSchema, type RecentProject } from '../../shared/ipc/project';
import { exists, jsonText, writeAtomically } from '../project/files';

const MOST_KEPT = 6;

/** The projects last opened. Only a convenience: a list that cannot be read or saved is no error. */
export class Recents {
  readonly #path: string;
  #projects: Promise<RecentProject[]>;
  #open?: string;

  constructor(path: string) {
    this.#path = path;
    this.#projects = readFile(path, 'utf8')
      .then((text) => z.array(recentProjectSchema).parse(JSON.parse(text)))
      .catch(() => []);
  }

  /** Leaves out, but remembers, those on a drive that is not plugged in. */
  async list(): Promise<RecentProject[]> {
    const projects = await this.#projects;
    const present = await Promise.all(projects.map(({ folder }) => exists(folder)));
    return projects.filter((_, index) => present[index]);
  }

  /** Told of every change; saves when another project is open or this one is renamed, and says whether it is. */
  note(project?: { folder: string; robotName: string }): boolean {
    const key = project && project.folder + project.robotName;
    if (key === this.#open) return false;
    this.#open = key;
    if (!project) return true;
    const { folder, robotName } = project;
    this.#projects = this.#projects.then(async (earlier) => {
      const others = earlier.filter((other) => other.folder !== folder);
      const projects = [{ folder, robotName, openedAt: new Date().toISOString() }, ...others].slice(0, MOST_KEPT);
      await mkdir(dirname(this.#path), { recursive: true })
        .then(() => writeAtomically(this.#path, jsonText(projects)))
        .catch(() => undefined);
      return projects;
    });
    return true;
  }
}
