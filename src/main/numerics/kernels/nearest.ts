import { V } from './lanes';
import { Search } from './tree';

/**
 * For one chunk of source points, moved by `pose`, finds the nearest target point within the gate. `matches` holds the
 * address of each one's match, or 0. What it holds on entry, from a nearby pose, shortens the search.
 */
export function matchPoints(
  chunk: i32,
  chunkSize: i32,
  source: usize,
  count: i32,
  pose: usize,
  root: usize,
  gate2: f32,
  matches: usize,
): void {
  for (let i = chunk * chunkSize, last = min(count, i + chunkSize); i < last; i += 4) {
    const at = source + ((<usize>i) << 4),
      out = matches + ((<usize>i) << 2);
    let a = v128.load(at),
      b = v128.load(at, 16),
      c = v128.load(at, 32),
      d = v128.load(at, 48);
    const px = V.xs(a, b, c, d),
      py = V.ys(a, b, c, d),
      pz = V.zs(a, b, c, d);
    const x = V.move(pose, px, py, pz),
      y = V.move(pose + 16, px, py, pz),
      z = V.move(pose + 32, px, py, pz);

    a = v128.load(load<usize>(out));
    b = v128.load(load<usize>(out, 4));
    c = v128.load(load<usize>(out, 8));
    d = v128.load(load<usize>(out, 12));
    const before = V.square(V.sub(V.xs(a, b, c, d), x), V.sub(V.ys(a, b, c, d), y), V.sub(V.zs(a, b, c, d), z));
    const usable = v128.and(f32x4.lt(before, V.of(gate2)), i32x4.ne(v128.load(out), i32x4.splat(0)));
    let best = v128.and(v128.load(out), usable);
    let bound = v128.bitselect(before, V.of(gate2), usable);

    let top = Search.begin(root, x, y, z);
    while (!Search.isOver(top)) {
      top -= 4;
      const node = load<usize>(top);
      if (!Search.isLeaf(node)) top = Search.pushChildren(node, top, bound);
      else if (Search.reaches(node, x, y, z, bound)) {
        for (let point = Search.firstPoint(node), end = Search.endPoint(node); point < end; point += 64) {
          // Each distance carries its place among the four in its two lowest bits.
          const high = i32x4.splat(~3);
          const first = v128.and(Search.distance2(point, x, y, z), high);
          const second = v128.or(v128.and(Search.distance2(point + 16, x, y, z), high), i32x4.splat(1));
          const third = v128.or(v128.and(Search.distance2(point + 32, x, y, z), high), i32x4.splat(2));
          const fourth = v128.or(Search.distance2(point + 48, x, y, z), i32x4.splat(3));
          const least = i32x4.min_s(i32x4.min_s(first, second), i32x4.min_s(third, fourth));
          const address = i32x4.add(i32x4.splat(<i32>point), i32x4.shl(v128.andnot(least, high), 4));
          best = v128.bitselect(address, best, i32x4.lt_s(least, bound));
          bound = i32x4.min_s(bound, least);
        }
      }
    }
    v128.store(out, best);
  }
}
