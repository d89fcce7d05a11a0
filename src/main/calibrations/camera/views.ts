import type { ImageView } from '../../../shared/image';
import type { Target } from '../../../shared/target';
import { distance } from '../../vision/pixels';
import { sightingOf } from '../../vision/pose';
import { diagonalOf } from './lens-fit';
import type { View } from './rig';

/** One image, with the board's detection if it has one. */
export interface Shot extends ImageView {
  camera: number;
  moment: number;
  label: string;
}

/** Corners that have all moved less than this share of the diagonal show the same view again. */
export const REPEAT_DIAGONALS = 0.005;

type Corners = Pick<View, 'ids' | 'pixels'>;

export const withoutPicture = <Seen extends ImageView>(view: Seen): Seen => ({
  ...view,
  image: { width: 0, height: 0, data: new Uint8Array() },
});

export function repeats(view: Corners, earlier: Corners, limitPx: number): boolean {
  const shared = view.ids.flatMap((id, n) =>
    earlier.ids.includes(id) ? distance(view.pixels[n], earlier.pixels[earlier.ids.indexOf(id)]) : [],
  );
  return shared.length > view.ids.length / 2 && shared.every((px) => px < limitPx);
}

/** Without repeats, which would shrink every sigma and add nothing. */
export function distinctViews(shots: readonly Shot[], camera: number, target: Target): View[] {
  const views: View[] = [];
  shots.forEach((shot, image) => {
    const [detection] = shot.detections;
    if (shot.camera !== camera || !detection) return;
    const view = { ...sightingOf(target, detection), ids: detection.ids, camera, image, moment: shot.moment };
    if (!views.some((earlier) => repeats(view, earlier, REPEAT_DIAGONALS * diagonalOf(shot)))) views.push(view);
  });
  return views;
}
