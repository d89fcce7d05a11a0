import { mkdir, mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { z } from 'zod';
import { CALIBRATION_NAMES, CALIBRATIONS, type CalibrationName } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import {
  PROJECT_FORMAT,
  projectFileSchema,
  storedResultSchema,
  type Capture,
  type Choices,
  type ProjectFile,
  type ProjectState,
  type StoredResult,
} from '../../shared/project';
import type { Review } from '../../shared/review';
import { resolveSettings } from '../../shared/settings/declare';
import type { SourceSpec } from '../../shared/source';
import { exists, jsonText, readTextIfAny, touching, validate, writeAtomically } from './files';
import { calibrationState, entryOf } from './history';
import { absoluteSource, LAYOUT, readProjectFile, readResults, relativeSource } from './layout';
import { lockProject, type Lock } from './lock';
import { decodeReview, encodeReview } from './review-file';

export type NewCapture = Pick<
  Capture,
  'calibration' | 'sourceLabel' | 'span' | 'simulated' | 'topics' | 'durationS' | 'sizeBytes' | 'sha256'
>;

/** One robot's folder. Every change is on disk before its promise resolves. */
export class Project {
  readonly folder: string;
  readonly #listeners = new Set<() => void>();
  #lock?: Lock;
  #file: ProjectFile;
  #results: StoredResult[] = [];
  #warnings: string[] = [];
  #hasUrdf = false;
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(folder: string, file: ProjectFile, lock?: Lock) {
    this.folder = folder;
    this.#file = file;
    this.#lock = lock;
  }

  static async create(folder: string, robotName: string): Promise<Project> {
    const blank = { formatVersion: PROJECT_FORMAT, robot: { name: robotName.trim() }, captures: [], calibrations: {} };
    const file = validate(projectFileSchema, { ...blank, serial: 0 }, 'The new project');
    const names = await touching('write', folder, () => mkdir(folder, { recursive: true }).then(() => readdir(folder)));
    if (names.includes(LAYOUT.project)) throw new InputError(`${folder} already holds a project.`);
    if (names.some((name) => !name.startsWith('.'))) {
      throw new InputError(`${folder} is not empty. A project needs a folder of its own.`);
    }
    await writeAtomically(join(folder, LAYOUT.project), jsonText(file));
    return Project.open(folder);
  }

  /** A read-only project takes no lock, so it opens on a read-only drive and beside a window. */
  static async open(path: string, { readOnly = false } = {}): Promise<Project> {
    const folder = resolve(path);
    // Read before locking too, so that a folder that is refused stays untouched.
    await readProjectFile(folder);
    const lock = readOnly ? undefined : await lockProject(folder);
    try {
      const project = new Project(folder, await readProjectFile(folder), lock);
      ({ results: project.#results, warnings: project.#warnings } = await readResults(folder));
      project.#hasUrdf = await exists(project.#path(LAYOUT.urdf));
      if (lock) await rm(project.#path(LAYOUT.scratch), { recursive: true, force: true });
      return project;
    } catch (error) {
      await lock?.release();
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.#queue;
    const lock = this.#lock;
    this.#lock = undefined;
    if (lock) await rm(this.#path(LAYOUT.scratch), { recursive: true, force: true });
    await lock?.release();
  }

  state(): ProjectState {
    const { robot, source, captures } = this.#file;
    const states = CALIBRATION_NAMES.map((name) => [name, calibrationState(this.#file, this.#results, name)] as const);
    const missing = states
      .map(([name, { current }]) => !current && entryOf(this.#file, name).accepted.at(-1))
      .flatMap((id) => (id ? [`The accepted result ${LAYOUT.result(id)} is missing or damaged.`] : []));
    return {
      folder: this.folder,
      robotName: robot.name,
      hasUrdf: this.#hasUrdf,
      source: source && absoluteSource(this.folder, source),
      captures,
      calibrations: Object.fromEntries(states) as ProjectState['calibrations'],
      warnings: [...this.#warnings, ...missing],
    };
  }

  /** Returns the function that stops the listening. */
  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  rename(robotName: string): Promise<void> {
    return this.#change((file) => void (file.robot.name = robotName.trim()));
  }

  setSource(spec: SourceSpec | undefined): Promise<void> {
    return this.#change((file) => void (file.source = spec && relativeSource(this.folder, spec)));
  }

  /** Each part that is given replaces the stored one. */
  choose(name: CalibrationName, given: { setup?: unknown; settings?: Record<string, unknown> }): Promise<void> {
    return this.#change((file) => {
      const { setup, settings } = { ...entryOf(file, name), ...JSON.parse(JSON.stringify(given)) } as Choices;
      const values: Choices['settings'] = resolveSettings(CALIBRATIONS[name].settings, settings);
      file.calibrations[name] = {
        ...entryOf(file, name),
        setup: validate(CALIBRATIONS[name].setup as z.ZodType<Choices['setup']>, setup, 'The set-up'),
        settings: Object.fromEntries(Object.keys(settings).map((key) => [key, values[key]])),
      };
    });
  }

  readUrdf(): Promise<string | undefined> {
    return readTextIfAny(this.#path(LAYOUT.urdf));
  }

  setUrdf(text: string): Promise<void> {
    return this.#change(async () => {
      await this.#write(LAYOUT.urdf, text);
      this.#hasUrdf = true;
    });
  }

  readImported(name: string): Promise<string | undefined> {
    return readTextIfAny(this.#path(LAYOUT.imported(name)));
  }

  setImported(name: string, text: string): Promise<void> {
    return this.#change(() => this.#write(LAYOUT.imported(name), text));
  }

  capturePath(id: string): string {
    return this.#path(LAYOUT.capture(this.capture(id).id));
  }

  capture(id: string): Capture {
    const capture = this.#file.captures.find((each) => each.id === id);
    if (!capture) throw new InputError(`${this.folder} has no capture "${id}".`);
    return capture;
  }

  /** `record` writes to a scratch file, which becomes a capture only once it is whole. */
  async addCapture(record: (path: string) => Promise<NewCapture>): Promise<Capture> {
    this.#assertWritable();
    const root = this.#path(LAYOUT.scratch);
    const scratch = await touching('write', root, () =>
      mkdir(root, { recursive: true }).then(() => mkdtemp(`${root}/`)),
    );
    try {
      const recorded = await record(join(scratch, 'capture.mcap'));
      return await this.#change(async (file) => {
        const capture = { ...stamp(file, recorded.calibration), ...recorded };
        const path = this.#path(LAYOUT.capture(capture.id));
        await touching('write', path, async () => {
          await mkdir(dirname(path), { recursive: true });
          await rename(join(scratch, 'capture.mcap'), path);
        });
        file.captures.push(capture);
        return capture;
      });
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  }

  async removeCapture(id: string): Promise<void> {
    const path = this.capturePath(id);
    await this.#change((file) => {
      const user = this.#accepted().find(({ provenance }) => provenance.captures.some((each) => each.id === id));
      if (user)
        throw new InputError(`Capture ${id} is kept because the accepted result ${user.id} was solved from it.`);
      file.captures = file.captures.filter((each) => each.id !== id);
    });
    await rm(path, { force: true });
  }

  result(id: string): StoredResult {
    const result = this.#results.find((each) => each.id === id);
    if (!result) throw new InputError(`${this.folder} has no result "${id}".`);
    return result;
  }

  async addResult(solved: Omit<StoredResult, 'id' | 'createdAt'>, review?: Review): Promise<StoredResult> {
    // The number is saved first: after a crash it is skipped rather than given twice.
    const stamped = await this.#change((file) => stamp(file, solved.calibration));
    const text = jsonText({ ...stamped, ...solved });
    const result = storedResultSchema.parse(JSON.parse(text));
    await this.#change(async () => {
      if (review) await this.#write(LAYOUT.review(result.id), encodeReview(review));
      await this.#write(LAYOUT.result(result.id), text);
      this.#results = [...this.#results, result];
    });
    return result;
  }

  /** The numbers stand without it, so a review that is missing or damaged is only absent. */
  readReview(resultId: string): Promise<Review | undefined> {
    return readFile(this.#path(LAYOUT.review(this.result(resultId).id)), 'utf8')
      .then(decodeReview)
      .catch(() => undefined);
  }

  accept(resultId: string): Promise<void> {
    return this.#change((file) => {
      const { calibration, verdict } = this.result(resultId);
      if (verdict === 'failed') throw new InputError(`Result ${resultId} failed, so there is nothing to accept.`);
      const entry = (file.calibrations[calibration] = entryOf(file, calibration));
      if (entry.accepted.at(-1) !== resultId) entry.accepted.push(resultId);
    });
  }

  /** Makes the result that was accepted before current again. */
  undo(name: CalibrationName): Promise<void> {
    return this.#change((file) => {
      if (!entryOf(file, name).accepted.pop()) throw new InputError(`${CALIBRATIONS[name].title} has nothing to undo.`);
    });
  }

  discard(resultId: string): Promise<void> {
    return this.#change(async () => {
      const result = this.result(resultId);
      if (this.#accepted().includes(result)) throw new InputError(`Result ${resultId} is accepted. Undo that first.`);
      const paths = [LAYOUT.result(resultId), LAYOUT.review(resultId)].map((path) => this.#path(path));
      for (const path of paths) await touching('write', path, () => rm(path, { force: true }));
      this.#results = this.#results.filter((each) => each !== result);
    });
  }

  /** The current results, and those that an undo would bring back. */
  #accepted(): StoredResult[] {
    return this.#results.filter(({ id, calibration }) => entryOf(this.#file, calibration).accepted.includes(id));
  }

  #path(relative: string): string {
    return join(this.folder, relative);
  }

  #assertWritable(): void {
    if (!this.#lock) throw new InputError(`${this.folder} is not open for writing.`);
    this.#lock.assertHeld();
  }

  async #write(relative: string, text: string): Promise<void> {
    const path = this.#path(relative);
    await touching('write', path, () => mkdir(dirname(path), { recursive: true }));
    await writeAtomically(path, text);
  }

  /** Changes run one at a time, on a copy that replaces the project file only once it is saved. */
  #change<T>(edit: (file: ProjectFile) => T | Promise<T>): Promise<T> {
    const done = this.#queue.then(async () => {
      this.#assertWritable();
      const draft = structuredClone(this.#file);
      const output = await edit(draft);
      const file = validate(projectFileSchema, draft, 'That change');
      if (jsonText(file) !== jsonText(this.#file)) await writeAtomically(this.#path(LAYOUT.project), jsonText(file));
      this.#file = file;
      for (const listener of this.#listeners) listener();
      return output;
    });
    this.#queue = done.catch(() => undefined);
    return done;
  }
}

function stamp(file: ProjectFile, calibration: string): { id: string; createdAt: string } {
  return { id: `${String(++file.serial).padStart(4, '0')}-${calibration}`, createdAt: new Date().toISOString() };
}
