import type { GreyImage } from '../../../shared/image';
import type { Detection, Pixel } from '../../../shared/target';
import { blur, shrink, type Plane } from '../image';
import { distance, enlarged, lengthOf } from '../pixels';
import { cornersOf } from './corners';
import { Field } from './field';
import { grow, seedAt } from './grid';
import { areaOf, latticeOf, nodesOf, numbered, sizeOf, type Lattice } from './lattice';

/** These bound the time of one search. The corners are those of all its lattices together. */
const MOST = { seeds: 4000, corners: 30_000 };

/** The shrinking factors to try: first about 800 pixels across, then for blurred boards, then for small ones. */
function factorsFor({ width, height }: GreyImage): number[] {
  const first = Math.max(1, Math.round(Math.max(width, height) / 800));
  const finer = [2, 4].map((by) => Math.ceil(first / by));
  return [...new Set([first, 2 * first, finer[0], 4 * first, finer[1]])].filter(
    (factor) => Math.min(width, height) / factor >= 24,
  );
}

/** Once it has one of `wanted` corners, it passes over seeds much fainter than that one's. */
function latticesIn(plane: Plane, wanted: number): Lattice[] {
  const field = new Field(plane);
  const lattices: Lattice[] = [];
  const used = new Set<Pixel>();
  let [seeds, faintest, room] = [0, 0, MOST.corners];
  for (const seed of field.saddles) {
    if (used.has(seed.at)) continue;
    if (++seeds > MOST.seeds || seed.contrast < faintest) break;
    const grid = seedAt(field, seed);
    if (!grid) continue;
    grow(field, grid, room);
    room -= grid.nodes.length;
    if (grid.nodes.length > 8) for (const { at } of grid.nodes) used.add(at);
    // A board's rim can pass for part of a line, and glare can hide part of a real one.
    const readings = [0.7, 0.3, 0.85].flatMap((share) => [latticeOf(grid, share) ?? []]);
    const lattice = readings.find((each) => sizeOf(each) === wanted) ?? readings.find(({ length }) => length);
    if (lattice) lattices.push(lattice);
    if (lattice && sizeOf(lattice) === wanted) faintest ||= seed.contrast / 4;
  }
  return lattices.sort((a, b) => areaOf(b) - areaOf(a));
}

export interface ChessboardSearch {
  detection?: Detection;
  /** Without one, the longer and the shorter side of the largest board of another size. */
  other?: [number, number];
}

/** Every row and column must be in view. Of several boards, the largest in the image is taken. */
export function findChessboard(image: GreyImage, columns: number, rows: number): ChessboardSearch {
  let other: Lattice = [];
  // A search at another size could lose a line of a larger board, and take the rest for the one that was asked for.
  const onLarger: Pixel[] = [];
  for (const factor of factorsFor(image)) {
    for (const lattice of latticesIn(blur(shrink(image, factor), 1.2), columns * rows)) {
      const nodes = nodesOf(lattice);
      const { at, across } = nodes[nodes.length >> 1];
      const board = numbered(lattice, columns, rows);
      const isPart =
        board && onLarger.some((corner) => distance(corner, enlarged(at, factor)) < (factor * lengthOf(across)) / 2);
      const detection = board && !isPart && cornersOf(image, board, factor);
      if (detection) return { detection };
      if (sizeOf(lattice) > columns * rows) onLarger.push(...nodes.map((node) => enlarged(node.at, factor)));
      if (!board && sizeOf(lattice) > sizeOf(other)) other = lattice;
    }
  }
  const sides = [other.length, other[0]?.length];
  return other.length ? { other: [Math.max(...sides), Math.min(...sides)] } : {};
}
