import { basename, extname, resolve } from 'node:path';
import { InputError, messageOf } from '../../../shared/errors';
import { liveCaptureS, type CalibrationName } from '../../../shared/calibrations';
import { namesCamera } from '../../../shared/hand-eye';
import type { WorkstationState } from '../../../shared/ipc/app';
import type { Demo } from '../../../shared/ipc/project';
import type { Snapshot, SourceView } from '../../../shared/ipc/source';
import type { JobStatus } from '../../../shared/job';
import { LIVE_CAPTURE_S, type LiveView, type RosTarget } from '../../../shared/live';
import type { SourceSpec, Span, Take } from '../../../shared/source';
import { CancelledError, type JobOptions } from '../../jobs/job';
import { JobList } from '../../jobs/job-list';
import { isBundlePath } from '../../project/bundle/manifest';
import { Project } from '../../project/project';
import { hasTableName, isSampleTable } from '../arm/sniff';
import type { OpenedBundle } from '../bundle/open';
import { createDemoProject } from '../demo';
import { importLaunch } from '../kinematic/import';
import type { Live } from '../live/live';
import { runTask } from '../run-task';
import { specFor } from '../sources';
import { descriptionOf, importUrdf } from '../steps';
import { Connection } from './connection';
import { PROJECT_SUFFIX, projectAt, stemOf, unusedFolder } from './places';
import type { PreviewQuery } from './preview';
import { PreviewThread } from './preview-thread';

const handFirst = (paths: readonly string[]): string[] =>
  paths.toSorted((a, b) => Number(namesCamera(basename(a))) - Number(namesCamera(basename(b))));

export interface WorkstationHost {
  /** Where projects go that the user has not placed: demos, and those made for a dropped file. */
  projectsFolder(): string;
  onState(state: WorkstationState): void;
  onJobs(jobs: JobStatus[]): void;
  onLive(view: LiveView): void;
}

interface OpenSource {
  spec: SourceSpec;
  thread: PreviewThread;
  view: SourceView;
}

const CAPTURE_POINT_BUDGET = 160_000;

/** What is open in the window: one project, one source, and the jobs under way. */
export class Workstation {
  readonly jobs: JobList;
  readonly #host: WorkstationHost;
  #project?: Project;
  #source?: OpenSource;
  /** In place of `#source`, while the data is live. */
  #connection?: Connection;
  #sourceProblem?: string;
  readonly #sourceEnds: (() => Promise<void>)[] = [];
  #serial = 0;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(host: WorkstationHost) {
    this.#host = host;
    this.jobs = new JobList(host.onJobs);
  }

  get project(): Project {
    if (!this.#project) throw new InputError('Make or open a project first.');
    return this.#project;
  }

  get connection(): Connection | undefined {
    return this.#connection;
  }

  get live(): Live | undefined {
    return this.#connection?.live;
  }

  requireConnection(): Connection {
    if (!this.#connection) throw new InputError('Connect to ROS 2 on the Robot tab first.');
    return this.#connection;
  }

  requireLive(): Live {
    return this.requireConnection().live;
  }

  state(): WorkstationState {
    const source = this.#connection?.sourceView ?? this.#source?.view;
    return { project: this.#project?.state(), source, sourceProblem: this.#sourceProblem };
  }

  take(span: Span): Take {
    if (!this.#source) throw new InputError('Open a recording first.');
    return { source: this.#source.spec, span };
  }

  /** The stretch of the open file or, of live data, the next `span.endS` seconds. */
  withTake<T>(
    name: CalibrationName,
    span: Span,
    options: JobOptions,
    use: (take: Take, options: JobOptions) => Promise<T>,
  ): Promise<T> {
    if (!this.#connection) return use(this.take(span), options);
    const { setup } = this.project.state().calibrations[name];
    return this.#connection.withTake({ ...options, setup, durationS: span.endS ?? liveCaptureS(name) }, use);
  }

  /** As `withTake`, for a look at the data: live, it lasts a few seconds however long a capture would. */
  withGlimpse<T>(...[name, span, options, use]: Parameters<typeof this.withTake<T>>): Promise<T> {
    if (!this.#connection) return this.withTake(name, span, options, use);
    return this.withTake(name, { endS: LIVE_CAPTURE_S }, options, (take, rest) =>
      use({ ...take, isGlimpse: true }, rest),
    );
  }

  /** Live data takes the place of the open source. The project does not remember it: connecting is always asked for. */
  connect(target: RosTarget): Promise<void> {
    return this.#change(async () => {
      const { project } = this;
      const connection = await this.jobs.run('Connecting', async (options) =>
        Connection.open(target, await descriptionOf(project), options, {
          project: () => project.state(),
          nextSerial: () => ++this.#serial,
          onLive: this.#host.onLive,
          onSource: () => this.#host.onState(this.state()),
        }),
      );
      await this.#setSource(undefined);
      this.#connection = connection;
    });
  }

  async disconnect(): Promise<void> {
    await this.jobs.cancelAll();
    await this.#change(async () => {
      await this.#setSource(undefined);
      await this.#reopenSource();
    });
  }

  /** The folder's name is the robot's. */
  createProject(path: string): Promise<void> {
    const folder = path.endsWith(PROJECT_SUFFIX) ? path : path + PROJECT_SUFFIX;
    return this.#change(async () => this.#enter(await Project.create(folder, stemOf(folder))));
  }

  openProject(folder: string): Promise<void> {
    return this.#change(async () => {
      if (resolve(folder) !== this.#project?.folder)
        await this.#enter(await Project.open(folder, { readOnly: 'if-need-be' }));
    });
  }

  openDemo(demo: Demo): Promise<void> {
    return this.#change(async () => {
      // Demos are offered while nothing is open, so this is the second half of a double click.
      if (this.#project) return;
      const folder = await unusedFolder(
        this.#host.projectsFolder(),
        `demo-${demo.scene ?? (demo.robot === 'stretch4' ? 'room' : demo.robot)}`,
      );
      const project = await createDemoProject(folder, demo);
      // TF's guess would settle between the poses that this scene is there to show.
      if (demo.scene === 'symmetric') await project.choose('align', { setup: { guess: 'none' } });
      await this.#enter(project);
    });
  }

  /** Opens whatever the user chose or dropped: a project, a bundle, a URDF, a recording, or loose files. */
  async openPaths(paths: readonly string[]): Promise<void> {
    const only = paths.length === 1 ? paths[0] : undefined;
    const folder = only && (await projectAt(only));
    if (folder) return this.openProject(folder);
    if (only && ['.urdf', '.xacro'].includes(extname(only).toLowerCase())) return this.importUrdf(only);
    if (only?.toLowerCase().endsWith('.launch')) return importLaunch(this.project, only);
    if (only && isBundlePath(only)) return this.#change(() => this.#openBundle(only));
    if (only && (await isSampleTable(only))) return this.openSource({ kind: 'samples', path: only }, stemOf(only));
    if (paths.length === 2 && paths.every(hasTableName))
      return this.openSource({ kind: 'poses', paths: handFirst(paths) }, stemOf(paths[0]));
    return this.openSource(specFor(paths), stemOf(paths[0]));
  }

  /** `name` is for the project, if none is open. */
  openSource(spec: SourceSpec, name: string): Promise<void> {
    return this.#change(() => this.#useSource(spec, name));
  }

  readBundle(path: string): Promise<OpenedBundle> {
    return this.jobs.run('Reading the bundle', (job) => runTask({ name: 'openBundle', input: path }, job));
  }

  /** Runs once, before the open source or connection gives way, while the project is still open. */
  onSourceEnd(end: () => Promise<void>): void {
    this.#sourceEnds.push(end);
  }

  importUrdf(path: string, args?: Record<string, string>): Promise<void> {
    return this.#change(async () => {
      await importUrdf(this.project, path, { args });
      await (this.#connection ? this.#connection.useUrdf(await descriptionOf(this.project)) : this.#reopenSource());
    });
  }

  async close(): Promise<void> {
    await this.jobs.cancelAll();
    await this.#change(() => this.#leave());
  }

  async snapshot(query: PreviewQuery): Promise<Snapshot | undefined> {
    return (this.#connection ?? this.#source?.thread)?.snapshot(query);
  }

  async captureSnapshot(captureId: string): Promise<Snapshot | undefined> {
    const spec: SourceSpec = { kind: 'recording', path: this.project.capturePath(captureId) };
    const thread = new PreviewThread({ spec, urdf: await descriptionOf(this.project) });
    return thread.snapshot({ timeS: 0, pointBudget: CAPTURE_POINT_BUDGET }).finally(() => thread.close());
  }

  /** Changes of project and source run one at a time, and the window sees only their outcome. */
  #change(work: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(work).finally(() => this.#host.onState(this.state()));
    this.#queue = done.catch(() => undefined);
    return done;
  }

  /** Becomes a project of its own. Replacing an open project's results takes more than a drop. */
  async #openBundle(path: string): Promise<void> {
    if (this.#project) throw new InputError(`${path} is a zip file. If it is a bundle, import it in the Export tab.`);
    const { importBundle } = await import('../bundle/import');
    const bundle = await this.readBundle(path);
    const folder = await unusedFolder(this.#host.projectsFolder(), stemOf(path));
    await this.#enter(await Project.create(folder, bundle.robot));
    await importBundle(this.project, bundle);
  }

  async #enter(project: Project): Promise<void> {
    await this.#leave();
    this.#project = project;
    project.onChange(() => this.#host.onState(this.state()));
    await this.#reopenSource();
  }

  async #leave(): Promise<void> {
    await this.jobs.cancelAll();
    await this.#setSource(undefined);
    const project = this.#project;
    this.#project = undefined;
    await project?.close();
  }

  /** The source is read first, so that a bad file leaves no project behind and replaces nothing. */
  async #useSource(spec: SourceSpec, name: string): Promise<void> {
    const source = await this.#read(spec);
    try {
      if (!this.#project)
        await this.#enter(await Project.create(await unusedFolder(this.#host.projectsFolder(), name), name));
      await this.project.setSource(spec);
    } catch (error) {
      await source.thread.close();
      throw error;
    }
    await this.#setSource(source);
  }

  /** A project is of use without its last source, which may be on a drive that is gone. */
  async #reopenSource(): Promise<void> {
    const spec = this.project.state().source;
    try {
      if (spec) await this.#setSource(await this.#read(spec));
    } catch (error) {
      await this.#setSource(undefined);
      this.#sourceProblem = messageOf(error);
    }
  }

  async #setSource(source: OpenSource | undefined): Promise<void> {
    await Promise.allSettled(this.#sourceEnds.splice(0).map((end) => end()));
    const previous = this.#connection ?? this.#source?.thread;
    [this.#source, this.#connection, this.#sourceProblem] = [source, undefined, undefined];
    await previous?.close();
  }

  #read(spec: SourceSpec): Promise<OpenSource> {
    return this.jobs.run(
      `Opening ${spec.kind === 'recording' ? basename(spec.path) : 'the data'}`,
      async ({ signal }) => {
        const urdf = await descriptionOf(this.#project);
        if (signal?.aborted) throw new CancelledError();
        const thread = new PreviewThread({ spec, urdf });
        signal?.addEventListener('abort', () => void thread.close());
        try {
          return { spec, thread, view: { ...(await thread.describe()), serial: ++this.#serial } };
        } catch (error) {
          await thread.close();
          throw error;
        }
      },
    );
  }
}
