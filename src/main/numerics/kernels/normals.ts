import { scratch, V } from './lanes';
import { Search, SEARCH_BYTES } from './tree';

const MAX_CANDIDATES: usize = 1024;

/**
 * Stores four normals from their covariances, facing the origin, each followed by its roughness: the variance along
 * the normal over the lesser one across it, or 1 where the points form a line.
 *
 * The adjugate has the same eigenvectors with the normal's eigenvalue now the largest, so squaring it a few times
 * leaves a multiple of n nᵀ.
 */
function storeNormals(
  out: usize,
  px: v128,
  py: v128,
  pz: v128,
  xx: v128,
  xy: v128,
  xz: v128,
  yy: v128,
  yz: v128,
  zz: v128,
): void {
  const tiny = V.of(1e-30),
    one = V.of(1);
  const trace = V.add(V.add(xx, yy), zz);
  let a = V.minor(yy, zz, yz, yz),
    b = V.minor(xz, yz, xy, zz),
    c = V.minor(xy, yz, xz, yy);
  let d = V.minor(xx, zz, xz, xz),
    e = V.minor(xy, xz, xx, yz),
    f = V.minor(xx, yy, xy, xy);
  const pairSum = V.add(V.add(a, d), f);
  for (let round = 0; round < 6; round++) {
    const factor = V.div(one, V.max(V.add(V.add(f32x4.abs(a), f32x4.abs(d)), f32x4.abs(f)), tiny));
    // The small constant keeps entries away from denormal numbers, which are slow.
    const lift = V.of(1e-12);
    const sa = V.add(V.mul(a, factor), lift),
      sb = V.add(V.mul(b, factor), lift),
      sc = V.add(V.mul(c, factor), lift);
    const sd = V.add(V.mul(d, factor), lift),
      se = V.add(V.mul(e, factor), lift),
      sf = V.add(V.mul(f, factor), lift);
    a = V.square(sa, sb, sc);
    b = V.dot(sa, sb, sc, sb, sd, se);
    c = V.dot(sa, sb, sc, sc, se, sf);
    d = V.square(sb, sd, se);
    e = V.dot(sb, sd, se, sc, se, sf);
    f = V.square(sc, se, sf);
  }
  const takeFirst = f32x4.ge(a, V.max(d, f)),
    takeSecond = f32x4.ge(d, f);
  let x = v128.bitselect(a, v128.bitselect(b, c, takeSecond), takeFirst);
  let y = v128.bitselect(b, v128.bitselect(d, e, takeSecond), takeFirst);
  let z = v128.bitselect(c, v128.bitselect(e, f, takeSecond), takeFirst);
  const largest = V.max(V.max(a, d), f);
  x = V.div(x, largest);
  y = V.div(y, largest);
  z = V.div(z, largest);
  const facing = v128.bitselect(f32x4.neg(one), one, f32x4.gt(V.dot(x, y, z, px, py, pz), V.of(0)));
  const factor = V.div(facing, f32x4.sqrt(V.square(x, y, z)));
  x = V.mul(x, factor);
  y = V.mul(y, factor);
  z = V.mul(z, factor);

  const least = V.max(
    V.dot(x, y, z, V.dot(xx, xy, xz, x, y, z), V.dot(xy, yy, yz, x, y, z), V.dot(xz, yz, zz, x, y, z)),
    V.of(0),
  );
  const half = V.mul(V.sub(trace, least), V.of(0.5));
  const product = V.sub(pairSum, V.mul(least, V.add(half, half)));
  const middle = V.sub(half, f32x4.sqrt(V.max(V.sub(V.mul(half, half), product), V.of(0))));
  const roughness = v128.bitselect(V.div(least, middle), one, f32x4.gt(middle, V.mul(half, V.of(0.08))));
  V.scatter(out, x, y, z, roughness);
}

/** Fits a plane to each point's `k` nearest neighbours, itself included, for one chunk of a tree's points. */
export function estimateNormals(
  chunk: i32,
  chunkSize: i32,
  points: usize,
  count: i32,
  root: usize,
  k: i32,
  normals: usize,
): void {
  // The k smallest squared distances of four queries, sorted, and every four points of which one was ever among them,
  // as their least distances and their address.
  const smallest = scratch + SEARCH_BYTES,
    smallestEnd = smallest + ((<usize>k) << 4);
  const candidates = smallestEnd,
    candidatesEnd = candidates + (MAX_CANDIDATES << 5);
  for (let i = chunk * chunkSize, last = min(count, i + chunkSize); i < last; i += 4) {
    const at = points + ((<usize>i) << 4);
    const a = v128.load(at),
      b = v128.load(at, 16),
      c = v128.load(at, 32),
      d = v128.load(at, 48);
    const x = V.xs(a, b, c, d),
      y = V.ys(a, b, c, d),
      z = V.zs(a, b, c, d);
    let bound = V.of(f32.MAX_VALUE);
    for (let slot = smallest; slot < smallestEnd; slot += 16) v128.store(slot, bound);
    let found = candidates;

    let top = Search.begin(root, x, y, z);
    while (!Search.isOver(top)) {
      top -= 4;
      const node = load<usize>(top);
      if (!Search.isLeaf(node)) top = Search.pushChildren(node, top, bound);
      else if (Search.reaches(node, x, y, z, bound)) {
        for (
          let point = Search.firstPoint(node), end = Search.endPoint(node);
          point < end && found < candidatesEnd;
          point += 64
        ) {
          let p = Search.distance2(point, x, y, z),
            q = Search.distance2(point + 16, x, y, z);
          let r = Search.distance2(point + 32, x, y, z),
            s = Search.distance2(point + 48, x, y, z);
          const least = i32x4.min_s(i32x4.min_s(p, q), i32x4.min_s(r, s));
          if (!v128.any_true(f32x4.le(least, bound))) continue;
          v128.store(found, least);
          store<usize>(found, point, 16);
          found += 32;
          // Non-negative floats sort like integers, whose minimum and maximum are quicker.
          for (let slot = smallest; slot < smallestEnd; slot += 16) {
            let kept = v128.load(slot);
            let lower = i32x4.min_s(kept, p);
            p = i32x4.max_s(kept, p);
            kept = i32x4.min_s(lower, q);
            q = i32x4.max_s(lower, q);
            lower = i32x4.min_s(kept, r);
            r = i32x4.max_s(kept, r);
            bound = i32x4.min_s(lower, s);
            s = i32x4.max_s(lower, s);
            v128.store(slot, bound);
          }
        }
      }
    }

    const one = V.of(1);
    let n = V.of(0),
      sx = n,
      sy = n,
      sz = n,
      xx = n,
      xy = n,
      xz = n,
      yy = n,
      yz = n,
      zz = n;
    let wanted = candidates;
    for (let entry = candidates; entry < found; entry += 32) {
      const matters = i32(v128.any_true(f32x4.le(v128.load(entry), bound)));
      const point = <i32>load<usize>(entry, 16);
      v128.store(wanted, i32x4.add(i32x4.splat(point), i32x4(0, 16, 32, 48)));
      wanted += matters << 4;
    }
    for (let entry = candidates; entry < wanted; entry += 4) {
      const point = load<usize>(entry);
      let dx = V.sub(V.spread(point), x),
        dy = V.sub(V.spread(point + 4), y),
        dz = V.sub(V.spread(point + 8), z);
      const near = f32x4.le(V.square(dx, dy, dz), bound);
      dx = v128.and(dx, near);
      dy = v128.and(dy, near);
      dz = v128.and(dz, near);
      n = V.add(n, v128.and(one, near));
      sx = V.add(sx, dx);
      sy = V.add(sy, dy);
      sz = V.add(sz, dz);
      xx = V.add(xx, V.mul(dx, dx));
      xy = V.add(xy, V.mul(dx, dy));
      xz = V.add(xz, V.mul(dx, dz));
      yy = V.add(yy, V.mul(dy, dy));
      yz = V.add(yz, V.mul(dy, dz));
      zz = V.add(zz, V.mul(dz, dz));
    }
    storeNormals(
      normals + ((<usize>i) << 4),
      x,
      y,
      z,
      V.minor(n, xx, sx, sx),
      V.minor(n, xy, sx, sy),
      V.minor(n, xz, sx, sz),
      V.minor(n, yy, sy, sy),
      V.minor(n, yz, sy, sz),
      V.minor(n, zz, sz, sz),
    );
  }
}
