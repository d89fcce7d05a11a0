import type { RadarSettings } from '../../../../shared/settings/radar';
import { cross, dot, norm, normalize, ZERO, type Vec3 } from '../../../../shared/vector';
import { heightAt, type Plane } from '../../../numerics/plane';

/** A head wider than the setting allows needs this much stand in view beneath it, with at most this share of the points. */
const STAND = { lengthM: 0.12, share: 0.12 };
const ROW = { heightM: 0.05, gapM: 0.1, gapRad: 0.008 };

function placesAcross(points: readonly Vec3[], up: Vec3): number[] {
  const sideways = points.length > 0 ? normalize(cross(up, points[0])) : ZERO;
  return points.map((point) => dot(point, sideways)).sort((a, b) => a - b);
}

function widthOf(points: readonly Vec3[], up: Vec3): number {
  const places = placesAcross(points, up);
  return places.length > 0 ? places[places.length - 1] - places[0] : 0;
}

/** Whether some level row of the points runs on for this far with no gap, as on a body and not on legs. */
function isSolid(points: readonly Vec3[], ground: Plane, widthM: number): boolean {
  const rows: Vec3[][] = [];
  for (const point of points) (rows[Math.floor(heightAt(ground, point, 0) / ROW.heightM)] ??= []).push(point);
  return rows.some((row) => {
    const gapM = Math.max(ROW.gapM, ROW.gapRad * norm(row[0]));
    const places = placesAcross(row, ground.normal);
    let [start, stepM] = [places[0], Infinity];
    return places.slice(1).some((place, i) => {
      if (place - places[i] > gapM) [start, stepM] = [place, Infinity];
      else stepM = Math.min(stepM, place - places[i]);
      // A surface reaches half a step beyond its outermost points.
      return place > start && place - start + stepM > widthM;
    });
  });
}

/** The points of the reflector itself, without its stand. Undefined for the shape of a person. */
export function headOf(
  points: readonly Vec3[],
  ground: Plane,
  heightM: number,
  settings: RadarSettings,
): Vec3[] | undefined {
  const { reflector_radius: radiusM } = settings;
  const depthOf = (point: Vec3): number => heightM - heightAt(ground, point, 0);
  const between = (fromM: number, toM: number): Vec3[] =>
    points.filter((point) => depthOf(point) > fromM && depthOf(point) <= toM);
  const widestM = Math.max(settings.reflector_max_width, 3 * radiusM);
  const [head, under] = [between(-1, 2 * radiusM), between(2 * radiusM, 4 * radiusM)];
  const [headM, underM] = [head, under].map((part) => widthOf(part, ground.normal));
  // A tripod's legs may spread as far as shoulders, but they catch few points and leave gaps.
  const isStand = (part: readonly Vec3[], most: number): boolean =>
    part.length < most && !isSolid(part, ground, widestM / 2);
  const hasBody = isSolid(between(2 * radiusM, Infinity), ground, widestM);
  if (
    headM <= widestM &&
    !hasBody &&
    !isSolid(head, ground, widestM) &&
    (underM <= widestM || isStand(under, head.length / 2))
  )
    return head;

  // A large reflector is about as tall as it is wide, and has next to nothing beneath it.
  const sizeM = Math.max(headM, underM);
  const large = between(-1, 1.15 * sizeM);
  const depths = large.map(depthOf).sort((a, b) => a - b);
  const wellSeen =
    depths[depths.length - 1] > 0.6 * sizeM && depths.every((depth, i) => depth - depths[i && i - 1] < STAND.lengthM);
  const isRaised = heightM - 1.15 * sizeM - settings.ransac_threshold > STAND.lengthM;
  const fits = sizeM < 1.6 * widestM && wellSeen && isRaised && headM > 0.7 * sizeM;
  return fits && isStand(between(1.15 * sizeM, Infinity), STAND.share * points.length) ? large : undefined;
}
