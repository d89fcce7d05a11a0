// A least-squares problem. All unknowns lie in one array, and everything else names them by their place in it.

/** One column per parameter of a block, each `rows` long. A held parameter has none, so it costs nothing. */
export type Jacobian = readonly (Float64Array | undefined)[];

/** Applies to each run of `rows` residuals, such as one corner, as a function of their squared length. */
export interface Loss {
  rows: number;
  cost(squared: number): number;
  /** The derivative of `cost`. */
  weight(squared: number): number;
}

/** Residuals that are already divided by their noise. */
export interface Block {
  rows: number;
  /** Places in `values`. One may occur twice; its columns then add up. */
  parameters: readonly number[];
  /** Fills all of `residuals` and, if asked, all of each column that is there. */
  evaluate(values: Float64Array, residuals: Float64Array, jacobian?: Jacobian): void;
  /** For weights that depend on the answer. Called once an iteration; they count as constant until the next. */
  reweigh?(values: Float64Array): void;
  loss?: Loss;
}

/** One sample. Its `locals`, such as a board's pose, are free, occur in no other group, and are eliminated. */
export interface Group {
  locals: readonly number[];
  blocks: readonly Block[];
}

export interface Problem {
  values: Float64Array;
  /** The shared parameters to solve for. Those neither here nor local are held. */
  free: readonly number[];
  groups: readonly Group[];
}

/** Quadratic up to `scale` sigma, then linear. Convex, so safe from a poor start. */
export const huber = (rows: number, scale: number): Loss => ({
  rows,
  cost: (squared) => (squared <= scale * scale ? squared : scale * (2 * Math.sqrt(squared) - scale)),
  weight: (squared) => (squared <= scale * scale ? 1 : scale / Math.sqrt(squared)),
});

/** Residuals far beyond `scale` sigma lose all their pull. */
export const cauchy = (rows: number, scale: number): Loss => ({
  rows,
  cost: (squared) => scale * scale * Math.log1p(squared / (scale * scale)),
  weight: (squared) => 1 / (1 + squared / (scale * scale)),
});

/** Pulls each parameter towards its mean. */
export function prior(parameters: readonly number[], means: ArrayLike<number>, sigmas: ArrayLike<number>): Block {
  return {
    rows: parameters.length,
    parameters,
    evaluate(values, residuals, jacobian) {
      parameters.forEach((at, row) => {
        residuals[row] = (values[at] - means[row]) / sigmas[row];
        jacobian?.[row]?.fill(0).fill(1 / sigmas[row], row, row + 1);
      });
    },
  };
}

export function residualsOf(block: Block, values: Float64Array): Float64Array {
  const residuals = new Float64Array(block.rows);
  block.evaluate(values, residuals);
  return residuals;
}
