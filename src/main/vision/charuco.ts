import type { GreyImage } from '../../shared/image';
import type { Detection, Pixel, TargetOf } from '../../shared/target';
import { bestBy } from '../numerics/statistics';
import { markersIn, refineMarker } from './aruco';
import { crossingContrast, refineCrossing, widestWindowPx, type Crossing } from './crossing';
import type { Marker } from './opencv';
import { markerSquares } from './pattern';
import { distance, lengthOf, meanPixel, minus, quadMap } from './pixels';

const LEAST_CORNERS = 6;
/** Below this share of agreeing neighbours, the board has another layout than the one described. */
const LEAST_AGREEMENT = 0.8;

/** Each corner whose two markers were both seen and agree on where it is. */
function predictCorners(
  board: TargetOf<'charuco'>,
  markers: Map<number, Marker>,
  startsWhite: boolean,
): Map<number, Crossing> {
  const { columns, rows, squareM, markerM } = board;
  const claims = new Map<number, Crossing[]>();
  markerSquares(board, startsWhite).forEach((square, id) => {
    const marker = markers.get(id);
    if (!marker) return;
    const inMarker = quadMap(marker.corners);
    const inSquare = (x: number, y: number): Pixel =>
      inMarker(0.5 + ((x - 0.5) * squareM) / markerM, 0.5 + ((y - 0.5) * squareM) / markerM);
    for (let k = 0; k < 4; k++) {
      const [x, y] = [k % 2, k >> 1];
      const [column, row] = [(square % columns) + x - 1, Math.floor(square / columns) + y - 1];
      if (column < 0 || row < 0 || column > columns - 2 || row > rows - 2) continue;
      const claim = {
        at: inSquare(x, y),
        across: minus(inSquare(1, y), inSquare(0, y)),
        down: minus(inSquare(x, 1), inSquare(x, 0)),
      };
      const corner = row * (columns - 1) + column;
      claims.set(corner, [...(claims.get(corner) ?? []), claim]);
    }
  });
  const pairs = [...claims].filter(([, both]) => both.length === 2);
  const agreeing = pairs.filter(([, [a, b]]) => distance(a.at, b.at) < 0.25 * (lengthOf(a.across) + lengthOf(a.down)));
  if (agreeing.length < LEAST_AGREEMENT * pairs.length) return new Map();
  return new Map(
    agreeing.map(([corner, both]) => {
      const [at, across, down] = (['at', 'across', 'down'] as const).map((key) =>
        meanPixel(both.map((claim) => claim[key])),
      );
      return [corner, { at, across, down }];
    }),
  );
}

/** Whichever corners are in view, unless they are too few or lie on one line. */
export async function findCharuco(image: GreyImage, board: TargetOf<'charuco'>): Promise<Detection | undefined> {
  const markers = await markersIn(image, board.dictionary, ({ size }) => size > 0.4 * board.columns * board.rows);
  for (const marker of markers.values()) marker.corners = refineMarker(image, marker);
  const layouts = (board.rows % 2 ? [false] : [false, true]).map((white) => predictCorners(board, markers, white));
  // The window must stop short of the markers, which are not alike.
  const reach = (0.85 * (1 - board.markerM / board.squareM)) / 2;
  const detection: Detection = { ids: [], pixels: [] };
  for (const [id, crossing] of [...(bestBy(layouts, ({ size }) => size) ?? [])].sort(([a], [b]) => a - b)) {
    const least = 2.5 / Math.min(lengthOf(crossing.across), lengthOf(crossing.down));
    const at = refineCrossing(image, crossing, Math.max(reach, least), widestWindowPx(image));
    if (!at || !crossingContrast(image, { ...crossing, at }, Math.max(reach, least))) continue;
    detection.ids.push(id);
    detection.pixels.push(at);
  }
  return detection.ids.length >= LEAST_CORNERS && spansPlane(detection.ids, board.columns - 1) ? detection : undefined;
}

/** A pose needs two corners off any line that the others lie on. */
function spansPlane(ids: readonly number[], columns: number): boolean {
  const places = ids.map((id) => [id % columns, Math.floor(id / columns)]);
  const offLine = ([ax, ay]: number[], [bx, by]: number[]): number =>
    places.filter(([x, y]) => (bx - ax) * (y - ay) !== (by - ay) * (x - ax)).length;
  return [0, 1, 2].every((k) => offLine(places[k], places[(k + 1) % 3]) >= 2);
}
