// One patch's share of the joint adjustment. A point's residual is its height above the patch's plane, which has three
// unknowns of its own with the basis φ = (1, u, v). Within a patch any change of pose is linear in φ too, so the points
// are summed against φ and their channel's two errors only, and the poses enter afterwards.
import { invert, rotate, transformPoint, translationOf, type Pose } from '../../../shared/pose';
import { cross, dot, subtract, tangentsOf, type Vec3 } from '../../../shared/vector';
import type { Patch, PatchPart } from './patches';

export interface LidarState {
  pose: Pose;
  /** Where its unknowns start: six of pose, then range and elevation for each channel. */
  firstUnknown: number;
  /** What must be added to each channel's range and elevation. One channel stands for all when there are no rings. */
  corrections: Float64Array;
}

/** Sums for a channel: φ against range (3) and elevation (3), their three products, and each against the residual. */
const CHANNEL_SUMS = 11;
/** Points beyond this many sigma have no weight (Tukey). */
const CUTOFF = 5;
/** The typical noise counts as this many points when a part's own noise is estimated. */
const NOISE_PRIOR_POINTS = 20;

/** Weighted sums over one lidar's points on the patch. */
export class PartSums {
  /** Σ φ φᵀ in full, and Σ φ r. */
  readonly basis = new Float64Array(9);
  readonly pull = new Float64Array(3);
  readonly firstChannel: number;
  readonly channels: Float64Array;
  /** For each of the six pose unknowns, its effect as a combination of φ. */
  poseEffects: Vec3[] = [];
  variance: number;
  squares = 0;

  constructor(
    readonly part: PatchPart,
    readonly lidar: LidarState,
    private readonly noiseM: number,
  ) {
    const last = lidar.corrections.length / 2 - 1;
    let [low, high] = [last, 0];
    for (const at of part.offsets) {
      const channel = Math.min(part.points[at + 3], last);
      if (channel < low) low = channel;
      if (channel > high) high = channel;
    }
    this.firstChannel = low;
    this.channels = new Float64Array(CHANNEL_SUMS * (high - low + 1));
    this.variance = noiseM ** 2;
  }

  gather(centre: Vec3, axes: readonly Vec3[], bend: Float64Array): void {
    const { points, offsets } = this.part;
    const { pose, corrections } = this.lidar;
    const T_lidar_target = invert(pose);
    const [cx, cy, cz] = transformPoint(T_lidar_target, centre);
    const [[nx, ny, nz], [ux, uy, uz], [vx, vy, vz]] = axes.map((axis) => rotate(T_lidar_target, axis));
    const levers = [subtract(centre, translationOf(pose)), axes[1], axes[2]].map((lever) => cross(lever, axes[0]));
    this.poseEffects = [
      ...axes[0].map((along): Vec3 => [along, 0, 0]),
      ...[0, 1, 2].map((axis): Vec3 => [levers[0][axis], levers[1][axis], levers[2][axis]]),
    ];

    const channels = this.channels.fill(0);
    const lastChannel = corrections.length / 2 - 1;
    const perCutoff2 = 1 / (CUTOFF ** 2 * this.variance);
    let sw = 0,
      su = 0,
      sv = 0,
      suu = 0,
      suv = 0,
      svv = 0,
      sr = 0,
      sur = 0,
      svr = 0,
      srr = 0;
    for (let i = 0; i < offsets.length; i++) {
      const at = offsets[i];
      const x = points[at],
        y = points[at + 1],
        z = points[at + 2];
      const channel = Math.min(points[at + 3] | 0, lastChannel);
      const level2 = x * x + y * y + 1e-12,
        level = Math.sqrt(level2),
        range = Math.sqrt(level2 + z * z);
      const sideways = nx * x + ny * y;
      const byRange = (sideways + nz * z) / range;
      let byElevation = nz * level - (sideways * z) / level;
      let u = ux * (x - cx) + uy * (y - cy) + uz * (z - cz),
        v = vx * (x - cx) + vy * (y - cy) + vz * (z - cz);
      const raw = nx * (x - cx) + ny * (y - cy) + nz * (z - cz) + bend[0] + bend[1] * u + bend[2] * v;
      // Derivatives are taken where the ray meets the plane: at the noisy point they would correlate with its noise.
      const excess = Math.abs(byRange) > 0.1 ? raw / (byRange * range) : 0;
      const r = raw + byRange * corrections[2 * channel] + byElevation * corrections[2 * channel + 1];
      u -= excess * (ux * x + uy * y + uz * z);
      v -= excess * (vx * x + vy * y + vz * z);
      byElevation *= 1 - excess;
      const inside = 1 - r * r * perCutoff2;
      if (inside <= 0) continue;
      const w = inside * inside;
      sw += w;
      su += w * u;
      sv += w * v;
      suu += w * u * u;
      suv += w * u * v;
      svv += w * v * v;
      sr += w * r;
      sur += w * u * r;
      svr += w * v * r;
      srr += w * r * r;
      const c = CHANNEL_SUMS * (channel - this.firstChannel),
        a = w * byRange,
        b = w * byElevation;
      channels[c] += a;
      channels[c + 1] += a * u;
      channels[c + 2] += a * v;
      channels[c + 3] += b;
      channels[c + 4] += b * u;
      channels[c + 5] += b * v;
      channels[c + 6] += a * byRange;
      channels[c + 7] += a * byElevation;
      channels[c + 8] += b * byElevation;
      channels[c + 9] += a * r;
      channels[c + 10] += b * r;
    }
    this.basis.set([sw, su, sv, su, suu, suv, sv, suv, svv]);
    this.pull.set([sr, sur, svr]);
    // Tukey's weights shrink a Gaussian's mean square by about this factor.
    this.squares = srr / 0.85;
    const scatter = this.squares - (sr * sr) / Math.max(sw, 1);
    this.variance = (scatter + NOISE_PRIOR_POINTS * this.noiseM ** 2) / (sw + NOISE_PRIOR_POINTS);
  }

  get firstChannelUnknown(): number {
    return this.lidar.firstUnknown + 6 + 2 * this.firstChannel;
  }

  get channelCount(): number {
    return this.channels.length / CHANNEL_SUMS;
  }
}

const times = (matrix: ArrayLike<number>, [a, b, c]: Vec3): Vec3 => [
  matrix[0] * a + matrix[1] * b + matrix[2] * c,
  matrix[3] * a + matrix[4] * b + matrix[5] * c,
  matrix[6] * a + matrix[7] * b + matrix[8] * c,
];

/** The inverse of a 3 x 3 matrix's Cholesky factor, row by row. */
function whitenerOf(m: Float64Array): number[] {
  const a = Math.sqrt(m[0]),
    b = m[3] / a,
    c = m[6] / a;
  const d = Math.sqrt(m[4] - b * b),
    e = (m[7] - b * c) / d;
  const f = Math.sqrt(m[8] - c * c - e * e);
  return [1 / a, 0, 0, -b / (a * d), 1 / d, 0, (b * e - c * d) / (a * d * f), -e / (d * f), 1 / f];
}

export class PatchTerm {
  readonly parts: PartSums[];
  /** How much the patch is believed, from 0 to 1. */
  trust = 1;
  readonly #axes: Vec3[];
  /** The plane's own three unknowns, and their latest step. */
  readonly #bend = new Float64Array(3);
  #bendStep: Vec3 = [0, 0, 0];
  #whitener: number[] = [];

  constructor(
    readonly patch: Patch,
    lidars: readonly LidarState[],
  ) {
    this.parts = patch.parts.map((part) => new PartSums(part, lidars[part.lidar], patch.noiseM));
    this.#axes = [patch.plane.normal, ...tangentsOf(patch.plane.normal)];
  }

  /** Sums the points at the present state, and moves the plane to fit them. */
  gather(): void {
    const basis = Float64Array.of(1e-3, 0, 0, 0, 1e-3, 0, 0, 0, 1e-3);
    const pull: [number, number, number] = [0, 0, 0];
    for (const part of this.parts) {
      part.gather(this.patch.plane.centre, this.#axes, this.#bend);
      for (let i = 0; i < 9; i++) basis[i] += part.basis[i] / part.variance;
      for (let i = 0; i < 3; i++) pull[i] -= part.pull[i] / part.variance;
    }
    const W = (this.#whitener = whitenerOf(basis));
    this.#bendStep = times([W[0], W[3], W[6], W[1], W[4], W[7], W[2], W[5], W[8]], times(W, pull));
    for (let i = 0; i < 3; i++) this.#bend[i] += this.#bendStep[i];
  }

  /** How far apart the two best-represented lidars put the surface, and the variance that noise alone gives that. */
  disagreement(): { gapM?: number; variance: number } {
    const [first, second] = this.parts.toSorted((a, b) => b.basis[0] - a.basis[0]);
    const meanOf = (part: PartSums): number => (part.pull[0] + times(part.basis, this.#bendStep)[0]) / part.basis[0];
    if (!second || second.basis[0] < 1) return { variance: (4 * first.variance) / Math.max(first.basis[0], 1) };
    return {
      gapM: meanOf(first) - meanOf(second),
      variance: first.variance / first.basis[0] + second.variance / second.basis[0],
    };
  }

  /** Adds the gradient, with the plane eliminated. */
  addGradient(gradient: Float64Array): void {
    const [a, b, c] = this.#bendStep;
    for (const part of this.parts) {
      const { channels, pull } = part;
      const weight = this.trust / part.variance;
      const moved = times(part.basis, this.#bendStep);
      const rest: Vec3 = [pull[0] + moved[0], pull[1] + moved[1], pull[2] + moved[2]];
      part.poseEffects.forEach(
        (effect, axis) => (gradient[part.lidar.firstUnknown + axis] += weight * dot(effect, rest)),
      );
      for (let at = 0, unknown = part.firstChannelUnknown; at < channels.length; at += CHANNEL_SUMS, unknown += 2) {
        gradient[unknown] +=
          weight * (channels[at + 9] + a * channels[at] + b * channels[at + 1] + c * channels[at + 2]);
        gradient[unknown + 1] +=
          weight * (channels[at + 10] + a * channels[at + 3] + b * channels[at + 4] + c * channels[at + 5]);
      }
    }
  }

  /**
   * Adds the Hessian as if the plane were known, and writes the three `rows` whose square must be taken off because it
   * is not (the Schur complement). Returns the spans of columns that they fill.
   */
  addHessian(hessian: Float64Array, rows: Float64Array): number[] {
    const size = rows.length / 3;
    const W = this.#whitener;
    return this.parts.flatMap((part) => {
      const { channels, poseEffects, firstChannelUnknown } = part;
      const pose = part.lidar.firstUnknown;
      const weight = this.trust / part.variance,
        rowWeight = Math.sqrt(this.trust) / part.variance;
      const effects = Float64Array.from(poseEffects.flat());
      const couple = (unknown: number, a: number, b: number, c: number): void => {
        rows[unknown] = rowWeight * W[0] * a;
        rows[size + unknown] = rowWeight * (W[3] * a + W[4] * b);
        rows[2 * size + unknown] = rowWeight * (W[6] * a + W[7] * b + W[8] * c);
        for (let axis = 0; axis < 6; axis++) {
          hessian[unknown * size + pose + axis] +=
            weight * (effects[3 * axis] * a + effects[3 * axis + 1] * b + effects[3 * axis + 2] * c);
        }
      };
      poseEffects.forEach((effect, axis) => couple(pose + axis, ...times(part.basis, effect)));
      for (let at = 0, unknown = firstChannelUnknown; at < channels.length; at += CHANNEL_SUMS, unknown += 2) {
        couple(unknown, channels[at], channels[at + 1], channels[at + 2]);
        couple(unknown + 1, channels[at + 3], channels[at + 4], channels[at + 5]);
        hessian[unknown * size + unknown] += weight * channels[at + 6];
        hessian[(unknown + 1) * size + unknown] += weight * channels[at + 7];
        hessian[(unknown + 1) * size + unknown + 1] += weight * channels[at + 8];
      }
      return [pose, pose + 6, firstChannelUnknown, firstChannelUnknown + 2 * part.channelCount];
    });
  }
}
