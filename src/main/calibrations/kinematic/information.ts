import type { SparseMatrix } from '../../../shared/kinematic-review';
import { equationsOf } from '../../numerics/bundle/normal';
import { sixFrom } from '../../numerics/bundle/path';
import type { Model } from './model';
import { problemOf } from './problem';
import { statedWeights, type Stage } from './report';
import { localsAt } from './views';

const SECTIONS = ['dh_chains', 'chains', 'tilting_lasers', 'transforms', 'rectified_cams', 'checkerboards'];

/** The PR2 estimator's JᵀJ: the free parameters by section, then six columns for each of these samples. */
export function informationOf(stage: Stage, model: Model, samples: readonly number[]): SparseMatrix {
  const rank = (at: number): number => SECTIONS.indexOf(model.parameters[at].section);
  const free = stage.step.free.toSorted((a, b) => rank(a) - rank(b) || a - b);
  const order = [...free, ...samples.flatMap((index) => sixFrom(localsAt(model, index)))];
  const columnOf = new Map(order.map((at, column) => [at, column]));
  const sums = new Map<number, number>();
  for (const group of equationsOf(problemOf(stage.values, free, stage.shots, statedWeights(stage)))) {
    group.linearise(stage.values);
    const columns = group.unknowns.map((at) => columnOf.get(at) ?? NaN);
    columns.forEach((row, a) =>
      columns.forEach((column, b) => {
        const cell = row * order.length + column;
        if (row <= column) sums.set(cell, (sums.get(cell) ?? 0) + group.normal.at(a, b));
      }),
    );
  }
  const size = order.length;
  return {
    size,
    cells: Array.from(sums, ([cell, value]) => `${Math.floor(cell / size)} ${cell % size} ${value.toFixed(3)}`).join(
      '\n',
    ),
  };
}
