import type { Workspace } from './workspace';

/** Solves with a symmetric positive definite matrix. */
export class Cholesky {
  private constructor(
    private readonly factor: Float64Array,
    private readonly size: number,
  ) {}

  /** Overwrites the lower triangle of `matrix`, which must lie in the workspace. Undefined if it is not definite. */
  static of(workspace: Workspace, matrix: Float64Array): Cholesky | undefined {
    const size = Math.round(Math.sqrt(matrix.length));
    return workspace.kernels.cholesky(matrix.byteOffset, size) ? new Cholesky(matrix, size) : undefined;
  }

  solve(rightSide: ArrayLike<number>): Float64Array {
    const { factor, size } = this;
    const x = Float64Array.from(rightSide);
    for (let i = 0; i < size; i++) {
      let rest = x[i];
      for (let j = 0; j < i; j++) rest -= factor[i * size + j] * x[j];
      x[i] = rest / factor[i * size + i];
    }
    for (let i = size - 1; i >= 0; i--) {
      const value = (x[i] /= factor[i * size + i]);
      for (let j = 0; j < i; j++) x[j] -= factor[i * size + j] * value;
    }
    return x;
  }

  /** One column of the inverse. */
  inverseColumn(column: number): Float64Array {
    const unit = new Float64Array(this.size);
    unit[column] = 1;
    return this.solve(unit);
  }
}
