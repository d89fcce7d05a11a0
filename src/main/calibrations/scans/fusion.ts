import { countOf, type Points } from '../../numerics/points';
import { median } from '../../numerics/statistics';
import type { Call } from '../../numerics/threads';
import type { Workspace } from '../../numerics/workspace';

/** As in the fusion kernel. */
const AZIMUTH_BINS = 1024;
const DIRECTION_CELLS = 2 * 400 * 400;
const SECTORS = 2 * 16 * 16;
const CELL_FLOATS = 8;

const MAX_RINGS = 256;
const COMPARED_POINTS = 8000;

/**
 * The number of rings, if the cloud's ring field marks cones of constant elevation, as on a spinning lidar in its own
 * frame. Otherwise 0.
 */
export function countRings(points: Points): number {
  const sines: number[][] = [];
  for (let at = 0; at < points.length; at += 4) {
    const ring = points[at + 3];
    if (ring >= MAX_RINGS) return 0;
    sines[ring] ??= [];
    // A prime step samples every ring, in whichever order they are stored.
    if (at % 17 === 0) sines[ring].push(points[at + 2] / Math.hypot(points[at], points[at + 1], points[at + 2]));
  }
  const spreads = sines
    .filter((ring) => ring.length >= 5)
    .map((ring) => {
      const middle = median(ring);
      return median(ring.map((sine) => Math.abs(sine - middle)));
    });
  return spreads.length >= 4 && median(spreads) < 0.005 ? sines.length : 0;
}

/** Averages one lidar's scans of a still scene, ray by ray. Methods that return a call leave it to the caller to run. */
export class RayFusion {
  readonly #cells: Float32Array;
  readonly #sectors: Float32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly rings: number,
  ) {
    this.#cells = workspace.floats(CELL_FLOATS * (rings ? rings * AZIMUTH_BINS : DIRECTION_CELLS));
    this.#sectors = workspace.floats(4 * SECTORS);
  }

  get #layout(): number[] {
    return [this.#cells.byteOffset, this.#cells.byteLength / 2, this.rings];
  }

  clear(): void {
    Buffer.from(this.#cells.buffer, this.#cells.byteOffset, this.#cells.byteLength).fill(0);
  }

  addCall(points: Points): Call {
    return ['fuseScan', points.byteOffset, countOf(points), ...this.#layout];
  }

  compareCall(points: Points): Call {
    const step = Math.floor(countOf(points) / COMPARED_POINTS) | 1;
    return ['compareScan', points.byteOffset, countOf(points), step, ...this.#layout, this.#sectors.byteOffset];
  }

  /** After a comparison: the share of the view in which the scan differs from those fused so far. */
  changedShare(): number {
    let [seen, changed] = [0, 0];
    for (let at = 0; at < this.#sectors.length; at += 4) {
      const matched = this.#sectors[at];
      const missed = this.#sectors[at + 3];
      if (matched + missed < 10) continue;
      const meanM = this.#sectors[at + 1] / matched;
      const errorM = Math.sqrt(Math.max(0, this.#sectors[at + 2] / matched - meanM ** 2) / matched);
      seen++;
      if (missed > matched || Math.abs(meanM) > 0.004 + 3.5 * errorM) changed++;
    }
    return seen ? changed / seen : 0;
  }

  /** The fused points, without the rays that returned only now and then. */
  collect(): Points {
    const cells = this.#cells;
    const counts: number[] = [];
    for (let at = 3; at < cells.length / 2; at += 4 * 37) if (cells[at] > 0) counts.push(cells[at]);
    const leastCount = Math.max(0.5, 0.3 * (median(counts) || 0));
    const out = this.workspace.floats(cells.length / 2);
    const count = this.workspace.kernels.collectCells(...this.#layout, leastCount, out.byteOffset);
    return out.subarray(0, 4 * count);
  }
}
