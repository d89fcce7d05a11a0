import { CellTable } from './cell-table';

/** Half of the cells within two steps; the other half finds this cell in turn. */
const NEIGHBOURS = Array.from({ length: 62 }, (_, i) => {
  const place = 63 + i;
  return [(place % 5) - 2, (Math.floor(place / 5) % 5) - 2, Math.floor(place / 25) - 2];
}).sort((a, b) => Math.hypot(...a) - Math.hypot(...b));

function touch(xyz: Float32Array, first: readonly number[], second: readonly number[], reach: number): boolean {
  for (const a of first) {
    for (const b of second) {
      if ((xyz[a] - xyz[b]) ** 2 + (xyz[a + 1] - xyz[b + 1]) ** 2 + (xyz[a + 2] - xyz[b + 2]) ** 2 <= reach)
        return true;
    }
  }
  return false;
}

/**
 * Euclidean clusters: points chain together within the tolerance. A cell's diagonal is the tolerance, so its points
 * are joined without being compared, and a dense object costs little more than a sparse one.
 */
export function clusterPoints(xyz: Float32Array, toleranceM: number): Float32Array[] {
  const perM = Math.sqrt(3) / toleranceM;
  const table = new CellTable();
  const members: number[][] = [];
  for (let at = 0; at < xyz.length; at += 3) {
    const cell = table.add(Math.floor(xyz[at] * perM), Math.floor(xyz[at + 1] * perM), Math.floor(xyz[at + 2] * perM));
    (members[cell] ??= []).push(at);
  }

  const parents = members.map((_, cell) => cell);
  const rootOf = (start: number): number => {
    let cell = start;
    while (parents[cell] !== cell) cell = parents[cell] = parents[parents[cell]];
    return cell;
  };
  const { cells } = table;
  for (const [dx, dy, dz] of NEIGHBOURS) {
    for (let cell = 0; cell < table.count; cell++) {
      const other = table.find(cells[3 * cell] + dx, cells[3 * cell + 1] + dy, cells[3 * cell + 2] + dz);
      if (other < 0 || rootOf(cell) === rootOf(other)) continue;
      if (touch(xyz, members[cell], members[other], toleranceM ** 2)) parents[rootOf(other)] = rootOf(cell);
    }
  }

  const clusters = new Map<number, number[]>();
  members.forEach((offsets, cell) => {
    const values = clusters.get(rootOf(cell)) ?? [];
    for (const at of offsets) values.push(xyz[at], xyz[at + 1], xyz[at + 2]);
    clusters.set(rootOf(cell), values);
  });
  return [...clusters.values()].map((values) => Float32Array.from(values));
}
