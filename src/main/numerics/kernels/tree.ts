// A k-d tree that reorders its points, so that neighbours in space are neighbours in memory, and that is searched for
// four nearby queries at once. A node is 32 bytes: its box's low corner, a link, the high corner, a size.
// A leaf links to its first point and has their number as its size. An inner node links to its second child, is
// followed by its first, and has the size -1 - axis.
import { scratch, V } from './lanes';

const LEAF_POINTS = 32;
const MAX_DEPTH = 60;
/** Scratch taken by a search: the queries, then a stack. */
export const SEARCH_BYTES: usize = 64 + 4 * (MAX_DEPTH + 4);

/** Swaps the point with the lowest `sign` x coordinate in [first, end) into `place`. */
function swapInExtreme(first: usize, end: usize, coordinate: usize, sign: f32, place: usize): void {
  let extreme = first;
  let lowest = load<f32>(first + coordinate) * sign;
  for (let at = first + 16; at < end; at += 16) {
    const value = load<f32>(at + coordinate) * sign;
    if (value < lowest) {
      lowest = value;
      extreme = at;
    }
  }
  const point = v128.load(extreme);
  v128.store(extreme, v128.load(place));
  v128.store(place, point);
}

/** Splits points near the middle of a coordinate, at a multiple of four, and returns where the upper part starts. */
function partition(first: usize, end: usize, coordinate: usize, middle: f32): usize {
  let split = first;
  // Always swapping needs no branch that the processor could mispredict.
  for (let at = first; at < end; at += 16) {
    const below = i32(load<f32>(at + coordinate) < middle);
    const point = v128.load(at);
    v128.store(at, v128.load(split));
    v128.store(split, point);
    split += below << 4;
  }
  const wanted = min(max(first + ((split - first + 32) & ~63), first + 64), end - 64);
  for (; split < wanted; split += 16) swapInExtreme(split, end, coordinate, 1, split);
  for (; split > wanted; split -= 16) swapInExtreme(first, split, coordinate, -1, split - 16);
  return split;
}

/** Returns the address after the last node. Splitting goes on inside a leaf, so that each four points lie close. */
function buildNode(node: usize, first: usize, end: usize, depth: i32): usize {
  let low = v128.load(first);
  let high = low;
  for (let at = first; at < end; at += 32) {
    low = V.min(low, V.min(v128.load(at), v128.load(at, 16)));
    high = V.max(high, V.max(v128.load(at), v128.load(at, 16)));
  }
  v128.store(node, low);
  v128.store(node, high, 16);
  const count = <i32>((end - first) >> 4);
  if (count > 4 && depth < MAX_DEPTH) {
    const size = V.sub(high, low);
    const sx = f32x4.extract_lane(size, 0),
      sy = f32x4.extract_lane(size, 1),
      sz = f32x4.extract_lane(size, 2);
    const axis: usize = sx >= sy && sx >= sz ? 0 : sy >= sz ? 1 : 2;
    const middle = (load<f32>(node + (axis << 2)) + load<f32>(node + (axis << 2), 16)) * 0.5;
    const split = partition(first, end, axis << 2, middle);
    const second = buildNode(node + 32, first, split, depth + 1);
    const after = buildNode(second, split, end, depth + 1);
    store<usize>(node, second, 12);
    store<i32>(node, -1 - <i32>axis, 28);
    if (count > LEAF_POINTS) return after;
  }
  store<usize>(node, first, 12);
  store<i32>(node, count, 28);
  return node + 32;
}

/** `count` must be a multiple of four. `nodes` needs 16 bytes a point. */
export function buildTree(points: usize, count: i32, nodes: usize): void {
  if (count) buildNode(nodes, points, points + ((<usize>count) << 4), 0);
}

export class Search {
  @inline static distance2(point: usize, x: v128, y: v128, z: v128): v128 {
    return V.square(V.sub(V.spread(point), x), V.sub(V.spread(point + 4), y), V.sub(V.spread(point + 8), z));
  }
  /** Starts a search and returns the top of its stack. */
  @inline static begin(root: usize, x: v128, y: v128, z: v128): usize {
    v128.store(scratch, x);
    v128.store(scratch, y, 16);
    v128.store(scratch, z, 32);
    store<usize>(scratch, root, 64);
    return scratch + 68;
  }
  @inline static isOver(top: usize): bool {
    return top === scratch + 64;
  }
  @inline static isLeaf(node: usize): bool {
    return load<i32>(node, 28) > 0;
  }
  @inline static firstPoint(leaf: usize): usize {
    return load<usize>(leaf, 12);
  }
  @inline static endPoint(leaf: usize): usize {
    return load<usize>(leaf, 12) + (load<usize>(leaf, 28) << 4);
  }
  @inline static gap(corner: usize, value: v128): v128 {
    return V.max(V.max(V.sub(V.spread(corner), value), V.sub(value, V.spread(corner + 16))), V.of(0));
  }
  /** Whether the node's box comes within the squared bound of any query. */
  @inline static reaches(node: usize, x: v128, y: v128, z: v128, bound: v128): bool {
    return v128.any_true(
      f32x4.le(V.square(Search.gap(node, x), Search.gap(node + 4, y), Search.gap(node + 8, z)), bound),
    );
  }
  /** Pushes the children of an inner node that can matter, the nearer last, and returns the new top. */
  @inline static pushChildren(node: usize, top: usize, bound: v128): usize {
    const axis = <usize>(-1 - load<i32>(node, 28));
    const first = node + 32,
      second = load<usize>(node, 12);
    const value = v128.load(scratch + (axis << 4));
    const pastFirst = V.max(V.sub(value, V.spread(first + 16 + (axis << 2))), V.of(0));
    const beforeSecond = V.max(V.sub(V.spread(second + (axis << 2)), value), V.of(0));
    const wantsFirst = i32(v128.any_true(f32x4.le(V.mul(pastFirst, pastFirst), bound)));
    const wantsSecond = i32(v128.any_true(f32x4.le(V.mul(beforeSecond, beforeSecond), bound)));
    const firstIsNearer = f32x4.extract_lane(pastFirst, 1) < f32x4.extract_lane(beforeSecond, 1);
    store<usize>(top, select(second, first, firstIsNearer));
    top += select(wantsSecond, wantsFirst, firstIsNearer) << 2;
    store<usize>(top, select(first, second, firstIsNearer));
    return top + (select(wantsFirst, wantsSecond, firstIsNearer) << 2);
  }
}
