// The heavy work behind taking a live camera's images one at a time.
import type { CameraAdvice } from '../../../../shared/camera-calibration';
import type { ImageView } from '../../../../shared/image';
import type { SourceSpec } from '../../../../shared/source';
import type { Target } from '../../../../shared/target';
import { adviseOn } from '../../../calibrations/camera/advice';
import { withoutPicture, type Shot } from '../../../calibrations/camera/views';
import type { RawMessage, Topic } from '../../../formats/recording';
import { readImage } from '../../../formats/ros/image';
import { taskContext } from '../../../jobs/job';
import type { NewCapture } from '../../../project/project';
import { memorySource } from '../../../sources/memory-source';
import type { Source } from '../../../sources/source';
import { detectTarget } from '../../../vision/detect';
import { viewOf } from '../../../vision/image';
import { recordCapture } from '../../capture';
import { withReadings } from '../../sources';
import { nanosecondsOf } from '../../span';
import type { Request } from '../../workflow';
import { boardOf, readShots } from '../shots';

const PICTURE_WIDTH = 800;

/** Each camera's message of one moment. */
export type Exposure = RawMessage[];

export class Darkroom {
  /** By capture and set-up. A capture never changes. */
  readonly #shots = new Map<string, Shot[]>();

  async look(exposure: Exposure, topics: Topic[], target: Target): Promise<ImageView[]> {
    const views: ImageView[] = [];
    for (const [camera, { data }] of exposure.entries()) {
      const { image } = readImage(data, topics[camera]);
      const detection = await detectTarget(image, target);
      views.push(viewOf(image, detection ? [detection] : [], PICTURE_WIDTH));
    }
    return views;
  }

  /** `saved` are captures, and `unsaved` the views of each moment that is in none yet. */
  async advise(
    saved: SourceSpec[],
    unsaved: ImageView[][],
    cameras: number,
    request: Request<'camera'>,
  ): Promise<{ advice: CameraAdvice; saved: Shot[] }> {
    const shots: Shot[] = [];
    const add = (more: Shot[]): void => {
      const first = (shots.at(-1)?.moment ?? 0) + 1;
      shots.push(...more.map((shot) => ({ ...shot, moment: first + shot.moment })));
    };
    for (const source of saved) add(await this.#savedShots(source, request));
    const ofCaptures = [...shots];
    add(unsaved.flatMap((views, moment) => views.map((view, camera) => ({ ...view, camera, moment, label: '' }))));
    return { advice: adviseOn(shots, cameras, boardOf(request), request.settings), saved: ofCaptures };
  }

  /** The moments are logged a second apart. Their stamps, which pair them, stay as they were. */
  save(
    exposures: Exposure[],
    topics: Topic[],
    named: Pick<Source, 'label' | 'simulated'>,
    request: Request<'camera'>,
    path: string,
  ): Promise<NewCapture> {
    const messages = exposures.flatMap((exposure, moment) =>
      exposure.map((message) => ({ ...message, logTimeNs: nanosecondsOf(moment + 1) })),
    );
    const counted = topics.map((topic) => ({ ...topic, count: exposures.length }));
    return recordCapture('camera', { source: memorySource(counted, messages, named) }, request, path, taskContext({}));
  }

  async close(): Promise<void> {
    this.#shots.clear();
  }

  async #savedShots(source: SourceSpec, request: Request<'camera'>): Promise<Shot[]> {
    const key = JSON.stringify([source, request.setup, request.settings]);
    const read = async (): Promise<readonly Shot[]> =>
      (await withReadings([{ source }], (readings) => readShots(readings, request, taskContext({})))).shots;
    const shots = this.#shots.get(key) ?? (await read()).map(withoutPicture);
    this.#shots.set(key, shots);
    return shots;
  }
}
