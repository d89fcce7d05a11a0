// A live camera's images, taken one at a time: by hand, or whenever the board pauses in a new place.
import type { CameraAdvice, CameraLook } from '../../../../shared/camera-calibration';
import { InputError } from '../../../../shared/errors';
import type { ImageView } from '../../../../shared/image';
import type { SourceSpec } from '../../../../shared/source';
import { BoardWatcher } from '../../../calibrations/camera/board-watcher';
import { withoutPicture, type Shot } from '../../../calibrations/camera/views';
import type { Topic } from '../../../formats/recording';
import { inThread, type Ask } from '../../../jobs/resident';
import { sum } from '../../../numerics/statistics';
import type { NewCapture } from '../../../project/project';
import type { LiveSource } from '../../../sources/ros/live/live-source';
import { secondsOf } from '../../span';
import type { Request } from '../../workflow';
import { imageTopicsAmong } from '../frames';
import { boardOf } from '../shots';
import type { Darkroom, Exposure } from './darkroom';
import { Viewfinder } from './viewfinder';

/** The build puts every chunk beside the worker's entry. */
const WORKER_FILE = './camera-darkroom.js';
const HEAVY_BYTES = 256e6;

const darkroom = (): Ask<Darkroom> => inThread(new URL(WORKER_FILE, import.meta.url));

export class Booth {
  readonly #topics: Topic[];
  readonly #viewfinder: Viewfinder;
  readonly #watcher = new BoardWatcher();
  /** Two threads, so that the picture goes on while the lens is fitted. */
  readonly #ask = { quick: darkroom(), slow: darkroom() };
  #unsaved: { exposure: Exposure; views: ImageView[] }[] = [];
  #saved: Pick<Shot, 'camera' | 'detections'>[] = [];
  #last?: { exposure: Exposure; views: ImageView[] };

  constructor(
    private readonly source: LiveSource,
    private readonly request: Request<'camera'>,
  ) {
    this.#topics = imageTopicsAmong(source.topics(), source.label, request.setup);
    this.#viewfinder = new Viewfinder(source, this.#topics, request.settings.maxSkewS);
  }

  get unsaved(): number {
    return this.#unsaved.length;
  }

  /** A solve reads no more images of one capture. */
  get isFull(): boolean {
    return this.unsaved >= this.request.settings.maxImages;
  }

  get isHeavy(): boolean {
    return sum(this.#unsaved.flatMap(({ exposure }) => exposure.map(({ data }) => data.length))) > HEAVY_BYTES;
  }

  /** `ifNew` takes the image only if the board pauses in a new place, and never complains. */
  async look(take?: 'now' | 'ifNew'): Promise<CameraLook> {
    const exposure = this.#viewfinder.newest();
    if (typeof exposure === 'string') {
      if (take === 'now') throw new InputError(exposure);
      return { views: [], obstacle: exposure, unsaved: this.unsaved };
    }
    const views =
      this.#last?.exposure[0] === exposure[0]
        ? this.#last.views
        : await this.#ask.quick('look', exposure, this.#topics, boardOf(this.request));
    this.#last = { exposure, views };
    const judge = (): ReturnType<BoardWatcher['judge']> =>
      this.#watcher.judge(secondsOf(exposure[0].logTimeNs), views, [...this.#saved, ...this.#unsavedShots()]);
    const { obstacle, hint } = judge();
    if (take === 'now' && obstacle) throw new InputError(obstacle);
    if (take && !obstacle && (take === 'now' || !hint))
      this.#unsaved.push({ exposure, views: views.map(withoutPicture) });
    return { views, ...judge(), unsaved: this.unsaved };
  }

  dropLast(): void {
    this.#unsaved.pop();
  }

  /** `saved` are the files of earlier images. */
  async advise(saved: SourceSpec[]): Promise<CameraAdvice> {
    const unsaved = this.#unsaved.map(({ views }) => views);
    const answer = await this.#ask.slow('advise', saved, unsaved, this.#topics.length, this.request);
    this.#saved = answer.saved;
    return answer.advice;
  }

  /** Writes the unsaved images as a capture, after which they no longer count as unsaved. */
  async save(path: string): Promise<NewCapture> {
    const [saving, shots, { label, simulated }] = [[...this.#unsaved], this.#unsavedShots(), this.source];
    const exposures = saving.map(({ exposure }) => exposure);
    const capture = await this.#ask.slow('save', exposures, this.#topics, { label, simulated }, this.request, path);
    this.#unsaved = this.#unsaved.filter((each) => !saving.includes(each));
    this.#saved.push(...shots);
    return capture;
  }

  async close(): Promise<void> {
    this.#viewfinder.close();
    await Promise.all(Object.values(this.#ask).map((ask) => ask('close')));
  }

  #unsavedShots(): Pick<Shot, 'camera' | 'detections'>[] {
    return this.#unsaved.flatMap(({ views }) => views.map(({ detections }, camera) => ({ camera, detections })));
  }
}
