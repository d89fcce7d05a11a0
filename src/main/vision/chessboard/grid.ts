// Grows a lattice of corners from one square. Each step predicts only from its neighbours, so any lens will do.
import type { Pixel } from '../../../shared/target';
import { bestBy } from '../../numerics/statistics';
import { crossingContrast, refineCrossing, type Crossing } from '../crossing';
import { sample, type Plane } from '../image';
import { distance, lengthOf, meanPixel, minus, plus, times, wedge } from '../pixels';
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

  at(column: number, row: number): Node | undefined {
    return this.#places.get(column * 4096 + row);
  }

  add(node: Node): void {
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
function neighbourOf(plane: Plane, saddles: readonly Saddle[], from: Saddle, angle: number): Saddle | undefined {
  const [c, s, spread] = [Math.cos(angle), Math.sin(angle), Math.tan(MOST_EDGE_ANGLE)];
  const ahead = saddles.filter(({ at, contrast }) => {
    const u = at[0] - from.at[0];
    const v = at[1] - from.at[1];
    return (
      u * c + v * s > LEAST_SQUARE_PX &&
      Math.abs(v * c - u * s) < spread * (u * c + v * s) &&
      contrast > from.contrast / 3
    );
  });
  const nearest = bestBy(ahead, ({ at }) => -distance(at, from.at));
  return nearest && isEdge(plane, from, nearest) ? nearest : undefined;
}

/** Three corners of a square, clockwise from `across` to `down`. */
export function seedAt(plane: Plane, saddles: readonly Saddle[], seed: Saddle): Grid | undefined {
  const [first, second] = seed.edges.map((angle) => neighbourOf(plane, saddles, seed, angle));
  if (!first || !second) return undefined;
  const [across, down] = [minus(first.at, seed.at), minus(second.at, seed.at)];
  if (wedge(across, down) < 0.2 * lengthOf(across) * lengthOf(down)) return undefined;
  const grid = new Grid();
  [seed, first, second].forEach(({ at }, k) => {
    const contrast = crossingContrast(plane, { at, across, down }, REACH);
    grid.add({ at, across, down, column: k % 2, row: k >> 1, contrast });
  });
  const [own, ...others] = grid.nodes;
  return others.every(({ contrast }) => contrast * own.contrast < 0) ? grid : undefined;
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

function nextNode(
  plane: Plane,
  saddles: readonly Saddle[],
  grid: Grid,
  from: Node,
  [dx, dy]: number[],
): Node | undefined {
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
    const [near, contrast] = [REACH / 2, REACH].map((reach) => crossingContrast(plane, crossing, reach));
    return contrast / from.contrast < -0.15 && near * contrast > 0 ? { ...crossing, column, row, contrast } : undefined;
  };
  const boundPx = lengthOf(guess.across) + lengthOf(guess.down);
  const found = saddles.find(
    ({ at }) => Math.abs(at[0] - guess.at[0]) < boundPx && Math.abs(at[1] - guess.at[1]) < boundPx && nodeAt(at),
  );
  // Glare or a shadow's edge can hide a corner from the first search.
  return nodeAt(found ? found.at : refineCrossing(plane, guess, REACH, 12));
}

export function grow(plane: Plane, saddles: readonly Saddle[], grid: Grid, mostNodes: number): void {
  for (const from of grid.nodes) {
    for (const step of STEPS) {
      if (grid.nodes.length >= mostNodes) return;
      if (grid.at(from.column + step[0], from.row + step[1])) continue;
      const node = nextNode(plane, saddles, grid, from, step);
      if (node) grid.add(node);
    }
  }
}
