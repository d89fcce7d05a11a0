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

const SOLID_BYTES: usize = 80;

/**
 * Drops, in place, the points inside any solid, and returns how many remain. A solid is 20 float32: the pose that takes
 * points into its frame, three half sizes, and squared radii about its z axis and about its centre.
 */
export function maskSolids(points: usize, count: i32, solids: usize, solidCount: i32, reach2: f32): i32 {
  let next = points;
  for (let i = 0; i < count; i += 4) {
    const at = points + ((<usize>i) << 4);
    const a = v128.load(at),
      b = v128.load(at, 16),
      c = v128.load(at, 32),
      d = v128.load(at, 48);
    const px = V.xs(a, b, c, d),
      py = V.ys(a, b, c, d),
      pz = V.zs(a, b, c, d);
    let inside = 0;
    if (v128.any_true(f32x4.le(V.square(px, py, pz), V.of(reach2)))) {
      for (let solid = solids; solid < solids + <usize>solidCount * SOLID_BYTES; solid += SOLID_BYTES) {
        const x = V.move(solid, px, py, pz),
          y = V.move(solid + 16, px, py, pz),
          z = V.move(solid + 32, px, py, pz);
        const radial2 = V.add(V.mul(x, x), V.mul(y, y));
        let excess = V.max(V.sub(f32x4.abs(x), V.spread(solid + 48)), V.sub(f32x4.abs(y), V.spread(solid + 52)));
        excess = V.max(excess, V.max(V.sub(f32x4.abs(z), V.spread(solid + 56)), V.sub(radial2, V.spread(solid + 60))));
        excess = V.max(excess, V.sub(V.add(radial2, V.mul(z, z)), V.spread(solid + 64)));
        inside |= i32x4.bitmask(f32x4.le(excess, V.of(0)));
      }
    }
    for (let lane = 0; lane < min(4, count - i); lane++) {
      v128.store(next, v128.load(at + ((<usize>lane) << 4)));
      next += (~(inside >> lane) & 1) << 4;
    }
  }
  return <i32>((next - points) >> 4);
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
