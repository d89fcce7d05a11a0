import { CellTable } from './cell-table';

/** A cell itself first, because that is where a near voxel most often is. */
const AROUND = [0, -1, 1];

/** The voxels that one sensor saw in the empty scene. */
export class Background {
  readonly #voxels = new CellTable();
  /** Cells as wide as the clearance. Each chains its voxels, from `#last` through `#previous`. */
  readonly #blocks = new CellTable();
  readonly #last: number[] = [];
  readonly #previous: number[] = [];
  readonly #blockM: number;

  constructor(
    readonly leafM: number,
    readonly clearanceM: number,
  ) {
    this.#blockM = Math.max(leafM, clearanceM);
  }

  get size(): number {
    return this.#voxels.count;
  }

  /** Marks the voxels of these points, and tells whether any was new. */
  learn(xyz: Float32Array): boolean {
    const [voxels, before, perM] = [this.#voxels, this.size, 1 / this.leafM];
    const blockOf = (cell: number): number => Math.floor(((cell + 0.5) * this.leafM) / this.#blockM);
    for (let at = 0; at < xyz.length; at += 3) {
      const x = Math.floor(xyz[at] * perM);
      const y = Math.floor(xyz[at + 1] * perM);
      const z = Math.floor(xyz[at + 2] * perM);
      const voxel = voxels.add(x, y, z);
      if (voxel < this.#previous.length) continue;
      const block = this.#blocks.add(blockOf(x), blockOf(y), blockOf(z));
      this.#previous.push(this.#last[block] ?? -1);
      this.#last[block] = voxel;
    }
    return this.size > before;
  }

  /** Whether a point lies in a marked voxel, or nearer than the clearance to the centre of one. */
  covers(x: number, y: number, z: number): boolean {
    const perM = 1 / this.leafM;
    if (this.#voxels.find(Math.floor(x * perM), Math.floor(y * perM), Math.floor(z * perM)) >= 0) return true;
    const bx = Math.floor(x / this.#blockM);
    const by = Math.floor(y / this.#blockM);
    const bz = Math.floor(z / this.#blockM);
    for (let i = 0; i < 27; i++) {
      const block = this.#blocks.find(bx + AROUND[i % 3], by + AROUND[((i / 3) | 0) % 3], bz + AROUND[(i / 9) | 0]);
      if (block >= 0 && this.#reaches(block, x * perM - 0.5, y * perM - 0.5, z * perM - 0.5)) return true;
    }
    return false;
  }

  /** The point is in voxel units. */
  #reaches(block: number, x: number, y: number, z: number): boolean {
    const { cells } = this.#voxels;
    const reach = (this.clearanceM / this.leafM) ** 2;
    for (let voxel = this.#last[block]; voxel >= 0; voxel = this.#previous[voxel]) {
      const at = 3 * voxel;
      if ((cells[at] - x) ** 2 + (cells[at + 1] - y) ** 2 + (cells[at + 2] - z) ** 2 < reach) return true;
    }
    return false;
  }

  /** Learning these gives the same model again. */
  centres(): Float32Array {
    return Float32Array.from(this.#voxels.cells.subarray(0, 3 * this.size)).map((cell) => (cell + 0.5) * this.leafM);
  }
}
