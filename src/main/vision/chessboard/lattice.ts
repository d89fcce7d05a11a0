import { bestBy, sum } from '../../numerics/statistics';
import { lengthOf, meanPixel, wedge } from '../pixels';
import type { Grid, Node } from './grid';

/** Corners row by row, running clockwise on the screen from the first row to the first column. A few may be hidden. */
export type Lattice = (Node | undefined)[][];

/** The share of a board's corners that glare or a finger may hide. */
export const MOST_HIDDEN = 0.15;

export const nodesOf = (lattice: Lattice): Node[] => lattice.flat().filter((node) => node !== undefined);
export const sizeOf = (lattice: Lattice): number => lattice.length * (lattice[0]?.length ?? 0);
export const areaOf = (lattice: Lattice): number =>
  sum(nodesOf(lattice).map(({ across, down }) => wedge(across, down)));

/** The grid without its strays, if what remains is a rectangle. An outer line counts if it has over `share` of the fullest's corners. */
export function latticeOf(grid: Grid, share: number): Lattice | undefined {
  const linesOf = (axis: 'column' | 'row'): number[] => {
    const counts = new Map<number, number>();
    for (const node of grid.nodes) counts.set(node[axis], (counts.get(node[axis]) ?? 0) + 1);
    const most = Math.max(...counts.values());
    const full = [...counts].flatMap(([line, count]) => (count > share * most ? line : []));
    return Array.from({ length: Math.max(...full) - Math.min(...full) + 1 }, (_, k) => Math.min(...full) + k);
  };
  const [columns, rows] = [linesOf('column'), linesOf('row')];
  if (Math.min(columns.length, rows.length) < 3) return undefined;
  const lattice = rows.map((row) => columns.map((column) => grid.at(column, row)));
  return nodesOf(lattice).length >= (1 - MOST_HIDDEN) * sizeOf(lattice) ? lattice : undefined;
}

const turnedNode = (node?: Node): Node | undefined =>
  node && { ...node, across: [-node.down[0], -node.down[1]], down: node.across, contrast: -node.contrast };

const quarterTurn = (lattice: Lattice): Lattice =>
  lattice[0].map((_, column) => lattice.map((line) => turnedNode(line[column])).reverse());

/** Turned so that the first square is black. Where that leaves a choice, the rows run most nearly to the right. */
export function numbered(lattice: Lattice, columns: number, rows: number): Lattice | undefined {
  const turns = [lattice];
  while (turns.length < 4) turns.push(quarterTurn(turns[turns.length - 1]));
  return bestBy(
    turns.filter((turn) => turn.length === rows && turn[0].length === columns),
    (turn) => {
      const blackness = sum(
        turn.flatMap((line, row) => line.map((node, column) => (node?.contrast ?? 0) * (-1) ** (row + column))),
      );
      const across = meanPixel(nodesOf(turn).map((node) => node.across));
      return (blackness > 0 ? 4 : 0) + across[0] / lengthOf(across);
    },
  );
}
