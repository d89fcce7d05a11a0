/** This thread's own working memory. Globals belong to one instance, so each thread has its own. */
export let scratch: usize = 0;

export function setScratch(address: usize): void {
  scratch = address;
}

/** Arithmetic on four float32 lanes. Static methods, because only they can carry `@inline` in valid TypeScript. */
export class V {
  @inline static of(value: f32): v128 {
    return f32x4.splat(value);
  }
  @inline static add(a: v128, b: v128): v128 {
    return f32x4.add(a, b);
  }
  @inline static sub(a: v128, b: v128): v128 {
    return f32x4.sub(a, b);
  }
  @inline static mul(a: v128, b: v128): v128 {
    return f32x4.mul(a, b);
  }
  @inline static div(a: v128, b: v128): v128 {
    return f32x4.div(a, b);
  }
  @inline static min(a: v128, b: v128): v128 {
    return f32x4.pmin(a, b);
  }
  @inline static max(a: v128, b: v128): v128 {
    return f32x4.pmax(a, b);
  }
  /** The float32 at an address, in every lane. */
  @inline static spread(at: usize): v128 {
    return v128.load32_splat(at);
  }
  @inline static dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
    return V.add(V.add(V.mul(ax, bx), V.mul(ay, by)), V.mul(az, bz));
  }
  @inline static square(x: v128, y: v128, z: v128): v128 {
    return V.dot(x, y, z, x, y, z);
  }
  /** a b - c d */
  @inline static minor(a: v128, b: v128, c: v128, d: v128): v128 {
    return V.sub(V.mul(a, b), V.mul(c, d));
  }
  /** Four points' first (or second, third, fourth) numbers, one in each lane. */
  @inline static xs(a: v128, b: v128, c: v128, d: v128): v128 {
    return v128.shuffle<f32>(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 0, 4, 1, 5), 0, 1, 4, 5);
  }
  @inline static ys(a: v128, b: v128, c: v128, d: v128): v128 {
    return v128.shuffle<f32>(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 0, 4, 1, 5), 2, 3, 6, 7);
  }
  @inline static zs(a: v128, b: v128, c: v128, d: v128): v128 {
    return v128.shuffle<f32>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 0, 1, 4, 5);
  }
  @inline static ws(a: v128, b: v128, c: v128, d: v128): v128 {
    return v128.shuffle<f32>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 2, 3, 6, 7);
  }
  /** One row of a pose (12 float32, row by row) applied to four directions. */
  @inline static turn(row: usize, x: v128, y: v128, z: v128): v128 {
    return V.dot(V.spread(row), V.spread(row + 4), V.spread(row + 8), x, y, z);
  }
  /** The same, applied to four points. */
  @inline static move(row: usize, x: v128, y: v128, z: v128): v128 {
    return V.add(V.turn(row, x, y, z), V.spread(row + 12));
  }
  @inline static accumulate(at: usize, value: v128): void {
    v128.store(at, V.add(v128.load(at), value));
  }
  /** Stores four points. */
  @inline static scatter(at: usize, x: v128, y: v128, z: v128, w: v128): void {
    v128.store(at, V.xs(x, y, z, w));
    v128.store(at, V.ys(x, y, z, w), 16);
    v128.store(at, V.zs(x, y, z, w), 32);
    v128.store(at, V.ws(x, y, z, w), 48);
  }
  /** The squared length of one point's x, y, z. */
  @inline static length2(point: v128): f32 {
    const squares = V.mul(point, point);
    return f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1) + f32x4.extract_lane(squares, 2);
  }
}
