import { InputError } from '../../../shared/errors';
import type { FitSettings } from '../../../shared/settings/body-shape';

const VOXEL_M = 0.04;

/** Numbers the voxels of the crop. A border of one voxel gives each of them all its neighbours. */
export class CropGrid {
  readonly count: number;
  /** What is added to a voxel's number to reach itself and its 26 neighbours. */
  readonly around: number[];
  readonly #low: number[];
  readonly #high: number[];
  readonly #sizes: number[];

  constructor({ cropMinXM, cropMinYM, cropMinZM, cropMaxXM, cropMaxYM, cropMaxZM }: FitSettings) {
    this.#low = [cropMinXM, cropMinYM, cropMinZM];
    this.#high = [cropMaxXM, cropMaxYM, cropMaxZM];
    if (this.#low.some((low, axis) => low >= this.#high[axis]))
      throw new InputError('The crop is empty: each least value must be below the greatest.');
    const [nx, ny, nz] = (this.#sizes = this.#low.map(
      (low, axis) => Math.ceil((this.#high[axis] - low) / VOXEL_M) + 3,
    ));
    this.count = nx * ny * nz;
    this.around = [-1, 0, 1].flatMap((z) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((x) => x + nx * (y + ny * z))));
  }

  /** -1 outside the crop. */
  voxelOf(x: number, y: number, z: number): number {
    const low = this.#low;
    const high = this.#high;
    if (!(z > low[2] && z < high[2] && x > low[0] && x < high[0] && y > low[1] && y < high[1])) return -1;
    const row = (((y - low[1]) / VOXEL_M + 1) | 0) + this.#sizes[1] * (((z - low[2]) / VOXEL_M + 1) | 0);
    return (((x - low[0]) / VOXEL_M + 1) | 0) + this.#sizes[0] * row;
  }

  /** In the lowest layer, which the floor's noise reaches. */
  isLow(voxel: number): boolean {
    return voxel < 2 * this.#sizes[0] * this.#sizes[1];
  }

  above(voxel: number): number {
    return voxel + this.#sizes[0] * this.#sizes[1];
  }

  /** The voxels among `filled` that a chain of neighbours joins to a seed. */
  joinedTo(seeds: Iterable<number>, filled: ReadonlySet<number>): Set<number> {
    const joined = new Set(seeds);
    for (const voxel of joined) for (const step of this.around) if (filled.has(voxel + step)) joined.add(voxel + step);
    return joined;
  }
}
