import { sum } from '../statistics';
import { equationsOf, RANK_TOLERANCE, reduce, type GroupEquations } from './normal';
import type { Problem } from './problem';

const DAMPING = { first: 1e-6, least: 1e-13, trusted: 1e-7, most: 1e8 };

export interface AdjustOptions {
  maxIterations?: number;
  /** Converged once an undamped step lowers the cost by less than this share. */
  tolerance?: number;
  onIteration?: (cost: number) => void;
}

export interface Adjustment {
  /** `invalid`: the cost at the start is not a finite number, and nothing was changed. */
  status: 'converged' | 'out-of-iterations' | 'invalid';
  /** The sum of squared residuals under their losses: at the start, then after each iteration. */
  costs: number[];
  cost: number;
  rows: number;
}

function stepped({ values, free }: Problem, equations: readonly GroupEquations[], damping: number): Float64Array {
  const { parts, shared, diagonal } = reduce(equations, free.length, damping);
  shared.eliminate(free.length, (k) => RANK_TOLERANCE * diagonal[k]);
  const step = shared.substitute(free.length, new Float64Array(free.length));
  const next = values.slice();
  free.forEach((at, slot) => (next[at] += step[slot]));
  equations.forEach(({ unknowns, localCount, slots }, group) => {
    const local = new Float64Array(unknowns.length);
    slots.forEach((slot, index) => (local[localCount + index] = step[slot]));
    parts[group].substitute(localCount, local);
    for (let k = 0; k < localCount; k++) next[unknowns[k]] += local[k];
  });
  return next;
}

/** Levenberg-Marquardt, in time proportional to the number of groups. Leaves the answer in `problem.values`. */
export function adjust(problem: Problem, options: AdjustOptions = {}): Adjustment {
  const { maxIterations = 100, tolerance = 1e-8, onIteration } = options;
  const equations = equationsOf(problem);
  const rows = sum(problem.groups.flatMap(({ blocks }) => blocks.map((block) => block.rows)));
  const costs: number[] = [];
  const end = (status: Adjustment['status']): Adjustment => ({ status, costs, cost: costs[costs.length - 1], rows });
  const record = (cost: number): void => {
    costs.push(cost);
    onIteration?.(cost);
  };

  let damping = DAMPING.first;
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const before = sum(equations.map((group) => group.linearise(problem.values)));
    if (iteration === 0) record(before);
    if (!Number.isFinite(before)) return end('invalid');
    for (; ; damping *= 10) {
      if (damping > DAMPING.most) return end('converged');
      const next = stepped(problem, equations, damping);
      const after = sum(equations.map((group) => group.cost(next)));
      const settled = Math.abs(before - after) <= tolerance * before;
      if (after < before) {
        problem.values.set(next);
        record(after);
      }
      // A heavily damped step is short wherever it stands, so it proves nothing unless a bolder one has just failed.
      if (settled && (damping <= DAMPING.trusted || !(after < before))) return end('converged');
      if (after < before) break;
    }
    damping = Math.max(DAMPING.least, damping / 10);
  }
  return end('out-of-iterations');
}
