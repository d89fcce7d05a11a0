import type { Advice, Look } from '../../../../shared/arm-review';
import type { SourceSpec } from '../../../../shared/source';
import type { Project } from '../../../project/project';
import type { Confirm } from '../../../sources/ros/robot/driver';
import { requestOf, takeOfCapture } from '../../steps';
import type { Request } from '../../workflow';
import type { Workstation } from '../../workstation/workstation';
import { deskInThread, type AskDesk } from './desk-thread';
import { recordedFeed, type Feed } from './feed';
import { LiveFeed } from './live-feed';
import { Studio } from './studio';

/** A studio in the window, on one source of one project. */
export class Sitting {
  readonly studio: Studio;
  readonly project: Project;
  readonly #feed: Feed;
  #timeS = 0;

  constructor(
    private readonly workstation: Workstation,
    ask: AskDesk,
  ) {
    const { live, project } = workstation;
    const { label = '', simulated = false } = workstation.state().source ?? {};
    this.project = project;
    this.#feed = live ? new LiveFeed(live) : recordedFeed(workstation.take({}).source, { label, simulated }, ask);
    this.studio = new Studio(this.#feed, ask, () => requestOf(project, 'arm', {}) as Promise<Request<'arm'>>);
  }

  look(timeS: number, take?: 'now' | 'ifNew'): Promise<Look> {
    return this.studio.look((this.#timeS = timeS), take);
  }

  advise(captureIds: readonly string[]): Promise<Advice> {
    return this.studio.advise(this.#sourcesOf(captureIds));
  }

  visit(captureIds: readonly string[], count: number, confirm: Confirm): Promise<void> {
    return this.workstation.jobs.run('Visiting poses', (options) =>
      this.studio
        .visit(this.#sourcesOf(captureIds), count, { ...options, timeS: this.#timeS, confirm })
        .finally(() => this.save()),
    );
  }

  async save(): Promise<void> {
    if (this.studio.unsaved) await this.project.addCapture((path) => this.studio.save(path));
  }

  /** Samples outlast the source that they came from. */
  async end(): Promise<void> {
    this.#feed.close?.();
    await this.save();
  }

  #sourcesOf(captureIds: readonly string[]): SourceSpec[] {
    return captureIds.map((id) => takeOfCapture(this.project, id).source);
  }
}

/** Gives the sitting on whatever source is open. */
export function sittings(workstation: Workstation): () => Sitting {
  const ask = deskInThread();
  let sitting: Sitting | undefined;
  return () => {
    if (sitting) return sitting;
    const opened = (sitting = new Sitting(workstation, ask));
    workstation.onSourceEnd(() => {
      sitting = undefined;
      return opened.end().finally(() => ask('close'));
    });
    return opened;
  };
}
