// Grows a lattice of corners from one square. Each step predicts only from its neighbours, so any lens will do.
import type { Pixel } from '../../../shared/target';
import { bestBy } from '../../numerics/statistics';
import { crossingContrast, refineCrossing, type Crossing } from '../crossing';
import { sample, type Plane } from '../image';
import { distance, lengthOf, meanPixel, minus, plus, times, wedge } from '../pixels';
import type { Field } from './field';
import type { Saddle } from './saddles';

export interface Node extends Crossing {
  column: number;
  row: number;
  /** Signed as `crossingContrast` is. */
  contrast: number;
}

/** In squares: how far the test of a crossing looks, and how far a corner may lie from its prediction. */
const [REACH, SLACK] = [0.3, 0.35];
const MOST_EDGE_ANGLE = 0.35;
const LEAST_SQUARE_PX = 4;
const STEPS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

export class Grid {
  readonly nodes: Node[] = [];
  readonly #places = new Map<number, Node>();
  readonly #spots = new Set<number>();

  at(column: number, row: number): Node | undefined {
    return this.#places.get(column * 4096 + row);
  }

  /** A corner joins only once, or clutter could lead the lattice round in circles. */
  add(node: Node): void {
    const spot = Math.round(node.at[0] / 2) * 65536 + Math.round(node.at[1] / 2);
    if (this.#spots.has(spot)) return;
    this.#spots.add(spot);
    this.nodes.push(node);
    this.#places.set(node.column * 4096 + node.row, node);
  }
}

/** One side of the line is darker than the other all along. */
function isEdge(plane: Plane, from: Saddle, to: Saddle): boolean {
  const along = minus(to.at, from.at);
  const aside = times([-along[1], along[0]], Math.max(0.1, 2 / lengthOf(along)));
  const steps = [0.2, 0.35, 0.5, 0.65, 0.8].map((share) => {
    const on = plus(from.at, along, share);
    return sample(plane, ...plus(on, aside)) - sample(plane, ...minus(on, aside));
  });
  return steps.every((step) => step * Math.sign(steps[2]) > 0.3 * Math.min(from.contrast, to.contrast));
}

/** The nearest saddle, of like contrast, that the edge leaving at `angle` leads to. */
function neighbourOf(field: Field, from: Saddle, angle: number): Saddle | undefined {
  const [c, s, spread] = [Math.cos(angle), Math.sin(angle), Math.tan(MOST_EDGE_ANGLE)];
  for (let reachPx = 32; reachPx < field.plane.width + field.plane.height; reachPx *= 2) {
    const ahead = field.near(plus(from.at, [c, s], reachPx / 2), reachPx / 2).filter(({ at, contrast }) => {
      const along = (at[0] - from.at[0]) * c + (at[1] - from.at[1]) * s;
      const aside = (at[1] - from.at[1]) * c - (at[0] - from.at[0]) * s;
      return (
        along > LEAST_SQUARE_PX && along < reachPx && Math.abs(aside) < spread * along && contrast > from.contrast / 3
      );
    });
    const nearest = bestBy(ahead, ({ at }) => -distance(at, from.at));
    if (nearest) return isEdge(field.plane, from, nearest) ? nearest : undefined;
  }
  return undefined;
}

/** Three corners of a square, clockwise from `across` to `down`. */
export function seedAt(field: Field, seed: Saddle): Grid | undefined {
  const [first, second] = seed.edges.map((angle) => neighbourOf(field, seed, angle));
  if (!first || !second) return undefined;
  const [across, down] = [minus(first.at, seed.at), minus(second.at, seed.at)];
  if (wedge(across, down) < 0.2 * lengthOf(across) * lengthOf(down)) return undefined;
  const grid = new Grid();
  [seed, first, second].forEach(({ at }, k) => {
    const contrast = crossingContrast(field.plane, { at, across, down }, REACH);
    grid.add({ at, across, down, column: k % 2, row: k >> 1, contrast });
  });
  const [own, ...others] = grid.nodes;
  return others.length === 2 && others.every(({ contrast }) => contrast * own.contrast < 0) ? grid : undefined;
}

/** One step on from `from`: by completing the squares beside it, and by carrying on its line. */
function predict(grid: Grid, from: Node, [dx, dy]: number[]): Pixel {
  const near = (x: number, y: number): Pixel | undefined => grid.at(from.column + x, from.row + y)?.at;
  const steps = [1, -1].flatMap((side) => {
    const [beside, diagonal] = [near(side * dy, side * dx), near(dx + side * dy, dy + side * dx)];
    return beside && diagonal ? [minus(diagonal, beside)] : [];
  });
  const [back, further] = [near(-dx, -dy), near(-2 * dx, -2 * dy)];
  if (back) {
    const growth = further ? distance(from.at, back) / distance(back, further) : 1;
    steps.push(times(minus(from.at, back), Math.min(1.4, Math.max(0.65, growth))));
  }
  return plus(from.at, steps.length ? meanPixel(steps) : plus(times(from.across, dx), from.down, dy));
}

function nextNode(field: Field, grid: Grid, from: Node, [dx, dy]: number[]): Node | undefined {
  const [column, row] = [from.column + dx, from.row + dy];
  const crossingAt = (at: Pixel): Crossing => {
    const axis = (x: number, y: number, known: Pixel): Pixel => {
      const [before, after] = [grid.at(column - x, row - y), grid.at(column + x, row + y)];
      return before ? minus(at, before.at) : after ? minus(after.at, at) : known;
    };
    return { at, across: axis(1, 0, from.across), down: axis(0, 1, from.down) };
  };
  const guess = crossingAt(predict(grid, from, [dx, dy]));
  const area = wedge(guess.across, guess.down);
  if (area < LEAST_SQUARE_PX ** 2) return undefined;
  const squaresOff = (at: Pixel): number =>
    Math.max(Math.abs(wedge(minus(at, guess.at), guess.down)), Math.abs(wedge(guess.across, minus(at, guess.at)))) /
    area;
  const nodeAt = (at: Pixel | undefined): Node | undefined => {
    if (!at || squaresOff(at) > SLACK) return undefined;
    const crossing = crossingAt(at);
    const [near, contrast] = [REACH / 2, REACH].map((reach) => crossingContrast(field.plane, crossing, reach));
    return contrast / from.contrast < -0.3 && near * contrast > 0 ? { ...crossing, column, row, contrast } : undefined;
  };
  const boundPx = SLACK * (lengthOf(guess.across) + lengthOf(guess.down));
  const nearest = bestBy(field.near(guess.at, boundPx), ({ at }) => -squaresOff(at));
  const node = nodeAt(nearest?.at);
  if (node) return node;
  // Glare or a shadow's edge can hide a corner from the first search.
  return crossingContrast(field.plane, guess, REACH) * from.contrast < 0
    ? nodeAt(refineCrossing(field.plane, guess, REACH, 12))
    : undefined;
}

export function grow(field: Field, grid: Grid, mostNodes: number): void {
  for (const from of grid.nodes) {
    for (const step of STEPS) {
      if (grid.nodes.length >= mostNodes) return;
      if (grid.at(from.column + step[0], from.row + step[1])) continue;
      const node = nextNode(field, grid, from, step);
      if (node) grid.add(node);
    }
  }
}
