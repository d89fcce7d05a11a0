import { V } from './lanes';

/**
 * Writes the mean of the points in each voxel, with their number as the fourth value, and returns how many voxels
 * there are. `slots` is a hash table of 2^bits uint32, and `keys` has a uint64 for each point.
 */
export function downsample(
  points: usize,
  count: i32,
  perMetre: f32,
  slots: usize,
  bits: i32,
  keys: usize,
  out: usize,
): i32 {
  memory.fill(slots, 0, (<usize>4) << bits);
  const mask: u32 = (1 << bits) - 1;
  const shift = <u64>(64 - bits);
  let used: u32 = 0;
  for (let at = points, end = points + ((<usize>count) << 4); at < end; at += 16) {
    const point = f32x4.replace_lane(v128.load(at), 3, 1);
    // Adding 1.5 x 2^23 leaves the whole number in the low bits.
    const cell = v128.and(V.add(f32x4.floor(V.mul(point, V.of(perMetre))), V.of(12582912)), i32x4.splat(0x1fffff));
    const key =
      (<u64>i32x4.extract_lane(cell, 0)) |
      ((<u64>i32x4.extract_lane(cell, 1)) << 21) |
      ((<u64>i32x4.extract_lane(cell, 2)) << 42);
    let slot = <u32>((key * (((<u64>0x9e3779b9) << 32) | 0x7f4a7c15)) >> shift);
    let entry = load<u32>(slots + (slot << 2));
    while (entry && load<u64>(keys + ((entry - 1) << 3)) !== key) {
      slot = (slot + 1) & mask;
      entry = load<u32>(slots + (slot << 2));
    }
    if (entry) V.accumulate(out + ((entry - 1) << 4), point);
    else {
      store<u64>(keys + (used << 3), key);
      v128.store(out + (used << 4), point);
      store<u32>(slots + (slot << 2), ++used);
    }
  }
  for (let at = out; at < out + (used << 4); at += 16) {
    const members = load<f32>(at, 12);
    v128.store(at, f32x4.replace_lane(V.div(v128.load(at), V.of(members)), 3, members));
  }
  return used;
}
