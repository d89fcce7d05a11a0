// Symmetric float64 matrices of `size` rows, stored in full row by row, of which only the lower triangle is used.

function dot(a: usize, b: usize, length: i32): f64 {
  let even = f64x2.splat(0),
    odd = even;
  const blocks = (<usize>(length & ~3)) << 3;
  for (let at: usize = 0; at < blocks; at += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (let at = blocks; at < (<usize>length) << 3; at += 8) sum += load<f64>(a + at) * load<f64>(b + at);
  return sum;
}

/** Replaces the matrix with its factor L. Returns 0 when it is not positive definite. */
export function cholesky(matrix: usize, size: i32): i32 {
  for (let i = 0; i < size; i++) {
    const row = matrix + ((<usize>(i * size)) << 3);
    for (let j = 0; j <= i; j++) {
      const other = matrix + ((<usize>(j * size)) << 3),
        column = (<usize>j) << 3;
      const rest = load<f64>(row + column) - dot(row, other, j);
      if (j === i && !(rest > 0)) return 0;
      store<f64>(row + column, j === i ? sqrt(rest) : rest / load<f64>(other + column));
    }
  }
  return 1;
}

/**
 * Subtracts Bᵀ B, where B has three rows that are zero outside `spans`: ascending pairs of int32, each an even first
 * column and an even end.
 */
export function subtractRankThree(matrix: usize, size: i32, rows: usize, spans: usize, spanCount: i32): void {
  const pitch = (<usize>size) << 3;
  for (let outer = spans; outer < spans + ((<usize>spanCount) << 3); outer += 8) {
    for (let i = load<i32>(outer); i < load<i32>(outer, 4); i++) {
      const own = rows + ((<usize>i) << 3),
        row = matrix + <usize>i * pitch;
      const a = v128.load64_splat(own),
        b = v128.load64_splat(own + pitch),
        c = v128.load64_splat(own + 2 * pitch);
      for (let inner = spans; inner <= outer; inner += 8) {
        for (
          let at = load<usize>(inner) << 3, end = (<usize>min(load<i32>(inner, 4), i + 1)) << 3;
          at < end;
          at += 16
        ) {
          const partial = f64x2.add(f64x2.mul(a, v128.load(rows + at)), f64x2.mul(b, v128.load(rows + pitch + at)));
          const product = f64x2.add(partial, f64x2.mul(c, v128.load(rows + 2 * pitch + at)));
          v128.store(row + at, f64x2.sub(v128.load(row + at), product));
        }
      }
    }
  }
}
