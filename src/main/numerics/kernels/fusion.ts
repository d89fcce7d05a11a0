// Repeated measurements of one ray fall into one cell. A cell holds two modes, each the sum of x, y, z and a count:
// the surface seen most often, and a challenger, so that someone who walks through leaves the background untouched.
// All first modes come first, and the rarely needed challengers `apart` bytes later, to spare the cache.
import { scratch, V } from './lanes';

const AZIMUTH_BINS = 1024;
const GRID = 400;
const SECTOR_GRID = 16;

class Cell {
  /** Directions on an octahedron, unfolded into one square for each half of the sphere. */
  @inline static byDirection(x: v128, y: v128, z: v128, grid: i32): v128 {
    const half = V.of(<f32>grid * 0.49999);
    const factor = V.div(half, V.add(V.add(f32x4.abs(x), f32x4.abs(y)), f32x4.abs(z)));
    const u = Cell.whole(V.add(V.mul(x, factor), half)),
      v = Cell.whole(V.add(V.mul(y, factor), half));
    const row = i32x4.add(u, v128.and(f32x4.lt(z, V.of(0)), i32x4.splat(grid)));
    return i32x4.add(i32x4.mul(row, i32x4.splat(grid)), v);
  }
  /** A ring and a stand-in for azimuth that needs no arctangent. */
  @inline static byRing(x: v128, y: v128, ring: v128, rings: i32): v128 {
    const cosine = V.div(x, V.add(V.add(f32x4.abs(x), f32x4.abs(y)), V.of(1e-9)));
    const turn = v128.bitselect(V.add(V.of(3), cosine), V.sub(V.of(1), cosine), f32x4.lt(y, V.of(0)));
    const bin = Cell.whole(V.mul(turn, V.of(<f32>AZIMUTH_BINS * 0.249999)));
    return i32x4.add(i32x4.mul(bin, i32x4.splat(rings)), i32x4.min_u(Cell.whole(ring), i32x4.splat(rings - 1)));
  }
  /** Rounds small non-negative numbers down, faster than the saturating conversion. */
  @inline static whole(value: v128): v128 {
    return v128.and(V.add(f32x4.floor(value), V.of(8388608)), i32x4.splat(0x7fffff));
  }
  @inline static of(x: v128, y: v128, z: v128, ring: v128, rings: i32): v128 {
    return rings ? Cell.byRing(x, y, ring, rings) : Cell.byDirection(x, y, z, GRID);
  }
  /** Four sigma of the difference of two returns with 2 cm noise, and more at long range. */
  @inline static gate2(range2: v128): v128 {
    return V.add(V.of(0.013), V.mul(range2, V.of(0.0002)));
  }
  @inline static holds(mode: v128, point: v128, gate2: f32): bool {
    const count = v128.shuffle<f32>(mode, mode, 3, 3, 3, 3);
    const n = f32x4.extract_lane(mode, 3);
    return V.length2(V.sub(V.mul(point, count), mode)) <= gate2 * n * n;
  }
}

function challenge(cell: usize, apart: usize, point: v128, gate2: f32): void {
  let second = v128.load(cell + apart);
  const count = f32x4.extract_lane(second, 3);
  if (Cell.holds(second, point, gate2)) second = V.add(second, point);
  else second = count < 1.5 ? point : V.mul(second, V.of((count - 1) / count));
  if (f32x4.extract_lane(second, 3) > load<f32>(cell, 12)) {
    v128.store(cell + apart, v128.load(cell));
    v128.store(cell, second);
  } else v128.store(cell + apart, second);
}

/** Adds a scan to the cells. With `rings` 0, cells are chosen by direction alone. */
export function fuseScan(points: usize, count: i32, cells: usize, apart: usize, rings: i32): void {
  const lanes = scratch;
  for (let i = 0; i < count; i += 4) {
    const at = points + ((<usize>i) << 4);
    const a = v128.load(at),
      b = v128.load(at, 16),
      c = v128.load(at, 32),
      d = v128.load(at, 48);
    const x = V.xs(a, b, c, d),
      y = V.ys(a, b, c, d),
      z = V.zs(a, b, c, d);
    v128.store(lanes, Cell.of(x, y, z, V.ws(a, b, c, d), rings));
    v128.store(lanes, Cell.gate2(V.square(x, y, z)), 16);
    for (let lane: usize = 0, last = <usize>min(4, count - i); lane < last; lane++) {
      const cell = cells + (load<usize>(lanes + (lane << 2)) << 4);
      const gate2 = load<f32>(lanes + (lane << 2), 16);
      const point = f32x4.replace_lane(v128.load(at + (lane << 4)), 3, 1);
      const first = v128.load(cell);
      // An empty mode holds any point.
      if (Cell.holds(first, point, gate2)) v128.store(cell, V.add(first, point));
      else challenge(cell, apart, point, gate2);
    }
  }
}

function rangeChange(mode: v128, range: f32): f32 {
  const count = f32x4.extract_lane(mode, 3);
  return count > 0 ? range - sqrt(V.length2(mode)) / count : Infinity;
}

/**
 * Compares a sample of a scan with the cells, sector by sector. Each sector gets four float32: the returns that match
 * a mode, the sum of their range changes and of its square, and the returns that match neither.
 */
export function compareScan(
  points: usize,
  count: i32,
  step: i32,
  cells: usize,
  apart: usize,
  rings: i32,
  sectors: usize,
): void {
  const lanes = scratch;
  memory.fill(sectors, 0, 2 * SECTOR_GRID * SECTOR_GRID * 16);
  for (let i = 0; i + 4 <= count; i += 4 * step) {
    const at = points + ((<usize>i) << 4);
    const a = v128.load(at),
      b = v128.load(at, 16),
      c = v128.load(at, 32),
      d = v128.load(at, 48);
    const x = V.xs(a, b, c, d),
      y = V.ys(a, b, c, d),
      z = V.zs(a, b, c, d);
    v128.store(lanes, Cell.of(x, y, z, V.ws(a, b, c, d), rings));
    v128.store(lanes, Cell.byDirection(x, y, z, SECTOR_GRID), 16);
    v128.store(lanes, f32x4.sqrt(V.square(x, y, z)), 32);
    v128.store(lanes, Cell.gate2(V.square(x, y, z)), 48);
    for (let lane = lanes; lane < lanes + 16; lane += 4) {
      const cell = cells + (load<usize>(lane) << 4);
      if (load<f32>(cell, 12) === 0) continue;
      const range = load<f32>(lane, 32),
        gate2 = load<f32>(lane, 48);
      let change = rangeChange(v128.load(cell), range);
      if (change * change > gate2) change = rangeChange(v128.load(cell + apart), range);
      const tally = change * change > gate2 ? f32x4(0, 0, 0, 1) : f32x4(1, change, change * change, 0);
      V.accumulate(sectors + (load<usize>(lane, 16) << 4), tally);
    }
  }
}

/** Writes the mean of every cell whose first mode was seen often and without a close rival; returns how many. */
export function collectCells(cells: usize, apart: usize, rings: i32, leastCount: f32, out: usize): i32 {
  let count = 0;
  for (let index = 0; index < <i32>(apart >> 4); index++) {
    const cell = cells + ((<usize>index) << 4);
    const seen = load<f32>(cell, 12);
    if (seen < leastCount || load<f32>(cell + apart, 12) > 0.6 * seen) continue;
    const mean = V.div(v128.load(cell), V.of(seen));
    v128.store(out + ((<usize>count) << 4), f32x4.replace_lane(mean, 3, rings ? <f32>(index % rings) : 0));
    count++;
  }
  return count;
}
