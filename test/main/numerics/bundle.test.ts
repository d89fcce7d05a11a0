import { inverse, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { adjust } from '../../../src/main/numerics/bundle/adjust';
import { parametersOf, trace, type Motion, type Twist } from '../../../src/main/numerics/bundle/path';
import { cauchy, huber, prior, type Block, type Loss } from '../../../src/main/numerics/bundle/problem';
import { analyse } from '../../../src/main/numerics/bundle/uncertainty';
import { Random } from '../../../src/main/numerics/random';
import { sum } from '../../../src/main/numerics/statistics';
import { fromXyzRpy, transformPoint } from '../../../src/shared/pose';
import { add, cross } from '../../../src/shared/vector';
import { jacobianError } from '../../support/jacobian';

const linear = (parameters: number[], factors: number[], measured: number, loss?: Loss): Block => ({
  rows: 1,
  parameters,
  loss,
  evaluate(values, residuals, jacobian) {
    residuals[0] = sum(parameters.map((at, index) => factors[index] * values[at])) - measured;
    jacobian?.forEach((column, index) => column?.fill(factors[index]));
  },
});
const limitOf = () => 10;

describe('the bundle adjuster', () => {
  it('gives the answer, covariance and leverages of the dense problem', () => {
    const random = new Random(1);
    const [rows, measured]: [number[][], number[]] = [[], []];
    const groups = [3, 5, 7].map((local) => ({
      locals: [local, local + 1],
      blocks: Array.from({ length: 6 }, () => {
        const parameters = [2, local + 1, 0, local, 1, 0];
        const factors = parameters.map(() => random.gaussian());
        rows.push(Array.from({ length: 9 }, (_, at) => sum(factors.filter((_, index) => parameters[index] === at))));
        measured.push(random.gaussian());
        return linear(parameters, factors, measured.at(-1)!);
      }),
    }));
    const problem = { values: new Float64Array(9), free: [0, 1, 2], groups };
    expect(adjust(problem).status).toBe('converged');
    const J = new Matrix(rows);
    const covariance = inverse(J.transpose().mmul(J));
    const expected = solve(J, Matrix.columnVector(measured)).to1DArray();
    expected.forEach((value, at) => expect(problem.values[at]).toBeCloseTo(value, 7));
    const analysis = analyse(problem, { limitOf });
    expect(analysis.covariance(0, 2)).toBeCloseTo(covariance.get(0, 2), 10);
    expect(analysis.sigma.get(1)).toBeCloseTo(Math.sqrt(covariance.get(1, 1)), 10);
    expect(sum(analysis.leverages().flat())).toBeCloseTo(9, 8);
  });

  it('names what is unseen, dependent and weak, and gives sigma only to the rest', () => {
    const blocks = [linear([0, 1], [1, 2], 3), linear([0, 1, 2], [2, 4, 1], 1), linear([4], [1e-3], 0)];
    const problem = { values: new Float64Array(5), free: [0, 1, 2, 3, 4], groups: [{ locals: [], blocks }] };
    const { undetermined, determined, sigma } = analyse(problem, { limitOf });
    expect(undetermined).toEqual([
      { parameter: 1, reason: 'dependent', tiedTo: [0] },
      { parameter: 3, reason: 'unseen', tiedTo: [] },
      { parameter: 4, reason: 'weak', tiedTo: [] },
    ]);
    expect(determined).toEqual([0, 2]);
    expect([...sigma.keys()]).toEqual([2]);
  });

  it.each([
    ['no loss', undefined, 100 / 11, 1e-6],
    ['Huber', huber(1, 1), 0.1, 1e-3],
    ['Cauchy', cauchy(1, 1), 0, 2e-3],
  ])('with %s, one wild value among eleven has its known pull', (_, loss, expected, tolerance) => {
    const blocks = [...Array<number>(10).fill(0), 100].map((measured) => linear([0], [1], measured, loss));
    const values = Float64Array.of(3);
    adjust({ values, free: [0], groups: [{ locals: [], blocks }] });
    expect(Math.abs(values[0] - expected)).toBeLessThan(tolerance);
  });

  it('weighs a prior against the data and leaves held parameters alone', () => {
    const values = Float64Array.of(0, 1);
    adjust({
      values,
      free: [0],
      groups: [{ locals: [], blocks: [linear([0, 1], [1, 1], 6), prior([0], [0], [0.5])] }],
    });
    expect([...values]).toEqual([expect.closeTo(1, 6), 1]);
  });

  it('changes nothing when the cost is not a number', () => {
    const values = Float64Array.of(2);
    expect(adjust({ values, free: [0], groups: [{ locals: [], blocks: [linear([0], [1], NaN)] }] }).status).toBe(
      'invalid',
    );
    expect(values[0]).toBe(2);
  });

  it.each([0, 1e-5, 1, 2])("a path's twists match finite differences at parameters of size %d", (size) => {
    const random = new Random(2);
    const path: Motion[] = [
      { kind: 'transform', at: 0 },
      { kind: 'turn', axis: [0.6, 0, 0.8], amount: [{ at: 6, factor: 0.7 }, { factor: 0.2 }] },
      { kind: 'fixed', pose: fromXyzRpy([1, 2, 3], [0.1, 0.2, 0.3]) },
      { kind: 'slide', axis: [0, 1, 0], amount: [{ at: 7, factor: -2 }] },
      { kind: 'transform', at: 0 },
    ];
    const block: Block = {
      rows: 3,
      parameters: parametersOf(path),
      evaluate(values, residuals, jacobian) {
        const twists: Twist[] = [];
        const point = transformPoint(trace(path, values, twists), [0.3, -0.2, 0.5]);
        residuals.set(point);
        jacobian?.forEach((column, index) => column?.set(add(twists[index].v, cross(twists[index].w, point))));
      },
    };
    const values = Float64Array.from({ length: 8 }, () => random.gaussian(size));
    expect(jacobianError(block, values)).toBeLessThan(1e-7);
  });
});
