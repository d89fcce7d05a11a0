// One patch's share of the joint adjustment. A point's residual is its height above the patch's plane, which has three
// unknowns of its own with the basis φ = (1, u, v). Within a patch any change of pose is linear in φ too, so the points
// are summed against φ and their channel's two errors only, and the poses enter afterwards.
import { add, dot, tangentsOf, type Vec3 } from '../../../shared/vector';
import type { Workspace } from '../../numerics/workspace';
import { CHANNEL_SUMS, PartSums, type LidarState } from './part-sums';
import type { Patch } from './patches';

const times = (matrix: ArrayLike<number>, [a, b, c]: Vec3): Vec3 => [
  matrix[0] * a + matrix[1] * b + matrix[2] * c,
  matrix[3] * a + matrix[4] * b + matrix[5] * c,
  matrix[6] * a + matrix[7] * b + matrix[8] * c,
];

const dotAt = (a: Float64Array, i: number, b: Float64Array, j: number): number =>
  a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];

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
    workspace: Workspace,
    readonly patch: Patch,
    lidars: readonly LidarState[],
  ) {
    this.parts = patch.parts.map((part) => new PartSums(workspace, part, lidars[part.lidar], patch.noiseM));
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
    const meanOf = (part: PartSums): number => this.#restOf(part)[0] / part.basis[0];
    if (!second || second.basis[0] < 1) return { variance: (4 * first.variance) / Math.max(first.basis[0], 1) };
    return {
      gapM: meanOf(first) - meanOf(second),
      variance: first.variance / first.basis[0] + second.variance / second.basis[0],
    };
  }

  /** What the patch says of one lidar's pose alone: for each of its six unknowns, a row of the Hessian and then the gradient. */
  poseEquations(part: PartSums): number[][] {
    const [rest, weight] = [this.#restOf(part), this.trust / part.variance];
    const sums = part.poseEffects.map((effect) => times(part.basis, effect));
    const byPlane = sums.map((each) => times(this.#whitener, each));
    return part.poseEffects.map((effect, i) => [
      ...sums.map((each, j) => weight * (dot(effect, each) - dot(byPlane[i], byPlane[j]) / part.variance)),
      weight * dot(effect, rest),
    ]);
  }

  /** A part's pull once the plane has moved. */
  #restOf({ pull, basis }: PartSums): Vec3 {
    return add(pull, times(basis, this.#bendStep));
  }

  /** Adds the gradient, with the plane eliminated. */
  addGradient(gradient: Float64Array): void {
    const [a, b, c] = this.#bendStep;
    for (const part of this.parts) {
      const { channels } = part;
      const weight = this.trust / part.variance;
      const rest = this.#restOf(part);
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
    return this.parts.flatMap((part) => {
      const { channels, firstChannelUnknown } = part;
      const pose = part.lidar.firstUnknown;
      const weight = this.trust / part.variance;
      const effects = Float64Array.from(part.poseEffects.flat(), (value) => weight * value);
      const whitener = Float64Array.from(this.#whitener, (value) => (value * Math.sqrt(this.trust)) / part.variance);
      /** `sums` holds, from `at`, an unknown's effect summed against φ. */
      const couple = (unknown: number, sums: Float64Array, at: number): void => {
        for (let row = 0; row < 3; row++) rows[row * size + unknown] = dotAt(whitener, 3 * row, sums, at);
        for (let axis = 0; axis < 6; axis++)
          hessian[unknown * size + pose + axis] += dotAt(effects, 3 * axis, sums, at);
      };
      part.poseEffects.forEach((effect, axis) => couple(pose + axis, Float64Array.from(times(part.basis, effect)), 0));
      for (let at = 0, unknown = firstChannelUnknown; at < channels.length; at += CHANNEL_SUMS, unknown += 2) {
        couple(unknown, channels, at);
        couple(unknown + 1, channels, at + 3);
        hessian[unknown * size + unknown] += weight * channels[at + 6];
        hessian[(unknown + 1) * size + unknown] += weight * channels[at + 7];
        hessian[(unknown + 1) * size + unknown + 1] += weight * channels[at + 8];
      }
      return [pose, pose + 6, firstChannelUnknown, firstChannelUnknown + 2 * part.channelCount];
    });
  }
}
