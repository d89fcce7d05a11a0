// Queries on a tree of triangles (see ../mesh-tree.ts). A node is its lower corner, an address, its upper corner and a
// leaf flag. The address is that of its two children, or of four triangles stored lane by lane as a corner and two edges.
import { scratch, V } from './lanes';

const NODE_BYTES: usize = 32;

class Node {
  @inline static target(tree: usize, node: usize): usize {
    return tree + <usize>load<i32>(node, 12);
  }
  @inline static isLeaf(node: usize): bool {
    return load<i32>(node, 28) !== 0;
  }
  /** The corner without its fourth number, which as a float would be subnormal and slow. */
  @inline static corner(at: usize): v128 {
    return v128.and(v128.load(at), i32x4(-1, -1, -1, 0));
  }
  @inline static gap2(node: usize, point: v128): f32 {
    return V.length2(V.max(V.max(V.sub(Node.corner(node), point), V.sub(point, Node.corner(node + 16))), V.of(0)));
  }
  @inline static least(lanes: v128): f32 {
    const pairs = V.min(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
    return f32x4.extract_lane(V.min(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 1, 0)), 0);
  }
  /** Whether origin + t / inverse meets the node for some t from 0 to `far`. */
  @inline static isMet(node: usize, origin: v128, inverse: v128, far: f32): bool {
    const a = V.mul(V.sub(Node.corner(node), origin), inverse),
      b = V.mul(V.sub(Node.corner(node + 16), origin), inverse);
    const leaves = Node.least(f32x4.replace_lane(V.max(a, b), 3, far));
    return v128.all_true<i32>(f32x4.le(V.min(a, b), V.of(leaves)));
  }
  /** From p to the segment from the origin to e. */
  @inline static edgeGap2(px: v128, py: v128, pz: v128, ex: v128, ey: v128, ez: v128): v128 {
    const along = V.div(V.dot(px, py, pz, ex, ey, ez), V.add(V.square(ex, ey, ez), V.of(1e-20)));
    const t = V.min(V.max(along, V.of(0)), V.of(1));
    return V.square(V.sub(px, V.mul(t, ex)), V.sub(py, V.mul(t, ey)), V.sub(pz, V.mul(t, ez)));
  }
}

function leafGap2(leaf: usize, x: f32, y: f32, z: f32): f32 {
  const px = V.sub(V.of(x), v128.load(leaf)),
    py = V.sub(V.of(y), v128.load(leaf, 16)),
    pz = V.sub(V.of(z), v128.load(leaf, 32));
  const ux = v128.load(leaf, 48),
    uy = v128.load(leaf, 64),
    uz = v128.load(leaf, 80);
  const vx = v128.load(leaf, 96),
    vy = v128.load(leaf, 112),
    vz = v128.load(leaf, 128);
  const third = Node.edgeGap2(V.sub(px, ux), V.sub(py, uy), V.sub(pz, uz), V.sub(vx, ux), V.sub(vy, uy), V.sub(vz, uz));
  const edges = V.min(V.min(Node.edgeGap2(px, py, pz, ux, uy, uz), Node.edgeGap2(px, py, pz, vx, vy, vz)), third);
  const nx = V.minor(uy, vz, uz, vy),
    ny = V.minor(uz, vx, ux, vz),
    nz = V.minor(ux, vy, uy, vx);
  const qx = V.minor(ny, pz, nz, py),
    qy = V.minor(nz, px, nx, pz),
    qz = V.minor(nx, py, ny, px);
  // Barycentric coordinates of the point's projection, times the squared normal.
  const area = V.square(nx, ny, nz),
    b = V.dot(qx, qy, qz, vx, vy, vz),
    c = f32x4.neg(V.dot(qx, qy, qz, ux, uy, uz));
  const over = v128.and(f32x4.gt(V.min(b, c), V.of(0)), f32x4.lt(V.add(b, c), area));
  const height = V.dot(px, py, pz, nx, ny, nz);
  return Node.least(v128.bitselect(V.div(V.mul(height, height), area), edges, over));
}

/** The leaf that last ended a search early. The next point of a scan is most likely near it too. */
let luckyTree: usize = 0,
  luckyLeaf: usize = 0;

/** Before any query that may end early, since other trees may have taken the memory. */
export function forgetLeaf(): void {
  luckyTree = 0;
}

/** The squared distance to the surface, or `limit2` if that is less. The search ends at any within `enough2`. */
export function meshGap2(tree: usize, x: f32, y: f32, z: f32, limit2: f32, enough2: f32): f32 {
  if (enough2 > 0 && tree === luckyTree && leafGap2(luckyLeaf, x, y, z) <= enough2) return enough2;
  const point = f32x4(x, y, z, 0);
  let best = limit2,
    top = scratch + 8;
  store<usize>(scratch, tree);
  store<f32>(scratch, 0, 4);
  while (top > scratch && best > enough2) {
    top -= 8;
    if (load<f32>(top, 4) >= best) continue;
    const node = load<usize>(top),
      target = Node.target(tree, node);
    if (Node.isLeaf(node)) {
      best = min(best, leafGap2(target, x, y, z));
      if (best > enough2) continue;
      luckyTree = tree;
      luckyLeaf = target;
      continue;
    }
    const first = Node.gap2(target, point),
      second = Node.gap2(target + NODE_BYTES, point);
    const nearer = <usize>(second < first) * 8;
    // The nearer child goes on top.
    store<usize>(top + 8 - nearer, target);
    store<f32>(top + 8 - nearer, first, 4);
    store<usize>(top + nearer, target + NODE_BYTES);
    store<f32>(top + nearer, second, 4);
    top += 16;
  }
  return best;
}

/** Of the last `meshHit` that counted: surfaces left minus surfaces entered. */
let winding = 0;

/** Where the ray meets each of four triangles (Möller and Trumbore), or infinity. */
function leafHits(leaf: usize, origin: v128, direction: v128, counts: bool): v128 {
  const dx = V.of(f32x4.extract_lane(direction, 0)),
    dy = V.of(f32x4.extract_lane(direction, 1)),
    dz = V.of(f32x4.extract_lane(direction, 2));
  const px = V.sub(V.of(f32x4.extract_lane(origin, 0)), v128.load(leaf)),
    py = V.sub(V.of(f32x4.extract_lane(origin, 1)), v128.load(leaf, 16)),
    pz = V.sub(V.of(f32x4.extract_lane(origin, 2)), v128.load(leaf, 32));
  const ux = v128.load(leaf, 48),
    uy = v128.load(leaf, 64),
    uz = v128.load(leaf, 80);
  const vx = v128.load(leaf, 96),
    vy = v128.load(leaf, 112),
    vz = v128.load(leaf, 128);
  const hx = V.minor(dy, vz, dz, vy),
    hy = V.minor(dz, vx, dx, vz),
    hz = V.minor(dx, vy, dy, vx);
  const qx = V.minor(py, uz, pz, uy),
    qy = V.minor(pz, ux, px, uz),
    qz = V.minor(px, uy, py, ux);
  const scale = V.div(V.of(1), V.dot(ux, uy, uz, hx, hy, hz));
  const b = V.mul(scale, V.dot(px, py, pz, hx, hy, hz)),
    c = V.mul(scale, V.dot(dx, dy, dz, qx, qy, qz));
  const t = V.mul(scale, V.dot(vx, vy, vz, qx, qy, qz));
  // The slack keeps a ray from slipping between two triangles. Counting must not meet both.
  const slack: f32 = counts ? 0 : 1e-5;
  const within = v128.and(f32x4.ge(V.min(b, c), V.of(-slack)), f32x4.le(V.add(b, c), V.of(1 + slack)));
  const hits = v128.and(within, f32x4.gt(t, V.of(0)));
  if (counts) winding += 2 * popcnt(i32x4.bitmask(v128.and(hits, scale))) - popcnt(i32x4.bitmask(hits));
  return v128.bitselect(t, V.of(Infinity), hits);
}

export const enum Search {
  Any,
  First,
  Count,
}

/** A t below `far` at which origin + t direction meets the surface, or `far`. */
export function meshHit(tree: usize, origin: v128, direction: v128, far: f32, search: Search): f32 {
  const inverse = f32x4.replace_lane(V.div(V.of(1), V.add(direction, V.of(1e-30))), 3, 0);
  let top = scratch + 4;
  store<usize>(scratch, tree);
  while (top > scratch) {
    const node = load<usize>((top -= 4)),
      target = Node.target(tree, node);
    if (Node.isLeaf(node)) {
      const t = Node.least(leafHits(target, origin, direction, search === Search.Count));
      if (t < far && search === Search.Any) return t;
      if (search === Search.First) far = min(far, t);
      continue;
    }
    store<usize>(top, target);
    top += <usize>Node.isMet(target, origin, inverse, far) * 4;
    store<usize>(top, target + NODE_BYTES);
    top += <usize>Node.isMet(target + NODE_BYTES, origin, inverse, far) * 4;
  }
  return far;
}

function isWoundRound(tree: usize, point: v128, direction: v128): i32 {
  winding = 0;
  meshHit(tree, point, direction, 1e6, Search.Count);
  return i32(winding !== 0);
}

/** Exported meshes have holes and shells that overlap, so three rays vote, each by its winding number. */
export function meshHolds(tree: usize, x: f32, y: f32, z: f32): bool {
  const point = f32x4(x, y, z, 0);
  const votes =
    isWoundRound(tree, point, f32x4(0.83, 0.47, 0.29, 0)) + isWoundRound(tree, point, f32x4(-0.79, 0.31, 0.53, 0));
  return votes === 2 || (votes === 1 && isWoundRound(tree, point, f32x4(0.11, -0.67, -0.73, 0)) === 1);
}
