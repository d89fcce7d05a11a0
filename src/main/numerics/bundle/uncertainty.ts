import { bestBy } from '../statistics';
import { equationsOf, reduce, type GroupEquations, type Reduction } from './normal';
import type { Problem } from './problem';
import { Symmetric } from './symmetric';

/** A column of which the others leave less than this share, squared, is a combination of them. */
const DEPENDENT = 1e-10;
/** A parameter is tied to a held one if that one's limit moves it by this share of its own limit. */
const TIED_SHARE = 0.1;
/** Where that share passes this, the error of the held value would come out magnified in the others. */
const LOOSE_HOLD = 5;

export interface Undetermined {
  parameter: number;
  /** `unseen`: no residual depends on it. `dependent`: others can mimic it exactly. `weak`: its sigma passes its limit. */
  reason: 'unseen' | 'dependent' | 'weak';
  /** The parameters that stay free and take up its error. Only their combination with it is determined. */
  tiedTo: number[];
}

export interface Analysis {
  /** To be held. Of several that cannot be told apart, the last in `free` that has a real part in it. */
  undetermined: Undetermined[];
  /** `free` without those. */
  determined: number[];
  /** By parameter; absent for the undetermined and those tied to them. */
  sigma: Map<number, number>;
  /** Of two free parameters, by the noise that the blocks state, with the undetermined held. */
  covariance(a: number, b: number): number;
  /** By group and block, how many of its rows the unknowns used up. The rest measure its noise. */
  leverages(): number[][];
}

/** How far each free parameter moves when a held one is off by its limit. */
const dragOf = (shared: Symmetric, inverse: Symmetric, limits: number[], held: number): Float64Array =>
  times(inverse, [...limits.keys()], (k) => shared.at(k, held) * limits[held]);

/** A dependent parameter that barely takes part in its freedom is a poor one to hold. This is a better, if any. */
function firmerHold(shared: Symmetric, inverse: Symmetric, limits: number[], held: number): number | undefined {
  const shares = dragOf(shared, inverse, limits, held).map((value, k) => Math.abs(value) / limits[k]);
  const most = Math.max(...shares);
  return most > LOOSE_HOLD ? shares.findLastIndex((share) => share > most / 2) : undefined;
}

/** Holds what is dependent, then one at a time the parameter whose sigma passes its limit by most. */
function holdUndetermined(
  { shared, diagonal }: Reduction,
  limits: number[],
  unweighted = false,
): { inverse: Symmetric; chosen: Map<number, Undetermined['reason']> } {
  const [slots, chosen] = [[...limits.keys()], new Map<number, Undetermined['reason']>()];
  for (;;) {
    const floorOf = (k: number): number => (chosen.has(k) ? Infinity : DEPENDENT * diagonal[k]);
    const inverse = shared.copy().eliminate(shared.size, floorOf).invert(shared.size);
    const dependent = slots.filter((k) => diagonal[k] > 0 && !inverse.at(k, k) && !chosen.has(k));
    const [firmer] = dependent.flatMap((k) => firmerHold(shared, inverse, limits, k) ?? []);
    const excess = (k: number): number => inverse.at(k, k) / limits[k] ** 2;
    const worst = unweighted ? undefined : bestBy(slots, excess);
    if (firmer !== undefined) chosen.set(firmer, 'dependent');
    else if (worst !== undefined && excess(worst) > 1) chosen.set(worst, 'weak');
    else return { inverse, chosen };
  }
}

function times(inverse: Symmetric, slots: readonly number[], entry: (index: number) => number): Float64Array {
  const product = new Float64Array(inverse.size);
  slots.forEach((slot, index) => {
    const value = entry(index);
    for (let k = 0; k < inverse.size; k++) product[k] += inverse.at(k, slot) * value;
  });
  return product;
}

/** The variance that the groups' disagreement shows (the sandwich estimator), whatever noise the blocks state. */
function scatterOf(equations: readonly GroupEquations[], parts: Symmetric[], inverse: Symmetric): Float64Array {
  const variance = new Float64Array(inverse.size);
  equations.forEach(({ slots, localCount }, group) => {
    const pull = times(inverse, slots, (index) => parts[group].at(localCount + index, parts[group].size));
    pull.forEach((value, k) => (variance[k] += value * value));
  });
  return variance;
}

function groupCovariance({ slots, localCount }: GroupEquations, part: Symmetric, inverse: Symmetric): Symmetric {
  const covariance = new Symmetric(part.size);
  for (let a = 0; a < slots.length; a++) {
    for (let b = a; b < slots.length; b++)
      covariance.add(localCount + a, localCount + b, inverse.at(slots[a], slots[b]));
  }
  return part.invert(localCount, covariance);
}

export interface AnalyseOptions {
  /** The largest sigma at which a parameter is still worth solving for. It also makes units comparable. */
  limitOf: (parameter: number) => number;
  /** The residuals are not divided by their noise, so no parameter is judged `weak`. */
  unweighted?: boolean;
  /** The values are the optimum, so each sigma is raised to what the scatter between groups shows. */
  solved?: boolean;
}

/** What the problem determines at its present values, and how well. */
export function analyse(problem: Problem, { limitOf, unweighted, solved }: AnalyseOptions): Analysis {
  const { values, free } = problem;
  const equations = equationsOf(problem);
  for (const group of equations) group.linearise(values);
  const reduction = reduce(equations, free.length, 0);
  const { parts, shared, diagonal } = reduction;
  const [slots, limits] = [[...free.keys()], free.map(limitOf)];
  const { inverse, chosen } = holdUndetermined(reduction, limits, unweighted);
  const isHeld = (k: number): boolean => !(inverse.at(k, k) > 0);

  const scatter = solved ? scatterOf(equations, parts, inverse) : undefined;
  const variance = slots.map((k) => Math.max(inverse.at(k, k), scatter?.[k] ?? 0));
  const undetermined = slots.filter(isHeld).map((held): Undetermined => {
    const drag = dragOf(shared, inverse, limits, held);
    // A held value is taken to be right within half its limit, and that doubt passes on to the others.
    drag.forEach((value, k) => (variance[k] += (value / 2) ** 2));
    const tiedTo = free.filter((_, k) => Math.abs(drag[k]) > TIED_SHARE * limits[k]);
    return {
      parameter: free[held],
      reason: !diagonal[held] ? 'unseen' : (chosen.get(held) ?? 'dependent'),
      tiedTo,
    };
  });
  const doubtful = new Set(undetermined.flatMap(({ parameter, tiedTo }) => [parameter, ...tiedTo]));
  return {
    undetermined,
    determined: free.filter((_, k) => !isHeld(k)),
    sigma: new Map(slots.filter((k) => !doubtful.has(free[k])).map((k) => [free[k], Math.sqrt(variance[k])])),
    covariance: (a, b) => inverse.at(free.indexOf(a), free.indexOf(b)),
    leverages: () => equations.map((group, at) => group.leverages(values, groupCovariance(group, parts[at], inverse))),
  };
}
