// The score test: what freeing more parameters would do to a solved problem, found without solving it again.
import { bestBy, sum } from '../statistics';
import { equationsOf, reduce } from './normal';
import type { Problem } from './problem';
import { Symmetric } from './symmetric';

/** A candidate of which the others leave less than this share, squared, has nothing of its own to say. */
const MIMICKED = 1e-8;
/** In its own sigmas. Among the pairs of some hundred candidates, chance reaches about five. */
const CALLED_FOR = 6;
const MOST_SUSPECTS = 6;

export interface Suspicion {
  /** The held parameters that the residuals call for, the likeliest first, and how far each would move. */
  suspects: { parameter: number; change: number }[];
  /** How far each of the problem's free parameters would move with them. */
  shifts: Float64Array;
}

function eliminatedPart(whole: Symmetric, slots: readonly number[], diagonal: Float64Array): Symmetric {
  const part = new Symmetric(slots.length);
  slots.forEach((slot, row) => {
    part.add(row, part.size, whole.at(slot, whole.size));
    for (let column = row; column < part.size; column++) part.add(row, column, whole.at(slot, slots[column]));
  });
  return part.eliminate(part.size, (k) => MIMICKED * diagonal[slots[k]]);
}

/** Frees candidates in turn, each time those that lower the cost most, while that is more than chance. */
export function suspectsAmong(problem: Problem, candidates: readonly number[]): Suspicion {
  const [count, free] = [problem.free.length, [...problem.free, ...candidates]];
  const equations = equationsOf({ ...problem, free });
  for (const group of equations) group.linearise(problem.values);
  const { shared, diagonal } = reduce(equations, free.length, 0);
  shared.eliminate(count, () => 0);

  const chosen: number[] = [];
  const gainOf = (added: readonly number[]): number => {
    const part = eliminatedPart(shared, [...chosen, ...added], diagonal);
    return sum(added.map((_, at) => chosen.length + at).map((k) => part.at(k, part.size) ** 2 / part.at(k, k)));
  };
  const calledFor = (choices: number[][]): number[] | undefined => {
    const best = bestBy(choices, gainOf);
    return best && gainOf(best) > CALLED_FOR ** 2 ? best : undefined;
  };
  while (chosen.length < MOST_SUSPECTS) {
    const singles = [...free.keys()]
      .slice(count)
      .map((slot) => [slot])
      .filter((single) => gainOf(single) > 0);
    // Two can be wrong together, as a board's spacings are, while neither helps alone.
    const best =
      calledFor(singles) ?? calledFor(singles.flatMap(([a], at) => singles.slice(0, at).map(([b]) => [b, a])));
    if (!best) break;
    chosen.push(...best);
  }
  const changes = eliminatedPart(shared, chosen, diagonal).substitute(chosen.length, new Float64Array(chosen.length));
  const step = new Float64Array(free.length);
  chosen.forEach((slot, at) => (step[slot] = changes[at]));
  return {
    suspects: chosen.map((slot) => ({ parameter: free[slot], change: step[slot] })),
    shifts: shared.substitute(count, step).slice(0, count),
  };
}
