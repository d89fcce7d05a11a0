import type { Plane } from '../../../numerics/plane';
import { CellTable } from './cell-table';

/** A cell itself first, because that is where a near voxel most often is. */
const AROUND = [0, -1, 1];

/** Which voxels count. */
export interface Part {
  /** Those under it keep no clearance, so that the ground does not swallow a low reflector. */
  floor: Plane;
  /** Only so many of the earliest. */
  size: number;
}
const WHOLE: Part = { floor: { normal: [0, 0, 1], offset: -Infinity }, size: Infinity };

/** The voxels that one sensor saw in the empty scene. */
export class Background {
  readonly #voxels = new CellTable();
  /** Cells as wide as the clearance. Each chains its voxels, from `#last` through `#previous`. */
  readonly #blocks = new CellTable();
  readonly #last: number[] = [];
  readonly #previous: number[] = [];
  readonly #hits: number[] = [];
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

  /** Marks the voxels of these points, and tells whether any was new. Only `recurring` needs the hits counted. */
  learn(xyz: Float32Array, countHits = false): boolean {
    const [voxels, before, perM] = [this.#voxels, this.size, 1 / this.leafM];
    const blockOf = (cell: number): number => Math.floor(((cell + 0.5) * this.leafM) / this.#blockM);
    for (let at = 0; at < xyz.length; at += 3) {
      const x = Math.floor(xyz[at] * perM);
      const y = Math.floor(xyz[at + 1] * perM);
      const z = Math.floor(xyz[at + 2] * perM);
      const voxel = voxels.add(x, y, z);
      if (countHits) this.#hits[voxel] = (this.#hits[voxel] ?? 0) + 1;
      if (voxel < this.#previous.length) continue;
      const block = this.#blocks.add(blockOf(x), blockOf(y), blockOf(z));
      this.#previous.push(this.#last[block] ?? -1);
      this.#last[block] = voxel;
    }
    return this.size > before;
  }

  /** Whether a point lies in a marked voxel, or nearer than the clearance to the centre of one. */
  covers(x: number, y: number, z: number, part = WHOLE): boolean {
    const perM = 1 / this.leafM;
    const voxel = this.#voxels.find(Math.floor(x * perM), Math.floor(y * perM), Math.floor(z * perM));
    return (voxel >= 0 && voxel < part.size) || this.#hasHitsNear(x, y, z, 1, part);
  }

  /** The model as it was when it had this many voxels. */
  rewound(size: number): Background {
    const earlier = new Background(this.leafM, this.clearanceM);
    earlier.learn(this.centres().subarray(0, 3 * size));
    return earlier;
  }

  /** The model without false alarms: the voxels that had `leastHits` points within the clearance. */
  recurring(leastHits: number): Background {
    const kept = new Background(this.leafM, this.clearanceM);
    const centres = this.centres();
    for (let at = 0; at < centres.length; at += 3) {
      const recurs = this.#hasHitsNear(centres[at], centres[at + 1], centres[at + 2], leastHits, WHOLE);
      if (recurs || this.#hits[at / 3] >= leastHits) kept.learn(centres.subarray(at, at + 3));
    }
    return kept;
  }

  #hasHitsNear(x: number, y: number, z: number, leastHits: number, { floor, size }: Part): boolean {
    const { normal, offset } = floor;
    const { leafM } = this;
    const { cells } = this.#voxels;
    const bx = Math.floor(x / this.#blockM);
    const by = Math.floor(y / this.#blockM);
    const bz = Math.floor(z / this.#blockM);
    let hits = 0;
    for (let i = 0; i < 27; i++) {
      const block = this.#blocks.find(bx + AROUND[i % 3], by + AROUND[((i / 3) | 0) % 3], bz + AROUND[(i / 9) | 0]);
      for (let voxel = block < 0 ? -1 : this.#last[block]; voxel >= 0; voxel = this.#previous[voxel]) {
        const cx = (cells[3 * voxel] + 0.5) * leafM;
        const cy = (cells[3 * voxel + 1] + 0.5) * leafM;
        const cz = (cells[3 * voxel + 2] + 0.5) * leafM;
        if (voxel >= size || (cx - x) ** 2 + (cy - y) ** 2 + (cz - z) ** 2 >= this.clearanceM ** 2) continue;
        if (normal[0] * cx + normal[1] * cy + normal[2] * cz > offset) hits += this.#hits[voxel] ?? 1;
        if (hits >= leastHits) return true;
      }
    }
    return false;
  }

  /** Learning these gives the same model again. */
  centres(): Float32Array {
    return Float32Array.from(this.#voxels.cells.subarray(0, 3 * this.size)).map((cell) => (cell + 0.5) * this.leafM);
  }
}
