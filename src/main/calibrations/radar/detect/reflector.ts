import { estimatorOf, isPlanar, type RadarSettings } from '../../../../shared/settings/radar';
import { add, cross, dot, norm, normalize, scale, subtract, vectorAt, type Vec3 } from '../../../../shared/vector';
import { heightAt, type Plane } from '../../../numerics/plane';
import { bestBy, sum } from '../../../numerics/statistics';
import { meanOf } from '../fit/closed-form';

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

/**
 * Inside a trihedral, a point at a distance from the axis lies this many times as far in front of the corner: from
 * 0.71 on the edges to 1.41 in the middle of a face.
 */
const DEPTH_PER_RADIUS = 1.1;
/** The range scatter about that rule, over the uncertainty of the rule itself, squared. */
const RULE_WEIGHT_M2 = (0.03 / 0.3) ** 2;

export const pointsOf = (xyz: Float32Array): Vec3[] =>
  Array.from({ length: xyz.length / 3 }, (_, i) => vectorAt(xyz, 3 * i));

function middleOf(xyz: Float32Array): Vec3 {
  const total = [0, 0, 0];
  for (let i = 0; i < xyz.length; i++) total[i % 3] += xyz[i];
  return scale(vectorAt(total, 0), 3 / xyz.length);
}

/**
 * The radar measures the range of the inner corner, and the lidar hits the faces in front of it. With enough points
 * the funnel's depth is measured, since a mirror-like reflector shows the lidar none.
 */
function innerCorner(head: readonly Vec3[], settings: RadarSettings): Vec3 {
  const middle = meanOf(head);
  const sight = normalize(middle);
  const offsets = head.map((point) => subtract(point, middle));
  const radii = offsets.map((offset) => norm(cross(offset, sight)));
  const meanRadius = sum(radii) / radii.length;
  const measured = head.length > settings.reflector_points_threshold;
  const spread = measured ? sum(radii.map((radius) => (radius - meanRadius) ** 2)) : 0;
  const funnel = measured ? -sum(radii.map((radius, i) => (radius - meanRadius) * dot(offsets[i], sight))) : 0;
  const slope = (funnel + RULE_WEIGHT_M2 * DEPTH_PER_RADIUS) / (spread + RULE_WEIGHT_M2);
  return add(middle, scale(sight, Math.min(Math.SQRT2, Math.max(0, slope)) * meanRadius));
}

function plainCentre(points: readonly Vec3[], top: Vec3, eye: Vec3, up: Vec3, settings: RadarSettings): Vec3 {
  const near = points.filter((point) => norm(subtract(point, top)) <= settings.reflector_radius);
  // The rule of the farthest point came with the 3D estimators.
  const farthest = !isPlanar(estimatorOf(settings)) && points.length > settings.reflector_points_threshold;
  return (farthest && bestBy(near, (point) => norm(cross(subtract(point, eye), up)))) || meanOf(near);
}

function widthOf(points: readonly Vec3[], up: Vec3): number {
  const sideways = normalize(cross(up, points[0]));
  const places = points.map((point) => dot(point, sideways)).sort((a, b) => a - b);
  return places[places.length - 1] - places[0];
}

/** `eye` is the radar's place in the lidar's frame. */
export function classify(xyz: Float32Array, ground: Plane, eye: Vec3, settings: RadarSettings): Thing {
  let topAt = 0;
  for (let at = 3; at < xyz.length; at += 3) if (heightAt(ground, xyz, at) > heightAt(ground, xyz, topAt)) topAt = at;
  const heightM = heightAt(ground, xyz, topAt);
  const middle = middleOf(xyz);
  const thing = { xyz, heightM, position: middle, plainPosition: middle };
  if (xyz.length / 3 < settings.lidar_cluster_min_points) return { ...thing, kind: 'sparse' };
  if (heightM > settings.reflector_max_height) return { ...thing, kind: 'tall' };
  if (xyz.length / 3 > settings.lidar_cluster_max_points) return { ...thing, kind: 'large' };

  const points = pointsOf(xyz);
  const within = (radii: number): Vec3[] =>
    points.filter((point) => heightM - heightAt(ground, point, 0) <= radii * settings.reflector_radius);
  // Deep enough for the shoulders under a head, and short of where a tripod's legs spread.
  if (widthOf(within(4), ground.normal) > settings.reflector_max_width) return { ...thing, kind: 'wide' };
  return {
    ...thing,
    kind: 'reflector',
    position: innerCorner(within(2), settings),
    plainPosition: plainCentre(points, vectorAt(xyz, topAt), eye, ground.normal, settings),
  };
}
