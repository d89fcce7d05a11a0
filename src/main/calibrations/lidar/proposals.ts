// Poses worth trying when the guess is poor. Laying a large plane of one cloud on one of the other leaves a turn and a
// slide; pairs of points that stand equally high above the two planes then vote on those three numbers.
import {
  compose,
  fromAxes,
  fromQuaternion,
  fromXyzRpy,
  invert,
  transformPoint,
  withTranslation,
  type Pose,
} from '../../../shared/pose';
import { scale, tangentsOf, ZERO, type Vec3 } from '../../../shared/vector';
import type { Plane } from '../../numerics/plane';
import { transformed } from '../../numerics/points';
import { Random } from '../../numerics/random';
import { spreadOut } from '../../numerics/statistics';
import type { OrientedPoints } from '../../numerics/surface';
import type { Workspace } from '../../numerics/workspace';
import { COARSE, type ViewPair } from './view';

const PLANES = 4;
const YAW_BINS = 90;
/** Normals fix the turn only to within this many bins either way. */
const YAW_SLACK = 3;
const PEAKS = 8;
const MAX_HALF_GRID = 24;
const VOTERS = { source: 500, target: 2500 };
const RANDOM_TURNS = 40;

/** A cloud seen from one of its planes: each voter is x, y, height, the normal's upward part and its yaw bin. */
interface Standpoint {
  T_cloud_plane: Pose;
  voters: Float32Array;
}
const VOTER = 5;

function standOn(workspace: Workspace, plane: Plane, cloud: OrientedPoints, voxelM: number, limit: number): Standpoint {
  const T_cloud_plane = fromAxes(...tangentsOf(plane.normal), plane.normal, scale(plane.normal, plane.offset));
  const points = transformed(workspace, cloud.points, invert(T_cloud_plane));
  const normals = transformed(workspace, cloud.normals, withTranslation(invert(T_cloud_plane), ZERO));
  const standing: number[] = [];
  for (let at = 0; at < points.length; at += 4) {
    const near = points[at] ** 2 + points[at + 1] ** 2 < (75 * voxelM) ** 2;
    if (near && points[at + 2] > voxelM / 2 && Math.abs(normals[at + 2]) < 0.85) standing.push(at);
  }
  const voters = spreadOut(standing, limit)
    .sort((a, b) => points[a + 2] - points[b + 2])
    .flatMap((at) => {
      const yawBin = (Math.atan2(normals[at + 1], normals[at]) / (2 * Math.PI)) * YAW_BINS;
      return [points[at], points[at + 1], points[at + 2], normals[at + 2], yawBin];
    });
  return { T_cloud_plane, voters: Float32Array.from(voters) };
}

/** Cells of turn and slide. The slide is that of the source's foot, round `centre`. */
class Ballot {
  readonly #side: number;
  readonly #votes: Int32Array;

  constructor(
    private readonly centre: Vec3,
    private readonly cellM: number,
    private readonly half: number,
  ) {
    this.#side = 2 * half;
    this.#votes = new Int32Array(YAW_BINS * this.#side ** 2);
  }

  cast(target: Float32Array, source: Float32Array, heightSlackM: number): void {
    const { cellM, half, centre } = this;
    const [side, votes] = [this.#side, this.#votes];
    const lastVoter = new Int32Array(votes.length).fill(-1);
    const turned = new Float32Array(2 * YAW_BINS);
    for (let s = 0, first = 0; s < source.length; s += VOTER) {
      for (let bin = 0; bin < YAW_BINS; bin++) {
        turned[2 * bin] = (COSINES[bin] * source[s] - SINES[bin] * source[s + 1] + centre[0]) / cellM - half;
        turned[2 * bin + 1] = (SINES[bin] * source[s] + COSINES[bin] * source[s + 1] + centre[1]) / cellM - half;
      }
      while (target[first + 2] < source[s + 2] - heightSlackM) first += VOTER;
      for (let t = first; t < target.length && target[t + 2] < source[s + 2] + heightSlackM; t += VOTER) {
        if (Math.abs(target[t + 3] - source[s + 3]) > 0.4) continue;
        const x = target[t] / cellM,
          y = target[t + 1] / cellM;
        const middle = (target[t + 4] - source[s + 4] + 2.0 * YAW_BINS + 0.5) | 0;
        for (let step = -YAW_SLACK; step <= YAW_SLACK; step++) {
          const bin = (middle + step) % YAW_BINS;
          const column = x - turned[2 * bin],
            row = y - turned[2 * bin + 1];
          if (column < 0 || row < 0 || column >= side || row >= side) continue;
          const cell = (bin * side + (row | 0)) * side + (column | 0);
          // One vote a voter, or dense clutter would win.
          if (lastVoter[cell] !== s) votes[cell]++;
          lastVoter[cell] = s;
        }
      }
    }
  }

  /** The best cells that are not each other's neighbours, as poses between the planes' frames. */
  winners(): Pose[] {
    const [side, votes] = [this.#side, this.#votes];
    const least = Math.max(4, 0.3 * votes.reduce((a, b) => (a > b ? a : b)));
    const cells: number[] = [];
    for (let cell = 0; cell < votes.length; cell++) if (votes[cell] >= least) cells.push(cell);
    const peaks: Vec3[] = [];
    for (const cell of cells.sort((a, b) => votes[b] - votes[a])) {
      const [column, row, bin] = [cell % side, Math.floor(cell / side) % side, Math.floor(cell / side ** 2)];
      const isNear = ([x, y, yaw]: Vec3): boolean =>
        Math.hypot(x - column, y - row) < 3 && Math.abs(((yaw - bin + 1.5 * YAW_BINS) % YAW_BINS) - YAW_BINS / 2) <= 4;
      if (!peaks.some(isNear) && peaks.push([column, row, bin]) === PEAKS) break;
    }
    const slide = (index: number, axis: number): number => this.centre[axis] + (index + 0.5 - this.half) * this.cellM;
    return peaks.map(([column, row, bin]) =>
      fromXyzRpy([slide(column, 0), slide(row, 1), 0], [0, 0, (2 * Math.PI * bin) / YAW_BINS]),
    );
  }
}

const COSINES = Float32Array.from({ length: YAW_BINS }, (_, bin) => Math.cos((2 * Math.PI * bin) / YAW_BINS));
const SINES = Float32Array.from({ length: YAW_BINS }, (_, bin) => Math.sin((2 * Math.PI * bin) / YAW_BINS));

/** Rough poses that put the source within about `reachM` of `near`. */
export function proposePoses(workspace: Workspace, pair: ViewPair, near: Vec3, reachM: number): Pose[] {
  const { voxelM } = pair.target.levels[COARSE];
  const [targets, sources] = (['target', 'source'] as const).map((side) =>
    workspace.scoped(() => {
      const surface = pair[side].levels[COARSE];
      return pair[side].planes
        .slice(0, PLANES)
        .map((plane) => standOn(workspace, plane, surface, voxelM, VOTERS[side]));
    }),
  );
  const cellM = Math.max(1.25 * voxelM, reachM / MAX_HALF_GRID);
  const voted = targets.flatMap((target) =>
    sources.flatMap((source) => {
      const centre = transformPoint(invert(target.T_cloud_plane), near);
      if (Math.abs(centre[2] - invert(source.T_cloud_plane)[11]) > reachM) return [];
      const ballot = new Ballot(centre, cellM, Math.ceil(reachM / cellM));
      ballot.cast(target.voters, source.voters, 0.6 * voxelM);
      return ballot.winners().map((T) => compose(target.T_cloud_plane, T, invert(source.T_cloud_plane)));
    }),
  );
  // For scenes without planes: lidars on one robot are usually close together, so only the turn is unknown.
  const random = new Random(1);
  const turned = Array.from({ length: RANDOM_TURNS }, () =>
    fromQuaternion(near, [...random.gaussianVector(), random.gaussian()]),
  );
  return [...voted, ...turned];
}
