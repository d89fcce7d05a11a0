import { copyFile, mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../shared/errors';
import { projectFileSchema, type ProjectFile } from '../../shared/project';
import { jsonText, touching, validate, writeAtomically } from './files';
import { LAYOUT, readProjectFile } from './layout';
import { lockProject, type Lock } from './lock';

/** The only writer of a project's folder. Paths are relative to it. */
export class Store {
  readonly folder: string;
  readonly listeners = new Set<() => void>();
  #file: ProjectFile;
  #lock?: Lock;
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(folder: string, file: ProjectFile, lock?: Lock) {
    this.folder = folder;
    this.#file = file;
    this.#lock = lock;
  }

  static async open(path: string, readOnly: boolean): Promise<Store> {
    const folder = resolve(path);
    // Read before locking, so that a folder that is refused stays untouched.
    const file = await readProjectFile(folder);
    if (readOnly) return new Store(folder, file);
    const lock = await lockProject(folder);
    try {
      // The last writer may have saved once more before it let go.
      const store = new Store(folder, await readProjectFile(folder), lock);
      await store.remove(LAYOUT.scratch);
      return store;
    } catch (error) {
      await lock.release();
      throw error;
    }
  }

  /** As last saved. */
  get file(): ProjectFile {
    return this.#file;
  }

  async close(): Promise<void> {
    await this.#queue;
    const lock = this.#lock;
    this.#lock = undefined;
    if (lock) await this.remove(LAYOUT.scratch).finally(lock.release);
  }

  path(relative: string): string {
    return join(this.folder, relative);
  }

  /** Changes run one at a time, on a copy that replaces the project file only once it is saved. */
  change<T>(edit: (file: ProjectFile) => T | Promise<T>): Promise<T> {
    const done = this.#queue.then(async () => {
      this.#assertWritable();
      const draft = structuredClone(this.#file);
      const output = await edit(draft);
      const file = validate(projectFileSchema, draft, 'That change');
      if (jsonText(file) !== jsonText(this.#file)) await writeAtomically(this.path(LAYOUT.project), jsonText(file));
      this.#file = file;
      for (const listener of this.listeners) listener();
      return output;
    });
    this.#queue = done.catch(() => undefined);
    return done;
  }

  write(relative: string, text: string): Promise<void> {
    return this.#place(relative, (path) => writeAtomically(path, text));
  }

  moveIn(scratchPath: string, relative: string): Promise<void> {
    return this.#place(relative, (path) => rename(scratchPath, path));
  }

  copyIn(source: string, relative: string): Promise<void> {
    return this.withScratch('copy', async (path) => {
      await touching('write', path, () => copyFile(source, path));
      await this.moveIn(path, relative);
    });
  }

  remove(relative: string): Promise<void> {
    const path = this.path(relative);
    return touching('write', path, () => rm(path, { recursive: true, force: true }));
  }

  /** Lends a path on the project's own drive. Whatever is still there afterwards is removed. */
  async withScratch<T>(name: string, use: (path: string) => Promise<T>): Promise<T> {
    this.#assertWritable();
    const folder = await this.#place(`${LAYOUT.scratch}/job-`, (prefix) => mkdtemp(prefix));
    try {
      return await use(join(folder, name));
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  #place<T>(relative: string, put: (path: string) => Promise<T>): Promise<T> {
    const path = this.path(relative);
    return touching('write', path, () => mkdir(dirname(path), { recursive: true }).then(() => put(path)));
  }

  #assertWritable(): void {
    if (!this.#lock) throw new InputError(`${this.folder} is not open for writing.`);
    this.#lock.assertHeld();
  }
}
