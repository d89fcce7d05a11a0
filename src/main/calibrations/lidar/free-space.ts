import type { Points } from '../../numerics/points';

const COLUMNS = 160;
const ROWS = 60;

/** Cells of about two degrees at the horizon, found without trigonometry. */
function cellOf(x: number, y: number, z: number, range: number): number {
  const cosine = x / (Math.abs(x) + Math.abs(y) + 1e-9);
  const column = ((y < 0 ? 3 + cosine : 1 - cosine) * COLUMNS * 0.249999) | 0;
  return (((z / range + 1) * ROWS * 0.499999) | 0) * COLUMNS + column;
}

/** The space that a lidar's rays have passed through, and that is therefore empty. */
export class FreeSpace {
  /** How far each cell, and all round it, is clear; 0 where that is unknown. */
  readonly #clearM = new Float32Array(ROWS * COLUMNS);

  constructor(points: Points) {
    const nearest = new Float32Array(ROWS * COLUMNS).fill(Infinity);
    for (let at = 0; at < points.length; at += 4) {
      const range = Math.sqrt(points[at] ** 2 + points[at + 1] ** 2 + points[at + 2] ** 2);
      const cell = cellOf(points[at], points[at + 1], points[at + 2], range);
      if (range < nearest[cell]) nearest[cell] = range;
    }
    const alongRow = (row: number, column: number): number => {
      const at = row * COLUMNS;
      return Math.min(
        nearest[at + ((column + COLUMNS - 1) % COLUMNS)],
        nearest[at + column],
        nearest[at + ((column + 1) % COLUMNS)],
      );
    };
    for (let row = 1; row < ROWS - 1; row++) {
      for (let column = 0; column < COLUMNS; column++) {
        // Without rays both above and below, a surface seen at a slant could be nearer than any return.
        const below = alongRow(row - 1, column);
        const above = alongRow(row + 1, column);
        if (below + above < Infinity)
          this.#clearM[row * COLUMNS + column] = Math.min(below, above, alongRow(row, column));
      }
    }
  }

  contains(x: number, y: number, z: number, marginM: number): boolean {
    const range = Math.sqrt(x * x + y * y + z * z);
    return range * 1.01 + marginM < this.#clearM[cellOf(x, y, z, range)];
  }
}
