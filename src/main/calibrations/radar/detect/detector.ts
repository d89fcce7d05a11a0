import type { PointRecords } from '../../../../shared/cloud';
import { axisOf, IDENTITY, invert, translationOf } from '../../../../shared/pose';
import type { RadarRig } from '../../../../shared/radar';
import type { RadarSettings } from '../../../../shared/settings/radar';
import { norm, subtract, type Vec3 } from '../../../../shared/vector';
import type { Plane } from '../../../numerics/plane';
import { meanOf } from '../fit/closed-form';
import { Background } from './background';
import { clusterPoints } from './clusters';
import { boxOf, cropScan, isInside, type Box } from './crop';
import { Funnel } from './funnel';
import { findGround } from './ground';
import { Opening, type OpeningEnd } from './opening';
import { classify, pointsOf, type Thing } from './reflector';

/** One lidar scan, with what the radar reported since the one before. */
export interface Frame {
  timeS: number;
  scan: PointRecords;
  /** Absent if no radar message came. */
  returns?: readonly Vec3[];
  /** How many radar messages those are from. Default: one. */
  radarMessages?: number;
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

/** Fewer new points are an intruder only if they stay. Else they are a leaf, or a gap in the scan pattern filling. */
const INTRUDER_POINTS = 12;
const SUSPECT_POINTS = 3;
const GROUND_TURNS = 5;
const SAME_PLACE_M = 0.7;
/** An echo in fewer of the opening's radar messages than this share was a false alarm, and must not block its place. */
const RECURRING_SHARE = 0.1;

const flat = (points: readonly Vec3[]): Float32Array => Float32Array.from(points.flat());

function emptyBackgrounds(settings: RadarSettings): Backgrounds {
  const of = (leafM: number): Background => new Background(leafM, settings.min_foreground_distance);
  return { lidar: of(settings.lidar_background_model_leaf_size), radar: of(settings.radar_background_model_leaf_size) };
}

/** The height is tested first, because it is the cheaper test and most of a scan is ground. */
function foregroundOf(
  xyz: Float32Array,
  background: Background,
  size: number,
  ground: Plane,
  settings: RadarSettings,
): Float32Array {
  const [nx, ny, nz] = ground.normal;
  const level = ground.offset + settings.ransac_threshold;
  const floor = { normal: ground.normal, offset: settings.plain ? -Infinity : (ground.offset + level) / 2 };
  const part = { floor, size };
  const kept: number[] = [];
  for (let at = 0; at < xyz.length; at += 3) {
    const x = xyz[at];
    const y = xyz[at + 1];
    const z = xyz[at + 2];
    if (nx * x + ny * y + nz * z > level && !background.covers(x, y, z, part)) kept.push(x, y, z);
  }
  return new Float32Array(kept);
}

/** Most of a scan is ground, which its height removes anyway. So each scan teaches only one turn's share of it. */
function withSomeGround(xyz: Float32Array, ground: Plane, settings: RadarSettings, turn: number): Float32Array {
  const [nx, ny, nz] = ground.normal;
  const level = ground.offset + settings.ransac_threshold / 2;
  const kept = new Float32Array(xyz.length);
  let length = 0;
  for (let at = 0, i = turn; at < xyz.length; at += 3, i++) {
    if (i % GROUND_TURNS > 0 && nx * xyz[at] + ny * xyz[at + 1] + nz * xyz[at + 2] <= level) continue;
    kept[length++] = xyz[at];
    kept[length++] = xyz[at + 1];
    kept[length++] = xyz[at + 2];
  }
  return kept.subarray(0, length);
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
  readonly #eye?: Vec3;
  readonly #funnel = new Funnel();
  #turn = 0;
  #ground?: Plane;
  /** What was new in the opening's last scan. */
  #suspects: Thing[] = [];
  #scratch = new Float32Array(0);

  constructor({ T_radar_lidar, parallel }: RadarRig, settings: RadarSettings) {
    this.#settings = settings;
    this.#up = axisOf(invert(parallel?.T_parallel_lidar ?? T_radar_lidar ?? IDENTITY), 2);
    this.#eye = T_radar_lidar && translationOf(invert(T_radar_lidar));
    this.boxes = { lidar: boxOf('lidar', settings), radar: boxOf('radar', settings) };
    this.backgrounds = emptyBackgrounds(settings);
  }

  /** Forgets the background and learns it from the frames that follow. */
  learnBackground(): void {
    this.backgrounds = emptyBackgrounds(this.#settings);
    this.opening = new Opening(this.#settings);
    this.learnt = undefined;
    this.#suspects = [];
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
  process({ timeS, scan, returns, radarMessages = 1 }: Frame): Cycle {
    if (this.#scratch.length < 3 * scan.count) this.#scratch = new Float32Array(3 * scan.count);
    const xyz = cropScan(scan, this.boxes.lidar, this.#scratch);
    // The vehicle is parked, so a scan that misses the ground still has that of the one before.
    const ground = (this.#ground = findGround(xyz, this.#up, this.#settings) ?? this.#ground);
    if (this.learnt) {
      const radar = returns && this.#findEchoes(returns, radarMessages);
      return { timeS, xyz, ground, ...this.#findThings(xyz, ground), radar };
    }
    if (this.opening && returns) this.opening.radarMessages += radarMessages;
    if (this.opening) this.#learn(this.opening, timeS, xyz, ground, returns ?? []);
    const radar = returns && { returns, foreground: [], candidates: [] };
    return { timeS, xyz, ground, foreground: new Float32Array(0), things: [], radar };
  }

  /** Whatever comes in ends the opening, and is kept out of the background so that its place stays usable. */
  #learn(
    opening: Opening,
    timeS: number,
    xyz: Float32Array,
    ground: Plane | undefined,
    returns: readonly Vec3[],
  ): void {
    const { lidar, radar } = this.backgrounds;
    const { things = [] } = opening.warm ? this.#findThings(xyz, ground, opening.settledSize) : {};
    const suspects = things.filter((thing) => thing.xyz.length >= 3 * SUSPECT_POINTS);
    const stays = ({ position }: Thing): boolean =>
      this.#suspects.some((other) => norm(subtract(other.position, position)) < SAME_PLACE_M);
    const intruder = suspects.some((thing) => thing.xyz.length >= 3 * INTRUDER_POINTS || stays(thing));
    this.#suspects = suspects;
    const inBox = returns.filter((point) => isInside(this.boxes.radar, point));
    const taught = ground ? withSomeGround(xyz, ground, this.#settings, this.#turn++) : xyz;
    const changes = intruder ? [] : [lidar.learn(taught), radar.learn(flat(inBox), true)];
    const seen = intruder ? 'intruder' : changes.includes(true) ? 'new-voxels' : 'nothing-new';
    const end = opening.advance(timeS, seen, lidar.size);
    if (!end) return;
    const leastHits = RECURRING_SHARE * opening.radarMessages;
    this.backgrounds = {
      lidar: end === 'intrusion' ? lidar.rewound(opening.settledSize) : lidar,
      radar: leastHits > 1 && !this.#settings.plain ? radar.recurring(leastHits) : radar,
    };
    this.learnt = { end, durationS: opening.elapsedS };
    this.opening = undefined;
  }

  #findThings(xyz: Float32Array, ground: Plane | undefined, size = Infinity): Pick<Cycle, 'foreground' | 'things'> {
    if (!ground) return { foreground: new Float32Array(0), things: [] };
    const settings = this.#settings;
    const foreground = foregroundOf(xyz, this.backgrounds.lidar, size, ground, settings);
    const clusters = clusterPoints(foreground, settings.lidar_cluster_max_tolerance);
    return {
      foreground,
      things: clusters.map((cluster) => classify(cluster, ground, this.#eye, this.#funnel, settings)),
    };
  }

  #findEchoes(returns: readonly Vec3[], messages: number): Cycle['radar'] {
    const least = this.#settings.radar_cluster_min_points;
    // A radar that is much faster than the lidar repeats each of its returns.
    const most = this.#settings.radar_cluster_max_points * (this.#settings.plain ? 1 : messages);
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
