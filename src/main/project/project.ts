import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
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
import { absoluteSource, LAYOUT, readResults, relativeSource } from './layout';
import { decodeReview, encodeReview } from './review-file';
import { Store, type ReadOnly } from './store';

export type NewCapture = Pick<
  Capture,
  'calibration' | 'sourceLabel' | 'span' | 'simulated' | 'topics' | 'durationS' | 'sizeBytes' | 'sha256'
>;

/** One robot's folder. Every change is on disk before its promise resolves. */
export class Project {
  readonly folder: string;
  readonly #store: Store;
  #results: StoredResult[] = [];
  #warnings: string[] = [];
  #hasUrdf = false;

  private constructor(store: Store) {
    this.folder = store.folder;
    this.#store = store;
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
  static async open(path: string, { readOnly = false }: { readOnly?: ReadOnly } = {}): Promise<Project> {
    const store = await Store.open(path, readOnly);
    const project = new Project(store);
    ({ results: project.#results, warnings: project.#warnings } = await readResults(store.folder));
    project.#hasUrdf = await exists(store.path(LAYOUT.urdf));
    return project;
  }

  close(): Promise<void> {
    return this.#store.close();
  }

  state(): ProjectState {
    const { robot, source, captures } = this.#store.file;
    const states = CALIBRATION_NAMES.map(
      (name) => [name, calibrationState(this.#store.file, this.#results, name)] as const,
    );
    const missing = states
      .map(([name, { current }]) => !current && entryOf(this.#store.file, name).accepted.at(-1))
      .flatMap((id) => (id ? [`The accepted result ${LAYOUT.result(id)} is missing or damaged.`] : []));
    return {
      folder: this.folder,
      robotName: robot.name,
      hasUrdf: this.#hasUrdf,
      source: source && absoluteSource(this.folder, source),
      captures,
      calibrations: Object.fromEntries(states) as ProjectState['calibrations'],
      warnings: [...this.#store.warnings, ...this.#warnings, ...missing],
    };
  }

  /** Returns the function that stops the listening. */
  onChange(listener: () => void): () => void {
    this.#store.listeners.add(listener);
    return () => this.#store.listeners.delete(listener);
  }

  rename(robotName: string): Promise<void> {
    return this.#store.change((file) => void (file.robot.name = robotName.trim()));
  }

  setSource(spec: SourceSpec | undefined): Promise<void> {
    return this.#store.change((file) => void (file.source = spec && relativeSource(this.folder, spec)));
  }

  /** Each part that is given replaces the stored one. */
  choose(name: CalibrationName, given: { setup?: unknown; settings?: Record<string, unknown> }): Promise<void> {
    return this.#store.change((file) => {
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
    return readTextIfAny(this.#store.path(LAYOUT.urdf));
  }

  /** `meshes` maps paths beside the description to the files that are copied there. */
  setUrdf(text: string, meshes: ReadonlyMap<string, string> = new Map()): Promise<void> {
    return this.#store.change(async () => {
      for (const [name, source] of meshes) await this.#store.copyIn(source, `${LAYOUT.robot}/${name}`);
      const stored = await readdir(this.#store.path(`${LAYOUT.robot}/meshes`)).catch(() => []);
      const unused = stored.map((name) => `meshes/${name}`).filter((name) => !meshes.has(name));
      await this.#store.write(LAYOUT.urdf, text);
      this.#hasUrdf = true;
      for (const name of unused) await this.#store.remove(`${LAYOUT.robot}/${name}`);
    });
  }

  readImported(name: string): Promise<string | undefined> {
    return readTextIfAny(this.#store.path(LAYOUT.imported(name)));
  }

  setImported(name: string, text: string): Promise<void> {
    return this.#store.change(() => this.#store.write(LAYOUT.imported(name), text));
  }

  capturePath(id: string): string {
    return this.#store.path(LAYOUT.capture(this.capture(id).id));
  }

  capture(id: string): Capture {
    const capture = this.#store.file.captures.find((each) => each.id === id);
    if (!capture) throw new InputError(`${this.folder} has no capture "${id}".`);
    return capture;
  }

  /** `record` writes to a scratch file, which becomes a capture only once it is whole. */
  addCapture(record: (path: string) => Promise<NewCapture>): Promise<Capture> {
    return this.#store.withScratch('capture.mcap', async (path) => {
      const recorded = await record(path);
      const capture = { ...(await this.#store.change((file) => stamp(file, recorded.calibration))), ...recorded };
      await this.#store.moveIn(path, LAYOUT.capture(capture.id));
      await this.#store.change((file) => file.captures.push(capture));
      return capture;
    });
  }

  async removeCapture(id: string): Promise<void> {
    const path = LAYOUT.capture(this.capture(id).id);
    await this.#store.change((file) => {
      const user = this.#accepted().find(({ provenance }) => provenance.captures.some((each) => each.id === id));
      if (user)
        throw new InputError(`Capture ${id} is kept because the accepted result ${user.id} was solved from it.`);
      file.captures = file.captures.filter((each) => each.id !== id);
    });
    await this.#store.remove(path);
  }

  result(id: string): StoredResult {
    const result = this.#results.find((each) => each.id === id);
    if (!result) throw new InputError(`${this.folder} has no result "${id}".`);
    return result;
  }

  async addResult(solved: Omit<StoredResult, 'id' | 'createdAt'>, review?: Review): Promise<StoredResult> {
    // The number is saved first: after a crash it is skipped rather than given twice.
    const stamped = await this.#store.change((file) => stamp(file, solved.calibration));
    const text = jsonText({ ...stamped, ...solved });
    const result = storedResultSchema.parse(JSON.parse(text));
    await this.#store.change(async () => {
      if (review) await this.#store.write(LAYOUT.review(result.id), encodeReview(review));
      await this.#store.write(LAYOUT.result(result.id), text);
      this.#results = [...this.#results, result];
    });
    return result;
  }

  /** Undefined if it is missing or damaged. */
  readReview(resultId: string): Promise<Review | undefined> {
    return readFile(this.#store.path(LAYOUT.review(this.result(resultId).id)), 'utf8')
      .then(decodeReview)
      .catch(() => undefined);
  }

  accept(resultId: string): Promise<void> {
    return this.#store.change((file) => {
      const { calibration, verdict } = this.result(resultId);
      if (verdict === 'failed') throw new InputError(`Result ${resultId} failed, so there is nothing to accept.`);
      const entry = (file.calibrations[calibration] = entryOf(file, calibration));
      if (entry.accepted.at(-1) !== resultId) entry.accepted.push(resultId);
    });
  }

  /** Makes the result that was accepted before current again. */
  undo(name: CalibrationName): Promise<void> {
    return this.#store.change((file) => {
      if (!entryOf(file, name).accepted.pop()) throw new InputError(`${CALIBRATIONS[name].title} has nothing to undo.`);
    });
  }

  discard(resultId: string): Promise<void> {
    return this.#store.change(async () => {
      const result = this.result(resultId);
      if (this.#accepted().includes(result)) throw new InputError(`Result ${resultId} is accepted. Undo that first.`);
      for (const path of [LAYOUT.result(resultId), LAYOUT.review(resultId)]) await this.#store.remove(path);
      this.#results = this.#results.filter((each) => each !== result);
    });
  }

  /** The current results, and those that an undo would bring back. */
  #accepted(): StoredResult[] {
    return this.#results.filter(({ id, calibration }) => entryOf(this.#store.file, calibration).accepted.includes(id));
  }
}

function stamp(file: ProjectFile, calibration: string): { id: string; createdAt: string } {
  return { id: `${String(++file.serial).padStart(4, '0')}-${calibration}`, createdAt: new Date().toISOString() };
}
