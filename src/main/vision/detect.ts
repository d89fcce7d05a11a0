import type { GreyImage } from '../../shared/image';
import type { Detection, Dictionary, Target } from '../../shared/target';
import { markersIn, refineMarker } from './aruco';
import { findCharuco } from './charuco';
import { findChessboard } from './chessboard/find';
import type { Marker } from './opencv';

/** For each target, where the image shows it. Markers of one dictionary share one search. */
export async function detectTargets(image: GreyImage, targets: readonly Target[]): Promise<(Detection | undefined)[]> {
  const searches = new Map<Dictionary, Map<number, Marker>>();
  async function detect(target: Target): Promise<Detection | undefined> {
    if (target.kind === 'charuco') return findCharuco(image, target);
    if (target.kind === 'chessboard') return findChessboard(image, target.columns, target.rows).detection;
    const { dictionary } = target;
    const wanted = targets.flatMap((each) => (each.kind === 'aruco' && each.dictionary === dictionary ? each.id : []));
    const markers =
      searches.get(dictionary) ?? (await markersIn(image, dictionary, (found) => wanted.every((id) => found.has(id))));
    searches.set(dictionary, markers);
    const marker = markers.get(target.id);
    return marker && { ids: [0, 1, 2, 3], pixels: refineMarker(image, marker) };
  }
  const detections: (Detection | undefined)[] = [];
  for (const target of targets) detections.push(await detect(target));
  return detections;
}

export const detectTarget = async (image: GreyImage, target: Target): Promise<Detection | undefined> =>
  (await detectTargets(image, [target]))[0];
