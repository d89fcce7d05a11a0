/**
 * Equations `A x = b` with a symmetric A, stored as the upper triangle of the rows `[A | b]`. Eliminating the first
 * unknowns leaves their Schur complement in the remaining rows, so one routine serves a sample and the whole problem.
 */
export class Symmetric {
  readonly stride: number;

  constructor(
    readonly size: number,
    readonly cells: Float64Array = new Float64Array(size * (size + 1)),
  ) {
    this.stride = size + 1;
  }

  /** Column `size` is the right side. */
  at(row: number, column: number): number {
    return this.cells[row <= column ? row * this.stride + column : column * this.stride + row];
  }

  add(row: number, column: number, value: number): void {
    this.cells[row <= column ? row * this.stride + column : column * this.stride + row] += value;
  }

  copy(): Symmetric {
    return new Symmetric(this.size, this.cells.slice());
  }

  /** An unknown whose pivot is not above its floor is held: it gets an infinite pivot, and so no step or variance. */
  eliminate(count: number, floorOf: (unknown: number) => number): this {
    const { cells, size, stride } = this;
    for (let k = 0; k < count; k++) {
      const top = k * stride;
      if (!(cells[top + k] > floorOf(k))) cells[top + k] = Infinity;
      for (let i = k + 1; i < size; i++) {
        const factor = cells[top + i] / cells[top + k];
        if (factor === 0) continue;
        for (let j = i, row = i * stride; j < stride; j++) cells[row + j] -= factor * cells[top + j];
      }
    }
    return this;
  }

  isHeld(unknown: number): boolean {
    return this.at(unknown, unknown) === Infinity;
  }

  /** Fills in the `count` eliminated unknowns of `x`, given the others. */
  substitute(count: number, x: Float64Array): Float64Array {
    const { cells, size, stride } = this;
    for (let k = count - 1; k >= 0; k--) {
      let rest = cells[k * stride + size];
      for (let j = k + 1; j < size; j++) rest -= cells[k * stride + j] * x[j];
      x[k] = rest / cells[k * stride + k];
    }
    return x;
  }

  /** Fills in the eliminated unknowns' rows of the inverse, given those of the others (Takahashi's recursion). */
  invert(count: number, inverse = new Symmetric(this.size)): Symmetric {
    for (let k = count - 1; k >= 0; k--) {
      for (let j = this.size - 1; j >= k; j--) {
        let rest = j === k ? 1 : 0;
        for (let i = k + 1; i < this.size; i++) rest -= this.at(k, i) * inverse.at(i, j);
        inverse.add(k, j, rest / this.at(k, k));
      }
    }
    return inverse;
  }
}
