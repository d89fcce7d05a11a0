// Samples taken one at a time: by hand, whenever the robot is still, or at suggested poses.
import type { Advice, Look } from '../../../../shared/arm-review';
import { InputError } from '../../../../shared/errors';
import type { SourceSpec } from '../../../../shared/source';
import type { Shot } from '../../../calibrations/arm/arrange';
import { StillWatcher } from '../../../calibrations/arm/stillness';
import type { JobOptions } from '../../../jobs/job';
import type { NewCapture } from '../../../project/project';
import type { JointValues } from '../../../robot/kinematics';
import type { Confirm } from '../../../sources/ros/robot/driver';
import type { Taken } from '../../../sources/sample-log';
import type { Request } from '../../workflow';
import type { Described } from '../read';
import type { Scene } from './desk';
import type { AskDesk } from './desk-thread';
import type { Feed } from './feed';

export class Studio {
  #unsaved: { taken: Taken; shot: Shot }[] = [];
  #lastTaken?: JointValues;
  #present?: JointValues;
  #described?: { given?: string; urdf: Described };

  constructor(
    private readonly feed: Feed,
    private readonly ask: AskDesk,
    private readonly requestOf: () => Promise<Request<'arm'>>,
  ) {}

  get unsaved(): number {
    return this.#unsaved.length;
  }

  /** `ifNew` takes a sample only of a pose that differs from the last one's, and never complains. */
  async look(timeS: number, take?: 'now' | 'ifNew'): Promise<Look> {
    const scene = await this.#scene();
    const { settings } = scene.request;
    const glimpse = await this.feed.glimpse(timeS, scene);
    const { shot, view } = glimpse ? await this.ask('look', glimpse.taken, scene) : {};
    const joints = (this.#present = shot?.joints ?? this.#present) ?? {};
    const obstacle = !glimpse
      ? 'No image with joint states has arrived.'
      : glimpse.stillS < settings.stillS
        ? 'The robot has not settled.'
        : !shot?.sightings.length
          ? 'The target is not in view.'
          : !new StillWatcher(scene.robot, settings).isNewPose(joints, this.#lastTaken)
            ? 'This pose has been taken. Move the robot.'
            : undefined;
    if (take === 'now' && obstacle) throw new InputError(obstacle);
    if (take && glimpse && shot && !obstacle) {
      this.#keep(glimpse.taken, shot);
      return this.look(timeS);
    }
    return { view, joints, obstacle, immobile: this.feed.immobile(), unsaved: this.unsaved };
  }

  dropLast(): void {
    this.#unsaved.pop();
    this.#lastTaken = this.#unsaved.at(-1)?.shot.joints;
  }

  /** `saved` are the files of earlier samples. */
  async advise(saved: SourceSpec[], count = 1): Promise<Advice & { poses: { joints: JointValues }[] }> {
    const scene = await this.#scene();
    const shots = this.#unsaved.map(({ shot }) => shot);
    return this.ask('advise', { saved, shots, count, from: this.#present, movable: this.feed.movable?.(scene) }, scene);
  }

  /** Starts from what the camera sees now. However it ends, the samples that it took are kept. */
  async visit(
    saved: SourceSpec[],
    count: number,
    { timeS, confirm, signal, onProgress }: JobOptions & { timeS: number; confirm: Confirm },
  ): Promise<void> {
    onProgress?.({ fraction: 0, stage: 'Choosing poses' });
    const { immobile, obstacle } = await this.look(timeS, 'ifNew');
    if (immobile) throw new InputError(immobile);
    const { samples, poses } = await this.advise(saved, count);
    if (samples === 0)
      throw new InputError(`${obstacle} Poses are suggested around a first sample, so show the target to the camera.`);
    if (poses.length === 0)
      throw new InputError(
        'No pose was found that is clear and keeps the target in view. Take a few varied samples by hand first.',
      );
    const scene = await this.#scene();
    let [visited, missed] = [0, 0];
    const keep = async (taken: Taken): Promise<void> => {
      const { shot } = await this.ask('look', taken, scene);
      if (shot.sightings.length) this.#keep(taken, shot);
      else missed++;
      this.#present = shot.joints;
      onProgress?.({
        fraction: ++visited / poses.length,
        stage: `Pose ${visited} of ${poses.length}${missed ? `, ${missed} without the target` : ''}`,
      });
    };
    await this.feed.visit?.({ poses: poses.map(({ joints }) => joints), confirm, signal, keep }, scene);
  }

  /** Writes the unsaved samples as a capture, after which they no longer count as unsaved. */
  async save(path: string): Promise<NewCapture> {
    const { request } = await this.#scene();
    const [saving, { label, simulated }] = [[...this.#unsaved], this.feed];
    const named = { label, simulated, urdf: this.#described?.urdf.text };
    const capture = await this.ask(
      'save',
      saving.map(({ taken }) => taken),
      named,
      request,
      path,
    );
    this.#unsaved = this.#unsaved.filter((sample) => !saving.includes(sample));
    return capture;
  }

  #keep(taken: Taken, shot: Shot): void {
    this.#unsaved.push({ taken, shot });
    this.#lastTaken = shot.joints;
  }

  async #scene(): Promise<Scene> {
    const request = await this.requestOf();
    const given = request.urdf?.text;
    if (!this.#described || this.#described.given !== given)
      this.#described = { given, urdf: await this.ask('describe', this.feed.origin(), request) };
    return { robot: this.#described.urdf.robot, request };
  }
}
