import type { GreyImage } from '../../../shared/image';
import type { Pixel } from '../../../shared/target';
import { bestBy } from '../../numerics/statistics';
import { refineCrossing, widestWindowPx } from '../crossing';
import { blur, shrink, type Plane } from '../image';
import { distance, enlarged, minus, times, wedge } from '../pixels';
import { grow, seedAt, type Grid, type Node } from './grid';
import { findSaddles } from './saddles';

const MOST_SEEDS = 400;
const MOST_NODES = 11_000;
/** In squares. Many boards have their outer squares cut short. */
const REFINING_REACH = 0.4;

/** Corners row by row, running clockwise on the screen from the first row to the first column. */
type Lattice = Node[][];

/** The shrinking factors to try: first about 800 pixels across, then for blurred boards, then for small ones. */
function factorsFor({ width, height }: GreyImage): number[] {
  const first = Math.max(1, Math.round(Math.max(width, height) / 800));
  const finer = [2, 4].map((by) => Math.ceil(first / by));
  return [...new Set([first, 2 * first, finer[0], 4 * first, finer[1]])].filter(
    (factor) => Math.min(width, height) / factor >= 24,
  );
}

/** The grid without its strays, if what remains is a whole rectangle. */
function latticeOf(grid: Grid): Lattice | undefined {
  const linesOf = (axis: 'column' | 'row'): number[] => {
    const counts = new Map<number, number>();
    for (const node of grid.nodes) counts.set(node[axis], (counts.get(node[axis]) ?? 0) + 1);
    const most = Math.max(...counts.values());
    return [...counts].flatMap(([line, count]) => (count > most / 2 ? line : [])).sort((a, b) => a - b);
  };
  const [columns, rows] = [linesOf('column'), linesOf('row')];
  if ([columns, rows].some((lines) => lines.length < 3 || lines[lines.length - 1] - lines[0] >= lines.length))
    return undefined;
  const lattice = rows.map((row) => columns.flatMap((column) => grid.at(column, row) ?? []));
  return lattice.every((line) => line.length === columns.length) ? lattice : undefined;
}

function latticesIn(plane: Plane): Lattice[] {
  const saddles = findSaddles(plane);
  const lattices: Lattice[] = [];
  const used = new Set<Pixel>();
  let seeds = 0;
  for (const seed of saddles) {
    if (used.has(seed.at)) continue;
    if (++seeds > MOST_SEEDS) break;
    const grid = seedAt(plane, saddles, seed);
    if (!grid) continue;
    grow(plane, saddles, grid, MOST_NODES);
    if (grid.nodes.length > 8) for (const { at } of grid.nodes) used.add(at);
    const lattice = latticeOf(grid);
    if (lattice) lattices.push(lattice);
  }
  return lattices;
}

const quarterTurn = (lattice: Lattice): Lattice =>
  lattice[0].map((_, column) => lattice.map((line) => line[column]).reverse());

/** The first square is black. Where that leaves a choice, the rows run most nearly to the right. */
function numbered(lattice: Lattice, columns: number, rows: number): Lattice | undefined {
  const turns = [lattice];
  while (turns.length < 4) turns.push(quarterTurn(turns[turns.length - 1]));
  const fitting = turns.filter((turn) => turn.length === rows && turn[0].length === columns);
  return bestBy(fitting, (turn) => {
    const [first, last] = [turn[0][0], turn[0][columns - 1]];
    const startsBlack = first.contrast * (turns.indexOf(turn) % 2 ? -1 : 1) > 0;
    return (startsBlack ? 4 : 0) + (last.at[0] - first.at[0]) / distance(last.at, first.at);
  });
}

function refined(image: GreyImage, lattice: Lattice, factor: number): Pixel[] | undefined {
  const rough = lattice.map((line) => line.map(({ at }) => enlarged(at, factor)));
  const stepAt = (line: Pixel[], k: number): Pixel => {
    const [from, to] = [Math.max(0, k - 1), Math.min(line.length - 1, k + 1)];
    return times(minus(line[to], line[from]), 1 / (to - from));
  };
  const mostPx = Math.max(widestWindowPx(image), 6 * factor);
  const corners = rough.flatMap((line, row) =>
    line.map((at, column) => {
      const down = stepAt(
        rough.map((each) => each[column]),
        row,
      );
      return refineCrossing(image, { at, across: stepAt(line, column), down }, REFINING_REACH, mostPx);
    }),
  );
  return corners.every((corner) => corner !== undefined) ? corners : undefined;
}

const areaOf = (lattice: Lattice): number =>
  lattice.flat().reduce((total, { across, down }) => total + wedge(across, down), 0);

export interface ChessboardSearch {
  /** Row by row. */
  corners?: Pixel[];
  /** Without them, the columns and rows of the largest whole board of another size. */
  other?: [number, number];
}

/** The whole board must be in view. Of several, the largest in the image is taken. */
export function findChessboard(image: GreyImage, columns: number, rows: number): ChessboardSearch {
  let other: Lattice = [];
  for (const factor of factorsFor(image)) {
    const lattices = latticesIn(blur(shrink(image, factor), 1.2)).sort((a, b) => areaOf(b) - areaOf(a));
    for (const lattice of lattices) {
      const board = numbered(lattice, columns, rows);
      const corners = board && refined(image, board, factor);
      if (corners) return { corners };
      if (!board && lattice.flat().length > other.flat().length) other = lattice;
    }
    // A coarser search could lose a line of this board, and take the rest for the one that was asked for.
    if (other.flat().length > columns * rows) break;
  }
  const sides = [other.length, other[0]?.length];
  return other.length ? { other: [Math.max(...sides), Math.min(...sides)] } : {};
}
