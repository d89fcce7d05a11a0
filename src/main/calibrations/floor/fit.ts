// The final floor fit: at full resolution, with each tile of floor counting once however many returns fall on it.
import { inverse, Matrix } from 'ml-matrix';
import { fromAxes, invert, rotate, transformPoint, type Pose } from '../../../shared/pose';
import { cross, dot, normalize, scale, tangentsOf } from '../../../shared/vector';
import type { Plane } from '../../numerics/plane';
import { transformed, type Points } from '../../numerics/points';
import { quantile, robustSigma, rootMeanSquare, sum } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';

export interface FloorFit extends Plane {
  /** Of the height at the frame's origin, and of the slope along the footprint's x and y. */
  sigma: { heightM: number; slopeX: number; slopeY: number };
  /** Points within this distance are the floor's. */
  bandM: number;
  rmsM: number;
  /** The span of the heights of half-metre squares, from the 2nd to the 98th percentile. */
  flatnessM: number;
  areaM2: number;
  /** The share of the directions round the robot in which floor was seen. */
  coverage: number;
}

const TILE_M = 0.1;
const WIDEST_BAND_M = 0.04;
/** A tile with returns this high above it is at the foot of something, and its low returns may be that thing's. */
const OBSTACLE_M = 0.3;
const DIRECTIONS = 24;

interface Tile {
  x: number;
  y: number;
  z: number;
  count: number;
}

/** base_footprint: z is the floor's normal, x is the frame's x laid on the floor, the origin is beneath the frame's. */
export function footprintOn({ normal, offset }: Plane): Pose {
  const x =
    Math.abs(normal[0]) < 0.999
      ? normalize([1 - normal[0] ** 2, -normal[0] * normal[1], -normal[0] * normal[2]])
      : tangentsOf(normal)[0];
  return invert(fromAxes(x, cross(normal, x), normal, scale(normal, offset)));
}

/** `points` are in the footprint's frame. Also returns a sample of the floor points' heights. */
function tilesOf(points: Points, bandM: number, radiusM: number): { tiles: Tile[]; heights: number[] } {
  const side = 2 * Math.ceil(radiusM / TILE_M) + 4;
  const keyOf = (at: number): number =>
    Math.floor(points[at] / TILE_M + side / 2) * side + Math.floor(points[at + 1] / TILE_M + side / 2);
  const isNear = (at: number): boolean => points[at] ** 2 + points[at + 1] ** 2 < radiusM ** 2;
  const blocked = new Uint8Array(side * side);
  for (let at = 0; at < points.length; at += 4) {
    if (points[at + 2] < 2.5 * WIDEST_BAND_M || points[at + 2] > OBSTACLE_M || !isNear(at)) continue;
    for (const row of [-side, 0, side]) blocked.fill(1, keyOf(at) + row - 1, keyOf(at) + row + 2);
  }
  const tiles = new Map<number, Tile>();
  const heights: number[] = [];
  for (let at = 0; at < points.length; at += 4) {
    if (Math.abs(points[at + 2]) > bandM || !isNear(at) || blocked[keyOf(at)]) continue;
    let tile = tiles.get(keyOf(at));
    if (!tile) tiles.set(keyOf(at), (tile = { x: 0, y: 0, z: 0, count: 0 }));
    tile.x += points[at];
    tile.y += points[at + 1];
    tile.z += points[at + 2];
    if (tile.count++ % 4 === 0) heights.push(points[at + 2]);
  }
  return {
    tiles: [...tiles.values()].map(({ x, y, z, count }) => ({ x: x / count, y: y / count, z: z / count, count })),
    heights,
  };
}

const directionOf = ({ x, y }: Tile): number =>
  Math.floor((Math.atan2(y, x) / (2 * Math.PI) + 1) * DIRECTIONS) % DIRECTIONS;

/** Fits z = h + a x + b y. The sigmas treat each block of floor as one witness, since floors undulate. */
function regress(tiles: readonly Tile[]): { coefficients: number[]; sigmas: number[] } {
  const square = new Float64Array(9);
  const pulls = new Map<number, number[]>();
  for (const tile of tiles) {
    const row = [1, tile.x, tile.y];
    const block = (directionOf(tile) >> 1) + DIRECTIONS * Math.floor(Math.log2(1 + Math.hypot(tile.x, tile.y)));
    const pull = pulls.get(block) ?? [0, 0, 0];
    pulls.set(block, pull);
    for (let i = 0; i < 9; i++) square[i] += row[i % 3] * row[(i / 3) | 0];
    for (let i = 0; i < 3; i++) pull[i] += row[i] * tile.z;
  }
  const influences = new Matrix([...pulls.values()]).mmul(
    inverse(Matrix.from1DArray(3, 3, square).add(Matrix.eye(3).mul(1e-9))),
  );
  const inflation = pulls.size / Math.max(pulls.size - 3, 0.5);
  const columns = [0, 1, 2].map((index) => influences.getColumn(index));
  return {
    coefficients: columns.map(sum),
    sigmas: columns.map((column) => Math.sqrt(inflation * sum(column.map((value) => value ** 2)))),
  };
}

/** Mean heights of half-metre squares, in which range noise has mostly averaged out. */
function reliefOf(tiles: readonly Tile[]): number[] {
  const squares = new Map<string, number[]>();
  for (const { x, y, z } of tiles) {
    const key = `${Math.floor(2 * x)} ${Math.floor(2 * y)}`;
    squares.set(key, [...(squares.get(key) ?? []), z]);
  }
  const filled = [...squares.values()].filter((heights) => heights.length >= 4);
  return filled.length ? filled.map((heights) => sum(heights) / heights.length) : tiles.map(({ z }) => z);
}

/** Undefined when hardly any floor lies clear of obstacles. */
export function refineFloor(workspace: Workspace, points: Points, start: Plane, radiusM: number): FloorFit | undefined {
  let [plane, bandM] = [start, WIDEST_BAND_M];
  for (let round = 1; ; round++) {
    const T_footprint_frame = footprintOn(plane);
    const { tiles, heights } = workspace.scoped(() =>
      tilesOf(transformed(workspace, points, T_footprint_frame), bandM, radiusM),
    );
    if (tiles.length < 15) return undefined;
    const {
      coefficients: [heightM, slopeX, slopeY],
      sigmas,
    } = regress(tiles);
    const T_frame_footprint = invert(T_footprint_frame);
    const normal = rotate(T_frame_footprint, normalize([-slopeX, -slopeY, 1]));
    plane = { normal, offset: dot(normal, transformPoint(T_frame_footprint, [0, 0, heightM])) };
    if (round < 4) {
      bandM = Math.min(WIDEST_BAND_M, Math.max(0.005, 3.5 * robustSigma(heights)));
      continue;
    }
    const relief = reliefOf(tiles);
    return {
      ...plane,
      sigma: { heightM: sigmas[0], slopeX: sigmas[1], slopeY: sigmas[2] },
      bandM,
      rmsM: rootMeanSquare(heights),
      flatnessM: quantile(relief, 0.98) - quantile(relief, 0.02),
      areaM2: tiles.length * TILE_M ** 2,
      coverage: new Set(tiles.map(directionOf)).size / DIRECTIONS,
    };
  }
}
