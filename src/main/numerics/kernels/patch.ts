const CHANNEL_BYTES = 11 * 8;

class Doubles {
  @inline static at(array: usize, index: usize): f64 {
    return load<f64>(array + (index << 3));
  }
  @inline static add(at: usize, a: f64, b: f64): void {
    v128.store(at, f64x2.add(v128.load(at), f64x2.replace_lane(f64x2.splat(a), 1, b)));
  }
}

/**
 * Weighted sums over one lidar's points on a plane patch, in that lidar's frame.
 *
 * `plane` is 15 float64: the centre, the normal, the axes u and v, and the plane's three unknowns, whose basis is
 * φ = (1, u, v). `corrections` holds each channel's range and elevation. The ten `totals` are Σw times 1, u, v, uu, uv,
 * vv, r, ur, vr and rr. Each channel adds to eleven `channels` sums: φ against range (3) and elevation (3), the three
 * products of those two, and each against the residual.
 */
export function sumPatch(
  points: usize,
  offsets: usize,
  count: i32,
  plane: usize,
  corrections: usize,
  firstChannel: i32,
  lastChannel: i32,
  cutoff: f64,
  channels: usize,
  totals: usize,
): void {
  const cx = Doubles.at(plane, 0),
    cy = Doubles.at(plane, 1),
    cz = Doubles.at(plane, 2);
  const nx = Doubles.at(plane, 3),
    ny = Doubles.at(plane, 4),
    nz = Doubles.at(plane, 5);
  const ux = Doubles.at(plane, 6),
    uy = Doubles.at(plane, 7),
    uz = Doubles.at(plane, 8);
  const vx = Doubles.at(plane, 9),
    vy = Doubles.at(plane, 10),
    vz = Doubles.at(plane, 11);
  const perCutoff2 = 1 / (cutoff * cutoff);
  for (let entry = offsets, end = offsets + ((<usize>count) << 2); entry < end; entry += 4) {
    const at = points + (load<usize>(entry) << 2);
    const x = <f64>load<f32>(at),
      y = <f64>load<f32>(at, 4),
      z = <f64>load<f32>(at, 8);
    const channel = min(<i32>load<f32>(at, 12), lastChannel);
    const level2 = x * x + y * y + 1e-12,
      level = sqrt(level2),
      range = sqrt(level2 + z * z);
    const sideways = nx * x + ny * y;
    const byRange = (sideways + nz * z) / range;
    let byElevation = nz * level - (sideways * z) / level;
    let u = ux * (x - cx) + uy * (y - cy) + uz * (z - cz);
    let v = vx * (x - cx) + vy * (y - cy) + vz * (z - cz);
    const raw =
      nx * (x - cx) +
      ny * (y - cy) +
      nz * (z - cz) +
      Doubles.at(plane, 12) +
      Doubles.at(plane, 13) * u +
      Doubles.at(plane, 14) * v;
    const r =
      raw + byRange * Doubles.at(corrections, 2 * channel) + byElevation * Doubles.at(corrections, 2 * channel + 1);
    // Tukey's biweight.
    const inside = 1 - r * r * perCutoff2;
    if (inside <= 0) continue;
    const w = inside * inside;

    // Derivatives are taken where the ray meets the plane: at the noisy point they would correlate with its noise.
    const excess = abs(byRange) > 0.1 ? raw / (byRange * range) : 0;
    u -= excess * (ux * x + uy * y + uz * z);
    v -= excess * (vx * x + vy * y + vz * z);
    byElevation *= 1 - excess;

    Doubles.add(totals, w, w * u);
    Doubles.add(totals + 16, w * v, w * u * u);
    Doubles.add(totals + 32, w * u * v, w * v * v);
    Doubles.add(totals + 48, w * r, w * u * r);
    Doubles.add(totals + 64, w * v * r, w * r * r);
    const sums = channels + <usize>((channel - firstChannel) * CHANNEL_BYTES);
    const a = w * byRange,
      b = w * byElevation;
    Doubles.add(sums, a, a * u);
    Doubles.add(sums + 16, a * v, b);
    Doubles.add(sums + 32, b * u, b * v);
    Doubles.add(sums + 48, a * byRange, a * byElevation);
    Doubles.add(sums + 64, b * byElevation, a * r);
    store<f64>(sums, load<f64>(sums, 80) + b * r, 80);
  }
}
