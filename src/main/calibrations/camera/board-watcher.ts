import type { CameraLook } from '../../../shared/camera-calibration';
import type { ImageView } from '../../../shared/image';
import type { Detection } from '../../../shared/target';
import { diagonalOf } from './lens-fit';
import { REPEAT_DIAGONALS, repeats, type Shot } from './views';

/** A board pauses when its corners stay within this share of the diagonal, for this long. */
const PAUSE = { diagonals: 0.004, timeS: 0.4 };
/** In a new place, some corner is this far from where it was in each earlier image. */
const NEW_DIAGONALS = 0.05;

/** Follows a board through a video, and tells which images are worth keeping. */
export class BoardWatcher {
  #rest?: { camera: number; detection: Detection; sinceS: number };

  /** `views` are each camera's at one time. Of a pair, the first that sees the board decides. */
  judge(
    timeS: number,
    views: readonly ImageView[],
    kept: readonly Pick<Shot, 'camera' | 'detections'>[],
  ): Pick<CameraLook, 'obstacle' | 'hint'> {
    const camera = views.findIndex(({ detections }) => detections.length);
    if (camera < 0) {
      this.#rest = undefined;
      return { obstacle: 'The board is not in view.' };
    }
    const [[detection], diagonal] = [views[camera].detections, diagonalOf(views[camera])];
    if (this.#rest?.camera !== camera || !repeats(detection, this.#rest.detection, PAUSE.diagonals * diagonal))
      this.#rest = { camera, detection, sinceS: timeS };

    const earlier = kept.filter((shot) => shot.camera === camera).flatMap(({ detections }) => detections);
    const isWithin = (diagonals: number): boolean =>
      earlier.some((other) => repeats(detection, other, diagonals * diagonal));
    const moveOn = 'Taken. Move the board to a new place.';
    if (isWithin(REPEAT_DIAGONALS)) return { obstacle: moveOn };
    if (isWithin(NEW_DIAGONALS)) return { hint: moveOn };
    return timeS - this.#rest.sinceS < PAUSE.timeS ? { hint: 'Hold the board still.' } : {};
  }
}
