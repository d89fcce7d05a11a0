import { chmod, copyFile, mkdir, mkdtemp, readdir, realpath, rm } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative as relativeTo, resolve, sep } from 'node:path';
import { InputError } from '../../shared/errors';
import { projectFileSchema, type ProjectFile } from '../../shared/project';
import { isDraft, moveWhole, writeWhole } from './atomic';
import { codeOf, exists, jsonText, touching, validate } from './files';
import { LAYOUT, readProjectFile } from './layout';
import { lockProject, type Lock } from './lock';

/** `'if-need-be'` falls back to reading where the folder is read-only or its disk full. */
export type ReadOnly = boolean | 'if-need-be';

const UNWRITABLE = ['EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'EDQUOT'];

function isWithin(folder: string, path: string): boolean {
  const way = relativeTo(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The only writer of a project's folder. Paths are relative to it. */
export class Store {
  readonly folder: string;
  readonly listeners = new Set<() => void>();
  #file: ProjectFile;
  #lock?: Lock;
  #refusal?: InputError;
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(folder: string, file: ProjectFile) {
    this.folder = folder;
    this.#file = file;
  }

  static async open(path: string, readOnly: ReadOnly): Promise<Store> {
    const folder = resolve(path);
    // Read before locking, so that a folder that is refused stays untouched.
    const store = new Store(folder, await readProjectFile(folder));
    if (readOnly === true) return store;
    try {
      store.#lock = await lockProject(folder);
      // The last writer may have saved once more before it let go.
      store.#file = await readProjectFile(folder);
      await store.#sweep();
    } catch (error) {
      await store.#release();
      if (!readOnly || !(error instanceof InputError) || !UNWRITABLE.includes(codeOf(error.cause) ?? '')) throw error;
      store.#refusal = new InputError(`${error.message}. The project is open for viewing and export only.`);
    }
    return store;
  }

  /** As last saved. */
  get file(): ProjectFile {
    return this.#file;
  }

  /** Why a project that was to be written can only be read. */
  get warnings(): string[] {
    return this.#refusal ? [this.#refusal.message] : [];
  }

  /** Never fails: all is saved already, and the drive may be gone. */
  async close(): Promise<void> {
    await this.#queue;
    await this.remove(LAYOUT.scratch).catch(() => undefined);
    await this.#release();
  }

  path(relative: string): string {
    const path = join(this.folder, relative);
    if (!isWithin(this.folder, path)) throw new InputError(`${relative} is outside the project ${this.folder}.`);
    return path;
  }

  /** Changes run one at a time, on a copy that replaces the project file only once it is saved. */
  change<T>(edit: (file: ProjectFile) => T | Promise<T>): Promise<T> {
    const done = this.#queue.then(async () => {
      await this.#assertWritable();
      if (jsonText(await readProjectFile(this.folder)) !== jsonText(this.#file)) {
        const advice = 'so nothing was saved. Close the project and open it again.';
        throw new InputError(`${this.path(LAYOUT.project)} was changed by another program, ${advice}`);
      }
      const draft = structuredClone(this.#file);
      const output = await edit(draft);
      const file = validate(projectFileSchema, draft, 'That change');
      if (jsonText(file) !== jsonText(this.#file)) await this.write(LAYOUT.project, jsonText(file));
      this.#file = file;
      for (const listener of this.listeners) listener();
      return output;
    });
    this.#queue = done.catch(() => undefined);
    return done;
  }

  write(relative: string, content: string | Uint8Array): Promise<void> {
    return this.#place(relative, (path) => writeWhole(path, content));
  }

  moveIn(scratchPath: string, relative: string): Promise<void> {
    return this.#place(relative, (path) => moveWhole(scratchPath, path));
  }

  copyIn(source: string, relative: string): Promise<void> {
    return this.withScratch('copy', async (path) => {
      await touching('write', this.path(relative), () => copyFile(source, path));
      // The original may be read-only.
      await chmod(path, 0o644).catch(() => undefined);
      await this.moveIn(path, relative);
    });
  }

  remove(relative: string): Promise<void> {
    return this.#touch(relative, (path) => rm(path, { recursive: true, force: true }));
  }

  /** Lends a path on the project's own drive. Whatever is still there afterwards is removed. */
  async withScratch<T>(name: string, use: (path: string) => Promise<T>): Promise<T> {
    const folder = await this.#place(`${LAYOUT.scratch}/job-`, (prefix) => mkdtemp(prefix));
    try {
      return await use(join(folder, name));
    } catch (error) {
      await this.#assertWritable();
      // The user knows the project, not its scratch files.
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.message.replaceAll(join(folder, name), this.folder), { cause: error.cause });
    } finally {
      await rm(folder, { recursive: true, force: true }).catch(() => undefined);
    }
  }

  /** Removes what a killed program left. */
  async #sweep(): Promise<void> {
    await this.remove(LAYOUT.scratch);
    const entries = await readdir(this.folder, { withFileTypes: true });
    for (const folder of ['.', ...entries.filter((each) => each.isDirectory()).map(({ name }) => name)]) {
      const names = await readdir(this.path(folder)).catch(() => []);
      for (const name of names.filter(isDraft)) await this.remove(join(folder, name));
    }
  }

  #place<T>(relative: string, put: (path: string) => Promise<T>): Promise<T> {
    return this.#touch(relative, (path) => mkdir(dirname(path), { recursive: true }).then(() => put(path)));
  }

  /** A project from elsewhere may hold links, and nothing is written or removed through one that leaves it. */
  async #touch<T>(relative: string, work: (path: string) => Promise<T>): Promise<T> {
    await this.#assertWritable();
    const path = this.path(relative);
    return touching('write', path, async () => {
      let parent = dirname(path);
      while (parent !== this.folder && !(await exists(parent))) parent = dirname(parent);
      if (isWithin(await realpath(this.folder), await realpath(parent))) return work(path);
      throw new InputError(`${parent} is a link that leaves the project, so nothing is written there.`);
    });
  }

  async #assertWritable(): Promise<void> {
    if (!this.#lock) throw this.#refusal ?? new InputError(`${this.folder} is not open for writing.`);
    await this.#lock.assertHeld();
  }

  async #release(): Promise<void> {
    const lock = this.#lock;
    this.#lock = undefined;
    await lock?.release();
  }
}
