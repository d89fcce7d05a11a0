import { scratch, V } from './lanes';

const SUMS: usize = 30;
/** A surface's covariance is I - FLATNESS n nᵀ: eigenvalues 1, 1 and 0.001. */
const FLATNESS: f32 = 0.999;

/**
 * Generalised ICP's normal equations for one chunk of matched points, for a step of translation then rotation along
 * the target's axes and about the source's origin. Writes 30 float64 at the chunk's place in `out`: the upper triangle
 * of H row by row, the gradient, the cost, the matches and their summed squared distances.
 *
 * With normals n and m, the inverse of the summed covariances is I / 2 + α u uᵀ + β v vᵀ, where u = n + m and
 * v = n - m. Matches weigh 1 / (1 + cost x `softness`)², so a softness of 0 is plain least squares.
 */
export function linearizeGicp(
  chunk: i32,
  chunkSize: i32,
  source: usize,
  sourceNormals: usize,
  count: i32,
  pose: usize,
  target: usize,
  targetNormals: usize,
  matches: usize,
  softness: f32,
  out: usize,
): void {
  const sums = scratch;
  memory.fill(sums, 0, SUMS << 4);
  const one = V.of(1),
    half = V.of(0.5),
    toNormal = targetNormals - target;
  for (let i = chunk * chunkSize, last = min(count, i + chunkSize); i < last; i += 4) {
    const pair = matches + ((<usize>i) << 2);
    const valid = v128.and(
      i32x4.ne(v128.load(pair), i32x4.splat(0)),
      i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - i)),
    );
    if (!v128.any_true(valid)) continue;
    const found = v128.bitselect(v128.load(pair), i32x4.splat(<i32>target), valid);
    const m0 = <usize>i32x4.extract_lane(found, 0),
      m1 = <usize>i32x4.extract_lane(found, 1);
    const m2 = <usize>i32x4.extract_lane(found, 2),
      m3 = <usize>i32x4.extract_lane(found, 3);

    let at = source + ((<usize>i) << 4);
    let a = v128.load(at),
      b = v128.load(at, 16),
      c = v128.load(at, 32),
      d = v128.load(at, 48);
    let x = V.xs(a, b, c, d),
      y = V.ys(a, b, c, d),
      z = V.zs(a, b, c, d);
    const qx = V.turn(pose, x, y, z),
      qy = V.turn(pose + 16, x, y, z),
      qz = V.turn(pose + 32, x, y, z);
    a = v128.load(m0);
    b = v128.load(m1);
    c = v128.load(m2);
    d = v128.load(m3);
    const ex = V.sub(V.add(qx, V.spread(pose + 12)), V.xs(a, b, c, d));
    const ey = V.sub(V.add(qy, V.spread(pose + 28)), V.ys(a, b, c, d));
    const ez = V.sub(V.add(qz, V.spread(pose + 44)), V.zs(a, b, c, d));

    at = sourceNormals + ((<usize>i) << 4);
    a = v128.load(at);
    b = v128.load(at, 16);
    c = v128.load(at, 32);
    d = v128.load(at, 48);
    x = V.xs(a, b, c, d);
    y = V.ys(a, b, c, d);
    z = V.zs(a, b, c, d);
    const mx = V.turn(pose, x, y, z),
      my = V.turn(pose + 16, x, y, z),
      mz = V.turn(pose + 32, x, y, z);
    a = v128.load(m0 + toNormal);
    b = v128.load(m1 + toNormal);
    c = v128.load(m2 + toNormal);
    d = v128.load(m3 + toNormal);
    x = V.xs(a, b, c, d);
    y = V.ys(a, b, c, d);
    z = V.zs(a, b, c, d);

    const agreement = V.mul(V.dot(x, y, z, mx, my, mz), V.of(FLATNESS));
    const alpha = V.div(V.of(FLATNESS / 4), V.sub(V.of(2 - FLATNESS), agreement));
    const beta = V.div(V.of(FLATNESS / 4), V.add(V.of(2 - FLATNESS), agreement));
    const ux = V.add(x, mx),
      uy = V.add(y, my),
      uz = V.add(z, mz),
      vx = V.sub(x, mx),
      vy = V.sub(y, my),
      vz = V.sub(z, mz);
    const ue = V.dot(ux, uy, uz, ex, ey, ez),
      ve = V.dot(vx, vy, vz, ex, ey, ez),
      distance2 = V.square(ex, ey, ez);
    const cost = V.dot(half, alpha, beta, distance2, V.mul(ue, ue), V.mul(ve, ve));
    const damping = V.div(one, V.add(one, V.mul(cost, V.of(softness))));
    const weight = v128.and(V.mul(damping, damping), valid);

    const wh = V.mul(weight, half),
      wa = V.mul(weight, alpha),
      wb = V.mul(weight, beta);
    const ax = V.mul(wa, ux),
      ay = V.mul(wa, uy),
      az = V.mul(wa, uz),
      bx = V.mul(wb, vx),
      by = V.mul(wb, vy),
      bz = V.mul(wb, vz);
    const xx = V.add(wh, V.add(V.mul(ax, ux), V.mul(bx, vx))),
      xy = V.add(V.mul(ax, uy), V.mul(bx, vy));
    const yy = V.add(wh, V.add(V.mul(ay, uy), V.mul(by, vy))),
      xz = V.add(V.mul(ax, uz), V.mul(bx, vz));
    const zz = V.add(wh, V.add(V.mul(az, uz), V.mul(bz, vz))),
      yz = V.add(V.mul(ay, uz), V.mul(by, vz));
    // Each row of the weight matrix, crossed with the lever q, couples one translation with the three rotations.
    const x0 = V.minor(qy, xz, qz, xy),
      x1 = V.minor(qz, xx, qx, xz),
      x2 = V.minor(qx, xy, qy, xx);
    const y0 = V.minor(qy, yz, qz, yy),
      y1 = V.minor(qz, xy, qx, yz),
      y2 = V.minor(qx, yy, qy, xy);
    const z0 = V.minor(qy, zz, qz, yz),
      z1 = V.minor(qz, xz, qx, zz),
      z2 = V.minor(qx, yz, qy, xz);
    const gx = V.dot(xx, xy, xz, ex, ey, ez),
      gy = V.dot(xy, yy, yz, ex, ey, ez),
      gz = V.dot(xz, yz, zz, ex, ey, ez);

    Sums.addThree(sums, xx, xy, xz);
    Sums.addThree(sums + 48, x0, x1, x2);
    Sums.addThree(sums + 96, yy, yz, y0);
    Sums.addThree(sums + 144, y1, y2, zz);
    Sums.addThree(sums + 192, z0, z1, z2);
    Sums.addThree(sums + 240, V.minor(qy, z0, qz, y0), V.minor(qy, z1, qz, y1), V.minor(qy, z2, qz, y2));
    Sums.addThree(sums + 288, V.minor(qz, x1, qx, z1), V.minor(qz, x2, qx, z2), V.minor(qx, y2, qy, x2));
    Sums.addThree(sums + 336, gx, gy, gz);
    Sums.addThree(sums + 384, V.minor(qy, gz, qz, gy), V.minor(qz, gx, qx, gz), V.minor(qx, gy, qy, gx));
    Sums.addThree(sums + 432, v128.and(V.mul(cost, damping), valid), v128.and(one, valid), v128.and(distance2, valid));
  }
  // A lane has summed only a few dozen terms in float32; everything beyond is float64.
  for (let index: usize = 0; index < SUMS; index++) {
    const at = sums + (index << 4);
    const total = <f64>load<f32>(at) + <f64>load<f32>(at, 4) + <f64>load<f32>(at, 8) + <f64>load<f32>(at, 12);
    store<f64>(out + ((<usize>chunk * SUMS + index) << 3), total);
  }
}

class Sums {
  @inline static addThree(at: usize, a: v128, b: v128, c: v128): void {
    V.accumulate(at, a);
    V.accumulate(at + 16, b);
    V.accumulate(at + 32, c);
  }
}
