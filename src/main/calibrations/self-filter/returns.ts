import { xyzOf } from '../../../shared/cloud';
import { compose, fromTranslation, IDENTITY, transformPoint, type Pose } from '../../../shared/pose';
import { vectorAt } from '../../../shared/vector';
import { ShapeSet } from '../../numerics/shape-set';
import { median } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import type { Part } from '../../robot/parts';
import { partPoses, type Knot, type PosedScan } from './filter';

/** What a capture says about one link. */
export interface LinkReturns {
  /** From each of its returns to its surface; negative inside. */
  distancesM: number[];
  /** Rays that the model says it stops, and those of them that went on far behind it. */
  expected: number;
  passedThrough: number;
  /** Returns beside it, on rays that miss the whole model. */
  beside: number;
}

/** Returns this close to the floor are the floor's, unless their ray meets the robot first and they end a level above it. */
const FLOOR_BAND_M = 0.09;
const LEVEL_M = 0.03;
const FLOOR_SAMPLES = 4000;
const FLOOR_RADIUS_M = 3;

/** The height, in the root frame, of the level below the sensor that holds the most returns; none if it holds few. */
function floorHeight(xyz: Float32Array, away: (index: number) => boolean, T_root_sensor: Pose): number {
  const levels = new Map<number, number[]>();
  let total = 0;
  for (let i = 0; i < xyz.length / 3; i += 1 + 2 * Math.floor(xyz.length / 6 / FLOOR_SAMPLES)) {
    const [x, y, z] = transformPoint(T_root_sensor, vectorAt(xyz, 3 * i));
    if (!away(i) || !(Math.hypot(x, y) < FLOOR_RADIUS_M && z < T_root_sensor[11] - LEVEL_M)) continue;
    const level = Math.round(z / LEVEL_M);
    for (const each of [level - 1, level, level + 1])
      levels
        .set(each, levels.get(each) ?? [])
        .get(each)
        ?.push(z);
    total++;
  }
  const fullest = [...levels.values()].reduce((best, level) => (level.length > best.length ? level : best), []);
  return fullest.length > total / 5 ? median(fullest) : -Infinity;
}

/** The real returns nearest in time to one knot, in the sensor's frame. */
function returnsAt(
  { rays, knots }: PosedScan,
  phases: Float32Array | undefined,
  xyz: Float32Array,
  knot: number,
): Float32Array {
  const T = compose(rays.T_sensor_points ?? IDENTITY, fromTranslation(rays.points.origin));
  const chosen = new Float32Array(xyz.length);
  let length = 0;
  for (let i = 0; i < xyz.length; i += 3) {
    if (Math.round((phases?.[i / 3] || 0) * (knots.length - 1)) !== knot) continue;
    const [x, y, z] = [xyz[i], xyz[i + 1], xyz[i + 2]];
    const range = Math.sqrt(x * x + y * y + z * z);
    if (!(range > (rays.minRangeM ?? 0) && range < Infinity)) continue;
    for (let row = 0; row < 12; row += 4) chosen[length++] = T[row] * x + T[row + 1] * y + T[row + 2] * z + T[row + 3];
  }
  return chosen.subarray(0, length);
}

/** Gives each return near the robot to its nearest link. */
export class ReturnCollector {
  readonly links = new Map<string, LinkReturns>();
  readonly #shapes: ShapeSet;

  constructor(
    workspace: Workspace,
    private readonly parts: readonly Part[],
    private readonly clearanceM: number,
    scaleOf: (part: Part) => number | undefined,
  ) {
    this.#shapes = new ShapeSet(
      workspace,
      parts.map((part) => ({ shape: part.shape, scale: scaleOf(part), shadowPaddingM: 0 })),
    );
  }

  add(scan: PosedScan): void {
    const [xyz, phases] = [xyzOf(scan.rays.points), scan.phases()];
    const slices = scan.knots.map((knot, index) => this.#measure(returnsAt(scan, phases, xyz, index), knot));
    // A slice may face a wall, and see no floor of its own.
    const floors = slices.map(({ floorM }) => floorM).filter(Number.isFinite);
    for (const { tally } of slices) tally(Math.min(...floors, floors.length ? Infinity : -Infinity));
  }

  #of(shape: number): LinkReturns {
    const { link } = this.parts[shape];
    const found = this.links.get(link) ?? { distancesM: [], expected: 0, passedThrough: 0, beside: 0 };
    this.links.set(link, found);
    return found;
  }

  #measure(xyz: Float32Array, knot: Knot): { floorM: number; tally: (floorM: number) => void } {
    const [poses, T] = [partPoses(this.parts, knot), knot.T_root_sensor];
    const nearest = this.#shapes.nearest(xyz, poses, this.clearanceM);
    const hits = this.#shapes.cast(xyz, poses);
    const tally = (floorM: number): void =>
      nearest.shapes.forEach((shape, i) => {
        const hit = hits.shapes[i];
        if (hit < 0 && shape < 0) return;
        const behindM = Math.hypot(...vectorAt(xyz, 3 * i)) * (1 - hits.values[i]);
        const stopped = hit >= 0 && behindM < this.clearanceM / 2;
        if (hit >= 0) this.#of(hit).expected++;
        if (hit >= 0 && !stopped) this.#of(hit).passedThrough++;
        if (shape < 0 || transformPoint(T, vectorAt(xyz, 3 * i))[2] < floorM + (stopped ? LEVEL_M : FLOOR_BAND_M))
          return;
        this.#of(shape).distancesM.push(nearest.values[i]);
        if (hit < 0) this.#of(shape).beside++;
      });
    return { floorM: floorHeight(xyz, (i) => nearest.shapes[i] < 0, T), tally };
  }
}
