import type { Point2 } from '../../../shared/body-shape/outline';
import type { Stand, SweepPose } from '../../../shared/body-shape/sweep';
import type { FitSettings } from '../../../shared/settings/body-shape';
import { ShapeSet } from '../../numerics/shape-set';
import { sum } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import { convexHull, hullFromAbove, wellInside } from './hull';
import type { SweepRobot } from './robot-outline';
import { CropGrid } from './voxels';

/** One scan of a sweep, in base_footprint. */
export interface SweepSample {
  /** Where the robot was sent, if that is known, and where it stood. */
  commanded?: SweepPose;
  actual: Stand;
  /** One for each lidar. */
  clouds: Float32Array[];
}

/** What one scan says of the body. */
export interface Sighting extends Omit<SweepSample, 'clouds'> {
  /** Of its returns and of the description together. */
  hull: Point2[];
  /** Returns by cell of the floor plan. */
  cells: Map<number, number>;
  returns: number;
  /** Returns that are no part of the robot (x, y, z), and how many of them stand where nothing usually does. */
  rejected: number[];
  passing: number;
  /** Returns that join on to the robot, but lie far from its description. */
  beyond: number;
}

export const CELL_M = 0.03;
const CELL_ROW = 1024;
const cellOf = (x: number, y: number): number =>
  ((x / CELL_M + CELL_ROW / 2) | 0) + CELL_ROW * ((y / CELL_M + CELL_ROW / 2) | 0);
export const cellCentre = (cell: number): Point2 => [
  ((cell % CELL_ROW) + 0.5 - CELL_ROW / 2) * CELL_M,
  (Math.floor(cell / CELL_ROW) + 0.5 - CELL_ROW / 2) * CELL_M,
];

/** A return with fewer than this in the 12 cm cube round it is dust, or the floor's noise. */
const NEIGHBOURS = 3;
const LOW_NEIGHBOURS = 12;
/** A place that holds something apart from the robot in this share of the scans holds furniture. */
const FURNITURE_SHARE = 0.15;

interface Pending extends Sighting {
  /** The returns outside the description's own outline. */
  doubtful: { xyz: Float32Array; voxels: number[]; near: boolean[]; attached: Set<number> };
}

/** Reduces each scan to its outline. What is furniture is decided once all the scans are in. */
export class Sightings {
  readonly #grid: CropGrid;
  readonly #counts: Uint32Array;
  readonly #cellCounts = new Uint32Array(CELL_ROW * CELL_ROW);
  readonly #apart = new Map<number, number>();
  readonly #pending: Pending[] = [];
  readonly #shapes?: ShapeSet;
  /** The returns inside the crop, of the scan in hand. */
  #voxels = new Int32Array();
  #xyz = new Float32Array();

  constructor(
    workspace: Workspace,
    private readonly settings: FitSettings,
    private readonly robot?: SweepRobot,
  ) {
    this.#grid = new CropGrid(settings);
    this.#counts = new Uint32Array(this.#grid.count);
    this.#shapes =
      robot &&
      new ShapeSet(
        workspace,
        robot.parts.map(({ shape }) => ({ shape })),
      );
  }

  add({ clouds, ...poses }: SweepSample): void {
    const xyz = this.#dense(clouds);
    const hull = this.robot?.hullAt(poses.actual) ?? hullFromAbove(xyz);
    const isCovered = this.robot ? wellInside(hull) : () => true;
    const outside: number[] = [];
    for (let i = 0; i < xyz.length; i += 3)
      if (!isCovered(xyz[i], xyz[i + 1])) outside.push(xyz[i], xyz[i + 1], xyz[i + 2]);
    const doubtful = this.#judge(Float32Array.from(outside), poses.actual);
    this.#pending.push({
      ...poses,
      hull,
      cells: this.#cells(xyz),
      returns: xyz.length / 3,
      doubtful,
      rejected: [],
      passing: 0,
      beyond: 0,
    });
  }

  finish(): Sighting[] {
    const usual = [...this.#apart].filter(([, scans]) => scans >= FURNITURE_SHARE * this.#pending.length);
    const furniture = new Set(usual.flatMap(([voxel]) => this.#grid.around.map((step) => voxel + step)));
    return this.#pending.map(({ doubtful: { xyz, voxels, near, attached }, ...sighting }) => {
      const kept: number[] = [];
      voxels.forEach((voxel, i) => {
        const [x, y, z] = [xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]];
        const isOwn = attached.has(voxel) && !furniture.has(voxel);
        (isOwn ? kept : sighting.rejected).push(x, y, z);
        if (isOwn) return void (sighting.beyond += Number(!near[i]));
        sighting.cells.set(cellOf(x, y), (sighting.cells.get(cellOf(x, y)) ?? 1) - 1);
        sighting.passing += Number(!furniture.has(voxel));
      });
      const returns = sighting.returns - sighting.rejected.length / 3;
      return { ...sighting, returns, hull: convexHull([...sighting.hull, ...hullFromAbove(kept)]) };
    });
  }

  #dense(clouds: readonly Float32Array[]): Float32Array {
    const [grid, counts] = [this.#grid, this.#counts.fill(0)];
    const count = sum(clouds.map(({ length }) => length)) / 3;
    if (this.#voxels.length < count) [this.#voxels, this.#xyz] = [new Int32Array(count), new Float32Array(3 * count)];
    const [voxels, xyz] = [this.#voxels, this.#xyz];
    let cropped = 0;
    for (const all of clouds) {
      for (let i = 0; i < all.length; i += 3) {
        const voxel = grid.voxelOf(all[i], all[i + 1], all[i + 2]);
        if (voxel < 0) continue;
        counts[voxel]++;
        for (let axis = 0; axis < 3; axis++) xyz[3 * cropped + axis] = all[i + axis];
        voxels[cropped++] = voxel;
      }
    }
    let length = 0;
    for (let i = 0; i < cropped; i++) {
      if (counts[voxels[i]] < LOW_NEIGHBOURS && this.#isSparse(voxels[i])) continue;
      for (let axis = 0; axis < 3; axis++) xyz[length++] = xyz[3 * i + axis];
    }
    return xyz.subarray(0, length);
  }

  #isSparse(voxel: number): boolean {
    const [grid, counts] = [this.#grid, this.#counts];
    const around = grid.around.reduce((total, step) => total + counts[voxel + step], 0);
    // The floor's noise beside the base has many neighbours, but nothing above it.
    return grid.isLow(voxel)
      ? around < LOW_NEIGHBOURS || counts[voxel] + counts[grid.above(voxel)] < NEIGHBOURS
      : around < NEIGHBOURS;
  }

  #cells(xyz: Float32Array): Map<number, number> {
    const [counts, seen] = [this.#cellCounts, [] as number[]];
    for (let i = 0; i < xyz.length; i += 3) {
      const cell = cellOf(xyz[i], xyz[i + 1]);
      if (counts[cell]++ === 0) seen.push(cell);
    }
    const cells = new Map(seen.map((cell) => [cell, counts[cell]]));
    for (const cell of seen) counts[cell] = 0;
    return cells;
  }

  /** A tool that the description lacks joins on to the robot. A chair, at most poses, does not. */
  #judge(xyz: Float32Array, pose: Stand): Pending['doubtful'] {
    const poses = this.robot?.placed(pose).map((part) => part.pose) ?? [];
    const near = Array.from(
      this.#shapes?.nearest(xyz, poses, this.settings.modelToleranceM).shapes ?? [],
      (shape) => shape >= 0,
    );
    const voxels = near.map((_, i) => this.#grid.voxelOf(xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]));
    const filled = new Set(voxels);
    const attached = this.#grid.joinedTo(
      voxels.filter((_, i) => near[i]),
      filled,
    );
    for (const voxel of filled) if (!attached.has(voxel)) this.#apart.set(voxel, (this.#apart.get(voxel) ?? 0) + 1);
    return { xyz, voxels, near, attached };
  }
}
