import type { Block, Group, Problem } from './problem';
import { Symmetric } from './symmetric';

/** A pivot that elimination has shrunk to this share of its diagonal is rounding error. */
export const RANK_TOLERANCE = 1e-12;

/** A block with room for its numbers. `places` are the group's unknowns that the `live` columns belong to. */
interface Term {
  block: Block;
  residuals: Float64Array;
  jacobian: (Float64Array | undefined)[];
  live: Float64Array[];
  places: number[];
}

function dot(a: Float64Array, b: Float64Array): number {
  // Two sums, so that each addition need not wait for the one before.
  const odd = a.length % 2;
  let first = odd ? a[0] * b[0] : 0;
  let second = 0;
  for (let row = odd; row < a.length; row += 2) {
    first += a[row] * b[row];
    second += a[row + 1] * b[row + 1];
  }
  return first + second;
}

/** Evaluates a term, scales its rows by the loss, and returns its cost. */
function evaluate({ block, residuals, jacobian, live }: Term, values: Float64Array, withJacobian: boolean): number {
  block.evaluate(values, residuals, withJacobian ? jacobian : undefined);
  const { loss } = block;
  if (!loss) return dot(residuals, residuals);
  let cost = 0;
  for (let start = 0; start < block.rows; start += loss.rows) {
    const end = start + loss.rows;
    let squared = 0;
    for (let row = start; row < end; row++) squared += residuals[row] ** 2;
    cost += loss.cost(squared);
    const factor = withJacobian ? Math.sqrt(loss.weight(squared)) : 1;
    for (let row = start; row < end && factor !== 1; row++) {
      residuals[row] *= factor;
      for (const column of live) column[row] *= factor;
    }
  }
  return cost;
}

/** One group's normal equations, over its locals and then the free parameters that it touches. */
export class GroupEquations {
  readonly unknowns: number[];
  readonly localCount: number;
  /** Where the unknowns after the locals stand in the problem's `free`. */
  readonly slots: number[] = [];
  readonly terms: Term[];
  readonly normal: Symmetric;

  constructor({ locals, blocks }: Group, slotOf: ReadonlyMap<number, number>, scratch: Float64Array) {
    this.unknowns = [...locals];
    this.localCount = locals.length;
    this.terms = blocks.map((block) => {
      const part = (index: number): Float64Array => scratch.subarray(index * block.rows, (index + 1) * block.rows);
      const term: Term = { block, residuals: part(0), jacobian: [], live: [], places: [] };
      for (const parameter of block.parameters) {
        const place = this.#placeOf(parameter, slotOf.get(parameter));
        const column = place < 0 ? undefined : part(term.places.push(place));
        term.jacobian.push(column);
        if (column) term.live.push(column);
      }
      return term;
    });
    this.normal = new Symmetric(this.unknowns.length);
  }

  #placeOf(parameter: number, slot: number | undefined): number {
    const place = this.unknowns.indexOf(parameter);
    if (place >= 0 || slot === undefined) return place;
    this.slots.push(slot);
    return this.unknowns.push(parameter) - 1;
  }

  cost(values: Float64Array): number {
    return this.terms.reduce((total, term) => total + evaluate(term, values, false), 0);
  }

  /** Builds `JᵀJ x = -Jᵀr` and returns the cost. */
  linearise(values: Float64Array): number {
    const { normal } = this;
    normal.cells.fill(0);
    let cost = 0;
    for (const term of this.terms) {
      const { live, places } = term;
      term.block.reweigh?.(values);
      cost += evaluate(term, values, true);
      for (let a = 0; a < live.length; a++) {
        normal.add(places[a], normal.size, -dot(live[a], term.residuals));
        for (let b = a; b < live.length; b++) {
          const twice = a !== b && places[a] === places[b];
          normal.add(places[a], places[b], (twice ? 2 : 1) * dot(live[a], live[b]));
        }
      }
    }
    return cost;
  }

  /** A copy with the diagonal raised by the share `damping` and the locals eliminated. */
  reduced(damping: number): Symmetric {
    const { normal } = this;
    const copy = normal.copy();
    for (let k = 0; k < normal.size; k++) copy.add(k, k, damping * normal.at(k, k));
    return copy.eliminate(this.localCount, (k) => RANK_TOLERANCE * normal.at(k, k));
  }

  /** How many of each block's rows went into the unknowns, whose covariance is given: the trace of `J C Jᵀ`. */
  leverages(values: Float64Array, covariance: Symmetric): number[] {
    return this.terms.map((term) => {
      const { live, places } = term;
      evaluate(term, values, true);
      let trace = 0;
      for (let a = 0; a < live.length; a++) {
        for (let b = a; b < live.length; b++) {
          trace += (a === b ? 1 : 2) * dot(live[a], live[b]) * covariance.at(places[a], places[b]);
        }
      }
      return trace;
    });
  }
}

export function equationsOf({ free, groups }: Problem): GroupEquations[] {
  const slotOf = new Map(free.map((parameter, slot) => [parameter, slot]));
  const sizes = groups.flatMap(({ blocks }) => blocks.map(({ rows, parameters }) => rows * (parameters.length + 1)));
  const scratch = new Float64Array(sizes.reduce((most, size) => Math.max(most, size), 0));
  return groups.map((group) => new GroupEquations(group, slotOf, scratch));
}

export interface Reduction {
  /** Each group's equations with its locals eliminated. */
  parts: Symmetric[];
  /** Their Schur complements, summed over the free parameters. */
  shared: Symmetric;
  /** The free parameters' diagonal before any elimination. */
  diagonal: Float64Array;
}

export function reduce(equations: readonly GroupEquations[], size: number, damping: number): Reduction {
  const shared = new Symmetric(size);
  const diagonal = new Float64Array(size);
  const parts = equations.map((group) => {
    const { slots, localCount: skip } = group;
    const part = group.reduced(damping);
    for (let a = 0; a < slots.length; a++) {
      diagonal[slots[a]] += group.normal.at(skip + a, skip + a);
      shared.add(slots[a], size, part.at(skip + a, part.size));
      for (let b = a; b < slots.length; b++) shared.add(slots[a], slots[b], part.at(skip + a, skip + b));
    }
    return part;
  });
  return { parts, shared, diagonal };
}
