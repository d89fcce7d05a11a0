import type { GreyImage } from '../../shared/image';
import type { Dictionary, Pixel } from '../../shared/target';
import { sample, shrink, toGrey } from './image';
import { findMarkers, type Marker } from './opencv';
import { distance, enlarged, meanPixel, minus, plus, times, wedge } from './pixels';

/** Searches a large image small at first, and again at other sizes until it has `enough`. An id seen twice is left out. */
export async function markersIn(
  image: GreyImage,
  dictionary: Dictionary,
  enough: (found: Map<number, Marker>) => boolean,
): Promise<Map<number, Marker>> {
  const first = Math.max(1, Math.round(Math.max(image.width, image.height) / 1200));
  const [found, repeated] = [new Map<number, Marker>(), new Set<number>()];
  for (const factor of new Set([first, Math.ceil(first / 3), 2 * first])) {
    if (enough(found) || Math.min(image.width, image.height) < 16 * factor) break;
    for (const marker of await findMarkers(factor > 1 ? toGrey(shrink(image, factor)) : image, dictionary)) {
      const corners = marker.corners.map((corner) => enlarged(corner, factor));
      const known = found.get(marker.id)?.corners;
      if (!known) found.set(marker.id, { ...marker, corners });
      else if (distance(meanPixel(known), meanPixel(corners)) > distance(known[0], known[2]) / 3)
        repeated.add(marker.id);
    }
  }
  for (const id of repeated) found.delete(id);
  return found;
}

const PROFILE_STEPS = 16;

/** How far along `outward` the edge lies: where a sharp step would hold as much light as the blurred one. */
function edgeOffset(image: GreyImage, on: Pixel, outward: Pixel, reachPx: number): number {
  const greyAt = (share: number): number => sample(image, ...plus(on, outward, share * reachPx));
  const [dark, light] = [(greyAt(-1) + greyAt(-0.85)) / 2, (greyAt(1) + greyAt(0.85)) / 2];
  let total = 0;
  for (let k = 0; k < PROFILE_STEPS; k++) total += greyAt((2 * k + 1) / PROFILE_STEPS - 1) / PROFILE_STEPS;
  return light > dark + 4 ? reachPx * (1 - (2 * (total - dark)) / (light - dark)) : NaN;
}

/** The side from `from` to `to`, moved onto the edge by a least-squares line. */
function fitSide(image: GreyImage, from: Pixel, to: Pixel, reachPx: number): [Pixel, Pixel] {
  const [along, lengthPx] = [minus(to, from), distance(from, to)];
  const outward = times([along[1], -along[0]], 1 / lengthPx);
  const count = Math.min(100, Math.ceil(lengthPx));
  const span = 1 - Math.min(0.5, (2.5 * reachPx) / lengthPx);
  const offsets = Array.from({ length: count }, (_, k) => span * ((k + 0.5) / count - 0.5))
    .map((share) => [share, edgeOffset(image, plus(from, along, 0.5 + share), outward, reachPx)] as Pixel)
    .filter(([, offset]) => Math.abs(offset) < reachPx);
  if (offsets.length < count / 2) return [from, to];
  const [middle, mean] = meanPixel(offsets);
  const [spread, trend] = meanPixel(
    offsets.map(([share, offset]) => [(share - middle) ** 2, (share - middle) * offset]),
  );
  const offsetAt = (share: number): number => mean + ((share - middle) * trend) / spread;
  return [plus(from, outward, offsetAt(-0.5)), plus(to, outward, offsetAt(0.5))];
}

/** Corners from the four whole edges. A corner's own pixels are rounded off by blur, which shrinks the marker. */
export function refineMarker(image: GreyImage, { corners: rough, cells }: Marker): Pixel[] {
  let corners = rough;
  for (let pass = 0; pass < 4; pass++) {
    const sides = corners.map((from, k, all) => {
      const [to, far] = [all[(k + 1) % 4], all[(k + 2) % 4]];
      const cellPx = wedge(minus(to, from), minus(far, to)) / distance(from, to) / cells;
      return fitSide(image, from, to, Math.max(1.5, Math.min(0.6 * cellPx, Math.max(4, 0.3 * cellPx))));
    });
    corners = sides.map(([a, b], k) => {
      const [c, d] = sides[(k + 3) % 4];
      return plus(a, minus(b, a), wedge(minus(c, a), minus(d, c)) / wedge(minus(b, a), minus(d, c)));
    });
  }
  return corners.every((corner, k) => distance(corner, rough[k]) < distance(rough[0], rough[2]) / cells)
    ? corners
    : rough;
}
