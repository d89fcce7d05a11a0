import { V } from './lanes';

/**
 * Copies the returns between two squared ranges out of a driver's records, with the ring as the fourth number, and
 * returns how many there are. `ringMask` is 0xff, 0xffff, or 0 for no ring. NaN fails both comparisons.
 */
export function cropRecords(
  records: usize,
  count: i32,
  stride: usize,
  ringFromX: isize,
  ringMask: u32,
  min2: f32,
  max2: f32,
  out: usize,
): i32 {
  let next = out;
  for (let at = records, end = records + <usize>count * stride; at < end; at += stride) {
    const point = v128.load(at);
    const range2 = V.length2(point);
    v128.store(next, f32x4.replace_lane(point, 3, <f32>(<i32>(load<u16>(at + ringFromX) & ringMask))));
    next += (i32(range2 > min2) & i32(range2 <= max2)) << 4;
  }
  return <i32>((next - out) >> 4);
}

/** Keeps each point's fourth number. `out` may be `points`. */
export function transformPoints(points: usize, count: i32, pose: usize, out: usize): void {
  for (let offset: usize = 0; offset < (<usize>count) << 4; offset += 64) {
    const at = points + offset;
    const a = v128.load(at),
      b = v128.load(at, 16),
      c = v128.load(at, 32),
      d = v128.load(at, 48);
    const x = V.xs(a, b, c, d),
      y = V.ys(a, b, c, d),
      z = V.zs(a, b, c, d);
    V.scatter(
      out + offset,
      V.move(pose, x, y, z),
      V.move(pose + 16, x, y, z),
      V.move(pose + 32, x, y, z),
      V.ws(a, b, c, d),
    );
  }
}
