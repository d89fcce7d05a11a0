import type { CameraAdvice, CameraLook } from '../../../../shared/camera-calibration';
import type { Project } from '../../../project/project';
import { requestOf, takeOfCapture } from '../../steps';
import type { Request } from '../../workflow';
import type { Workstation } from '../../workstation/workstation';
import { Booth } from './booth';

/** The window's booth, which follows the connection and the set-up. Its images outlast both. */
export class BoothSession {
  #open?: { key: string; booth: Booth; project: Project };
  #queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly workstation: Workstation) {}

  look(take?: 'now' | 'ifNew'): Promise<CameraLook> {
    return this.#inTurn(async () => {
      const booth = await this.#booth();
      if (booth.isFull || booth.isHeavy) await this.#save();
      return booth.look(take);
    });
  }

  async advise(captureIds: readonly string[]): Promise<CameraAdvice> {
    const booth = await this.#inTurn(() => this.#booth());
    return booth.advise(captureIds.map((id) => takeOfCapture(this.workstation.project, id).source));
  }

  dropLast(): Promise<void> {
    return this.#inTurn(async () => this.#open?.booth.dropLast());
  }

  save(): Promise<void> {
    return this.#inTurn(() => this.#save());
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => undefined);
    return done;
  }

  async #booth(): Promise<Booth> {
    const { workstation } = this;
    const { project } = workstation;
    const { setup, settings } = project.state().calibrations.camera;
    const key = JSON.stringify([setup, settings]);
    if (this.#open?.key === key) return this.#open.booth;
    await this.#end();
    const request = (await requestOf(project, 'camera', {})) as Request<'camera'>;
    const booth = new Booth(workstation.requireLive().source, request);
    this.#open = { key, booth, project };
    workstation.onSourceEnd(() => this.#inTurn(() => this.#end()));
    return booth;
  }

  async #save(): Promise<void> {
    const { booth, project } = this.#open ?? {};
    if (booth?.unsaved) await project?.addCapture((path) => booth.save(path));
  }

  async #end(): Promise<void> {
    await this.#save().finally(async () => {
      const open = this.#open;
      this.#open = undefined;
      await open?.booth.close();
    });
  }
}
