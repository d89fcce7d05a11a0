// Finds the level surfaces in a scene, and decides which of them is the floor.
import {
  add,
  angleBetween,
  DEGREE,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  tangentsOf,
  vectorAt,
  type Vec3,
} from '../../../shared/vector';
import { allOffsets, heightAt, tightenPlane, type Plane, type PlaneFit } from '../../numerics/plane';
import { bestBy, spreadOut } from '../../numerics/statistics';
import { FLAT_ROUGHNESS, type Surface } from '../../numerics/surface';

export interface Level extends PlaneFit {
  areaM2: number;
  /** How much lies well below it, for each point that lies on it. Next to nothing lies below a floor. */
  below: number;
}

export interface LevelSearch {
  up: Vec3;
  maxTiltRad: number;
  /** The highest lidar. Surfaces well above it are ceilings, seen from below. */
  eye: Vec3;
  radiusM: number;
}

const MAX_LEVELS = 6;
const COARSE = { binM: 0.08, stepRad: 2 * DEGREE };
const FINE = { binM: 0.04, stepRad: 0.4 * DEGREE };
const BANDS_M = [0.06, 0.05, 0.04, 0.04, 0.04, 0.04];
const LEAST_AREA_M2 = 0.25;
const ABOVE_EYE_M = 0.3;

/** Directions within a cone, about `stepRad` apart. */
function directionsWithin(axis: Vec3, coneRad: number, stepRad: number): Vec3[] {
  const [u, v] = tangentsOf(axis);
  const count = Math.ceil((2 * Math.PI * (1 - Math.cos(coneRad))) / stepRad ** 2);
  return Array.from({ length: count }, (_, index) => {
    const along = 1 - ((1 - Math.cos(coneRad)) * index) / count;
    const [across, turn] = [Math.sqrt(1 - along ** 2), index * Math.PI * (3 - Math.sqrt(5))];
    return normalize(
      add(scale(axis, along), add(scale(u, across * Math.cos(turn)), scale(v, across * Math.sin(turn)))),
    );
  });
}

/** The tallest pair of bins in a histogram of heights along `normal`. */
function tallestBin(
  { points, normals }: Surface,
  sample: Int32Array,
  normal: Vec3,
  binM: number,
  search: LevelSearch,
): Plane & { votes: number } {
  const top = { normal, offset: dot(normal, search.eye) + ABOVE_EYE_M };
  const through = { normal, offset: 0 };
  const bins = new Int32Array(Math.ceil((search.radiusM + ABOVE_EYE_M) / binM) + 1);
  for (const at of sample) {
    const depthM = -heightAt(top, points, at);
    // A point that is known to lie on a wall has no say.
    if (depthM > 0 && (normals[at + 3] > FLAT_ROUGHNESS || Math.abs(heightAt(through, normals, at)) > 0.9))
      bins[(depthM / binM) | 0]++;
  }
  let best = 1;
  for (let bin = 2; bin < bins.length; bin++) if (bins[bin] + bins[bin - 1] > bins[best] + bins[best - 1]) best = bin;
  return { normal, offset: top.offset - best * binM, votes: bins[best] + bins[best - 1] };
}

/** Surfaces that face up, each found by a height histogram and then by ever tighter plane fits. */
export function findLevels(surface: Surface, search: LevelSearch): Level[] {
  const { points, normals, voxelM } = surface;
  const facesAlong = (normal: Vec3, at: number): boolean => Math.abs(dot(normal, vectorAt(normals, at))) > 0.9;
  const [x, y, z] = search.eye;
  const near = allOffsets(points).filter(
    (at) => Math.hypot(points[at] - x, points[at + 1] - y, points[at + 2] - z) < search.radiusM,
  );
  const levels: Level[] = [];
  let left = near;
  for (let round = 0; round < MAX_LEVELS; round++) {
    const sample = Int32Array.from(spreadOut([...left], 2000));
    // Every level surface is nearly parallel to the first one found.
    const [axis, coneRad] = levels.length ? [levels[0].normal, 6 * DEGREE] : [search.up, search.maxTiltRad];
    const peakWithin = (centre: Vec3, cone: number, { binM, stepRad }: typeof FINE): Plane | undefined =>
      bestBy(
        directionsWithin(centre, cone, Math.max(stepRad, cone / 25)).map((normal) =>
          tallestBin(surface, sample, normal, binM, search),
        ),
        ({ votes }) => votes,
      );
    const rough = peakWithin(axis, coneRad, COARSE);
    // A cambered road holds several planes, which only narrow bins tell apart.
    const peak = rough && peakWithin(rough.normal, 3 * DEGREE, FINE);
    const fit =
      peak &&
      tightenPlane(
        points,
        left.filter((at) => normals[at + 3] > FLAT_ROUGHNESS || facesAlong(peak.normal, at)),
        peak,
        BANDS_M,
      );
    if (!fit) break;
    const on = left.filter((at) => Math.abs(heightAt(fit, points, at)) < 0.04);
    // A slice through walls and clutter has many points too, but they do not face up.
    const areaM2 =
      on.filter((at) => normals[at + 3] < FLAT_ROUGHNESS && facesAlong(fit.normal, at)).length * voxelM ** 2;
    const below = near.filter((at) => heightAt(fit, points, at) < -RISE_M.furniture).length / on.length;
    if (areaM2 >= LEAST_AREA_M2 && angleBetween(fit.normal, search.up) <= search.maxTiltRad)
      levels.push({ ...fit, areaM2, below });
    left = left.filter((at) => Math.abs(heightAt(fit, points, at)) > 0.08);
  }
  return levels;
}

/** Larger than this, a surface may be furniture or may be the floor. */
const FURNITURE_AREA_M2 = 12;
/** Between these lies the top of anything that could pass for the floor. Less is a rug or a road's camber. */
const RISE_M = { least: 0.12, furniture: 0.3, most: 1.4 };
/** A lower level that lies farther off than this is another part of the terrain. */
const NEARBY_M = 6;
/** How far the floor may be from where the robot's description puts it. */
export const EXPECTED_WITHIN_M = 0.15;

export interface FloorChoice {
  floor: Level;
  /** Another level that might be the floor instead. */
  rival?: Level;
}

/** `expected` is a point where the robot's description puts the floor. */
export function chooseFloor(levels: readonly Level[], eye: Vec3, expected?: Vec3): FloorChoice | undefined {
  const plausible = levels.filter((level) => !expected || Math.abs(heightAt(level, expected, 0)) < EXPECTED_WITHIN_M);
  const largest = bestBy(plausible, ({ areaM2 }) => areaM2);
  if (!largest || expected) return largest && { floor: largest };
  const depthOf = ({ centre }: Level): number => -heightAt(largest, centre, 0);
  const beneath = levels.filter(
    (level) =>
      depthOf(level) > RISE_M.least &&
      depthOf(level) < RISE_M.most &&
      norm(subtract(level.centre, eye)) < NEARBY_M &&
      angleBetween(level.normal, largest.normal) < 5 * DEGREE,
  );
  if (largest.areaM2 < FURNITURE_AREA_M2) return { floor: bestBy(beneath, depthOf) ?? largest };
  // A very large surface with another below it: a conference table or a stage, or the floor beside a pit or a kerb.
  const lower = bestBy(beneath, ({ areaM2 }) => areaM2);
  if (!lower || lower.areaM2 < 1) return { floor: largest };
  const lowerWins = depthOf(lower) > RISE_M.furniture || lower.areaM2 > largest.areaM2 / 2;
  return lowerWins ? { floor: lower, rival: largest } : { floor: largest, rival: lower };
}
