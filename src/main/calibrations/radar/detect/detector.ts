import type { PointRecords } from '../../../../shared/cloud';
import { axisOf, IDENTITY, invert, translationOf } from '../../../../shared/pose';
import type { RadarRig } from '../../../../shared/radar';
import type { RadarSettings } from '../../../../shared/settings/radar';
import type { Vec3 } from '../../../../shared/vector';
import type { Plane } from '../../../numerics/plane';
import { meanOf } from '../fit/closed-form';
import { Background } from './background';
import { clusterPoints } from './clusters';
import { boxOf, cropScan, isInside, type Box } from './crop';
import { findGround } from './ground';
import { Opening, type OpeningEnd } from './opening';
import { classify, pointsOf, type Thing } from './reflector';

/** One lidar scan, with what the radar reported since the one before. */
export interface Frame {
  timeS: number;
  scan: PointRecords;
  /** Absent if no radar message came. */
  returns?: readonly Vec3[];
}

/** What each stage made of a frame. Points are in their own sensor's frame. */
export interface Cycle {
  timeS: number;
  /** The cropped scan. It lasts only until the next cycle. */
  xyz: Float32Array;
  ground?: Plane;
  foreground: Float32Array;
  things: Thing[];
  radar?: { returns: readonly Vec3[]; foreground: Vec3[]; candidates: Vec3[] };
}

export type Backgrounds = Record<'lidar' | 'radar', Background>;

/** Fewer new points in one place are a leaf in the wind, or a gap in the scan pattern being filled. */
const INTRUDER_POINTS = 12;

const flat = (points: readonly Vec3[]): Float32Array => Float32Array.from(points.flat());

function emptyBackgrounds(settings: RadarSettings): Backgrounds {
  const of = (leafM: number): Background => new Background(leafM, settings.min_foreground_distance);
  return { lidar: of(settings.lidar_background_model_leaf_size), radar: of(settings.radar_background_model_leaf_size) };
}

/** The height is tested first, because it is the cheaper test and most of a scan is ground. */
function foregroundOf(xyz: Float32Array, background: Background, ground: Plane, leastHeightM: number): Float32Array {
  const [nx, ny, nz] = ground.normal;
  const level = ground.offset + leastHeightM;
  const kept: number[] = [];
  for (let at = 0; at < xyz.length; at += 3) {
    const x = xyz[at];
    const y = xyz[at + 1];
    const z = xyz[at + 2];
    if (nx * x + ny * y + nz * z > level && !background.covers(x, y, z)) kept.push(x, y, z);
  }
  return new Float32Array(kept);
}

/** Learns the empty scene, then finds what is new in it. */
export class Detector {
  readonly boxes: Record<'lidar' | 'radar', Box>;
  backgrounds: Backgrounds;
  /** Present while the background is being learnt. */
  opening?: Opening;
  /** Present once it is complete. */
  learnt?: { end: OpeningEnd | 'saved'; durationS: number };
  readonly #settings: RadarSettings;
  readonly #up: Vec3;
  readonly #eye: Vec3;
  #scratch = new Float32Array(0);

  constructor({ T_radar_lidar, parallel }: RadarRig, settings: RadarSettings) {
    this.#settings = settings;
    this.#up = axisOf(invert(parallel?.T_parallel_lidar ?? T_radar_lidar ?? IDENTITY), 2);
    this.#eye = translationOf(invert(T_radar_lidar ?? IDENTITY));
    this.boxes = { lidar: boxOf('lidar', settings), radar: boxOf('radar', settings) };
    this.backgrounds = emptyBackgrounds(settings);
  }

  /** Forgets the background and learns it from the frames that follow. */
  learnBackground(): void {
    this.backgrounds = emptyBackgrounds(this.#settings);
    this.opening = new Opening(this.#settings);
    this.learnt = undefined;
  }

  /** Takes the voxel centres of an earlier background. */
  restoreBackground(centres: Record<'lidar' | 'radar', Float32Array>): void {
    this.backgrounds = emptyBackgrounds(this.#settings);
    this.backgrounds.lidar.learn(centres.lidar);
    this.backgrounds.radar.learn(centres.radar);
    this.opening = undefined;
    this.learnt = { end: 'saved', durationS: 0 };
  }

  /** Until the background is complete, a cycle has no foreground. */
  process({ timeS, scan, returns }: Frame): Cycle {
    if (this.#scratch.length < 3 * scan.count) this.#scratch = new Float32Array(3 * scan.count);
    const xyz = cropScan(scan, this.boxes.lidar, this.#scratch);
    const ground = findGround(xyz, this.#up, this.#settings);
    if (this.learnt) {
      return { timeS, xyz, ground, ...this.#findThings(xyz, ground), radar: returns && this.#findEchoes(returns) };
    }
    if (this.opening) this.#learn(this.opening, timeS, xyz, ground, returns ?? []);
    const radar = returns && { returns, foreground: [], candidates: [] };
    return { timeS, xyz, ground, foreground: new Float32Array(0), things: [], radar };
  }

  /** Whoever walks in ends the opening, and is kept out of the background so that their path stays usable. */
  #learn(
    opening: Opening,
    timeS: number,
    xyz: Float32Array,
    ground: Plane | undefined,
    returns: readonly Vec3[],
  ): void {
    const intruder =
      opening.warm && this.#findThings(xyz, ground).things.some((thing) => thing.xyz.length >= 3 * INTRUDER_POINTS);
    const inBox = returns.filter((point) => isInside(this.boxes.radar, point));
    const changes = intruder ? [] : [this.backgrounds.lidar.learn(xyz), this.backgrounds.radar.learn(flat(inBox))];
    const end = opening.advance(timeS, intruder ? 'intruder' : changes.includes(true) ? 'new-voxels' : 'nothing-new');
    if (!end) return;
    this.learnt = { end, durationS: opening.elapsedS };
    this.opening = undefined;
  }

  #findThings(xyz: Float32Array, ground: Plane | undefined): Pick<Cycle, 'foreground' | 'things'> {
    if (!ground) return { foreground: new Float32Array(0), things: [] };
    const settings = this.#settings;
    const foreground = foregroundOf(xyz, this.backgrounds.lidar, ground, settings.ransac_threshold);
    const clusters = clusterPoints(foreground, settings.lidar_cluster_max_tolerance);
    return { foreground, things: clusters.map((cluster) => classify(cluster, ground, this.#eye, settings)) };
  }

  #findEchoes(returns: readonly Vec3[]): Cycle['radar'] {
    const { radar_cluster_min_points: least, radar_cluster_max_points: most } = this.#settings;
    const foreground = returns.filter(
      (point) => isInside(this.boxes.radar, point) && !this.backgrounds.radar.covers(...point),
    );
    const candidates = clusterPoints(flat(foreground), this.#settings.radar_cluster_max_tolerance)
      .map(pointsOf)
      .filter(({ length }) => length >= least && length <= most)
      .map(meanOf);
    return { returns, foreground, candidates };
  }
}
