import type { Pixel } from '../../../shared/target';
import type { Plane } from '../image';
import { findSaddles, type Saddle } from './saddles';

const CELL_PX = 24;

/** An image with its saddles, which can be looked up by place. */
export class Field {
  /** The strongest first. */
  readonly saddles: readonly Saddle[];
  readonly #cells: Saddle[][] = [];
  readonly #columns: number;

  constructor(readonly plane: Plane) {
    this.saddles = findSaddles(plane);
    this.#columns = Math.ceil(plane.width / CELL_PX);
    for (const saddle of this.saddles) {
      const [column, row] = saddle.at.map((value) => Math.floor(value / CELL_PX));
      (this.#cells[row * this.#columns + column] ??= []).push(saddle);
    }
  }

  /** All within `reachPx` each way, and some a little beyond. */
  near([u, v]: Pixel, reachPx: number): Saddle[] {
    const cellOf = (value: number, size: number): number =>
      Math.floor(Math.min(size - 1, Math.max(0, value)) / CELL_PX);
    const { width, height } = this.plane;
    const [left, right, bottom] = [cellOf(u - reachPx, width), cellOf(u + reachPx, width), cellOf(v + reachPx, height)];
    const found: Saddle[] = [];
    for (let row = cellOf(v - reachPx, height); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const cell = this.#cells[row * this.#columns + column];
        if (cell) found.push(...cell);
      }
    }
    return found;
  }
}
