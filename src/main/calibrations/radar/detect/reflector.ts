import { estimatorOf, isPlanar, radarSettings, type RadarSettings } from '../../../../shared/settings/radar';
import { cross, norm, scale, subtract, vectorAt, ZERO, type Vec3 } from '../../../../shared/vector';
import { heightAt, type Plane } from '../../../numerics/plane';
import { bestBy } from '../../../numerics/statistics';
import { meanOf } from '../fit/closed-form';
import type { Funnel } from './funnel';
import { headOf } from './silhouette';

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

/** A 2D radar needs the reflector at its own height, so one that is mounted high lifts the default limit. */
function tallestM(
  ground: Plane,
  eye: Vec3 | undefined,
  { reflector_max_height: limitM, plain }: RadarSettings,
): number {
  if (plain || !eye || limitM !== radarSettings.reflector_max_height.default) return limitM;
  return Math.max(limitM, heightAt(ground, eye, 0) + ABOVE_RADAR_M);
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
