import { residualsOf, type Block } from '../../src/main/numerics/bundle/problem';

const STEP = 1e-6;

/** The largest difference between a block's Jacobian and central differences, relative to its largest entry. */
export function jacobianError(block: Block, values: Float64Array) {
  block.reweigh?.(values);
  const columns = block.parameters.map(() => new Float64Array(block.rows).fill(NaN));
  block.evaluate(values, new Float64Array(block.rows), columns);
  let [worst, largest] = [0, 0];
  for (const parameter of new Set(block.parameters)) {
    const own = columns.filter((_, index) => block.parameters[index] === parameter);
    const [up, down] = [STEP, -STEP].map((step) =>
      residualsOf(block, values.with(parameter, values[parameter] + step)),
    );
    for (let row = 0; row < block.rows; row++) {
      const analytic = own.reduce((total, column) => total + column[row], 0);
      worst = Math.max(worst, Math.abs(analytic - (up[row] - down[row]) / (2 * STEP)));
      largest = Math.max(largest, Math.abs(analytic));
    }
  }
  return worst / largest;
}
