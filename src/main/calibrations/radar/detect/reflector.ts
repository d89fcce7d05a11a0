import { estimatorOf, isPlanar, radarSettings, type RadarSettings } from '../../../../shared/settings/radar';
import { cross, dot, norm, normalize, scale, subtract, vectorAt, ZERO, type Vec3 } from '../../../../shared/vector';
import { heightAt, type Plane } from '../../../numerics/plane';
import { bestBy } from '../../../numerics/statistics';
import { meanOf } from '../fit/closed-form';
import type { Funnel } from './funnel';

/** A cluster of the lidar's foreground. */
export interface Thing {
  /** `sparse` and `large` are outside the limits on points; `tall` and `wide` are taken for people. */
  kind: 'reflector' | 'sparse' | 'large' | 'tall' | 'wide';
  xyz: Float32Array;
  /** A reflector's corner; the middle of anything else. */
  position: Vec3;
  /** Where TIER IV's method puts a reflector. */
  plainPosition: Vec3;
  heightM: number;
}

/** A reflector at the radar's height reaches no farther above it than this. */
const ABOVE_RADAR_M = 0.35;
/** A head wider than the setting allows needs this much stand in view beneath it, with at most this share of the points. */
const STAND = { lengthM: 0.12, share: 0.12 };

const ROW = { heightM: 0.05, gapM: 0.1, gapRad: 0.008 };

export const pointsOf = (xyz: Float32Array): Vec3[] =>
  Array.from({ length: xyz.length / 3 }, (_, i) => vectorAt(xyz, 3 * i));

function middleOf(xyz: Float32Array): Vec3 {
  const total = [0, 0, 0];
  for (let i = 0; i < xyz.length; i++) total[i % 3] += xyz[i];
  return scale(vectorAt(total, 0), 3 / xyz.length);
}

function plainCentre(points: readonly Vec3[], top: Vec3, eye: Vec3, up: Vec3, settings: RadarSettings): Vec3 {
  const near = points.filter((point) => norm(subtract(point, top)) <= settings.reflector_radius);
  // The rule of the farthest point came with the 3D estimators.
  const farthest = !isPlanar(estimatorOf(settings)) && points.length > settings.reflector_points_threshold;
  return (farthest && bestBy(near, (point) => norm(cross(subtract(point, eye), up)))) || meanOf(near);
}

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
    let start = places[0];
    return places.some((place, i) => {
      if (place - places[i - 1] > gapM) start = place;
      return place - start > widthM;
    });
  });
}

/** A 2D radar needs the reflector at its own height, so one that is mounted high lifts the default limit. */
function tallestM(
  ground: Plane,
  eye: Vec3 | undefined,
  { reflector_max_height: limitM, plain }: RadarSettings,
): number {
  if (plain || !eye || limitM !== radarSettings.reflector_max_height.default) return limitM;
  return Math.max(limitM, heightAt(ground, eye, 0) + ABOVE_RADAR_M);
}

/** The points of the reflector itself, without its stand. Undefined for the shape of a person. */
function headOf(points: readonly Vec3[], ground: Plane, heightM: number, settings: RadarSettings): Vec3[] | undefined {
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
  if (headM <= widestM && (underM <= widestM || isStand(under, head.length / 2))) return head;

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

/** `eye` is the radar's place in the lidar's frame, if that is known. */
export function classify(
  xyz: Float32Array,
  ground: Plane,
  eye: Vec3 | undefined,
  funnel: Funnel,
  settings: RadarSettings,
): Thing {
  let topAt = 0;
  for (let at = 3; at < xyz.length; at += 3) if (heightAt(ground, xyz, at) > heightAt(ground, xyz, topAt)) topAt = at;
  const heightM = heightAt(ground, xyz, topAt);
  const middle = middleOf(xyz);
  const thing = { xyz, heightM, position: middle, plainPosition: middle };
  if (xyz.length / 3 < settings.lidar_cluster_min_points) return { ...thing, kind: 'sparse' };
  if (heightM > tallestM(ground, eye, settings)) return { ...thing, kind: 'tall' };
  if (xyz.length / 3 > settings.lidar_cluster_max_points) return { ...thing, kind: 'large' };

  const points = pointsOf(xyz);
  const head = headOf(points, ground, heightM, settings);
  if (!head) return { ...thing, kind: 'wide' };
  return {
    ...thing,
    kind: 'reflector',
    position: funnel.cornerOf(head, head.length > settings.reflector_points_threshold),
    plainPosition: plainCentre(points, vectorAt(xyz, topAt), eye ?? ZERO, ground.normal, settings),
  };
}
