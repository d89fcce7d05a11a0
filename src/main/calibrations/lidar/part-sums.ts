import { invert, rotate, transformPoint, translationOf, type Pose } from '../../../shared/pose';
import { cross, subtract, type Vec3 } from '../../../shared/vector';
import type { Workspace } from '../../numerics/workspace';
import type { PatchPart } from './patches';

export interface LidarState {
  pose: Pose;
  /** Where its unknowns start: six of pose, then range and elevation for each channel. */
  firstUnknown: number;
  /** What must be added to each channel's range and elevation. One channel stands for all when there are no rings. */
  corrections: Float64Array;
}

/** As in the patch kernel, which says what they are. */
export const CHANNEL_SUMS = 11;
/** Points beyond this many sigma have no weight. */
const CUTOFF = 5;
/** The weights shrink a Gaussian's mean square by about this factor. */
const SHRINKAGE = 0.85;
/** The typical noise counts as this many points when a part's own noise is estimated. */
const NOISE_PRIOR_POINTS = 20;

/** Weighted sums over one lidar's points on a patch. */
export class PartSums {
  /** Σ φ φᵀ in full, Σ φ r and Σ r². */
  basis: number[] = [];
  pull: Vec3 = [0, 0, 0];
  squares = 0;
  /** For each channel from the first to the last that the part holds. */
  readonly channels: Float64Array;
  /** For each of the six pose unknowns, its effect as a combination of φ. */
  poseEffects: Vec3[] = [];
  variance: number;
  readonly #firstChannel: number;
  readonly #offsets: Int32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly part: PatchPart,
    readonly lidar: LidarState,
    private readonly noiseM: number,
  ) {
    const { points, offsets } = part;
    const last = lidar.corrections.length / 2 - 1;
    let [low, high] = [last, 0];
    for (let i = 0; i < offsets.length; i++) {
      const channel = Math.min(points[offsets[i] + 3] | 0, last);
      if (channel < low) low = channel;
      if (channel > high) high = channel;
    }
    this.#firstChannel = low;
    this.#offsets = workspace.integers(offsets.length);
    this.#offsets.set(offsets);
    this.channels = workspace.doubles(CHANNEL_SUMS * (high - low + 1));
    this.variance = noiseM ** 2;
  }

  get firstChannelUnknown(): number {
    return this.lidar.firstUnknown + 6 + 2 * this.#firstChannel;
  }

  get channelCount(): number {
    return this.channels.length / CHANNEL_SUMS;
  }

  /** `axes` are the plane's normal, u and v; `bend` its three unknowns. */
  gather(centre: Vec3, axes: readonly Vec3[], bend: Float64Array): void {
    const {
      workspace,
      lidar: { pose, corrections },
    } = this;
    const levers = [subtract(centre, translationOf(pose)), axes[1], axes[2]].map((lever) => cross(lever, axes[0]));
    this.poseEffects = [
      ...axes[0].map((along): Vec3 => [along, 0, 0]),
      ...[0, 1, 2].map((axis): Vec3 => [levers[0][axis], levers[1][axis], levers[2][axis]]),
    ];
    const [sw, su, sv, suu, suv, svv, sr, sur, svr, srr] = workspace.scoped(() => {
      const T_lidar_target = invert(pose);
      const [plane, totals] = [workspace.doubles(15), workspace.doubles(10).fill(0)];
      [transformPoint(T_lidar_target, centre), ...axes.map((axis) => rotate(T_lidar_target, axis)), bend].forEach(
        (three, index) => plane.set(three, 3 * index),
      );
      workspace.kernels.sumPatch(
        this.part.points.byteOffset,
        this.#offsets.byteOffset,
        this.#offsets.length,
        plane.byteOffset,
        corrections.byteOffset,
        this.#firstChannel,
        corrections.length / 2 - 1,
        CUTOFF * Math.sqrt(this.variance),
        this.channels.fill(0).byteOffset,
        totals.byteOffset,
      );
      return [...totals];
    });
    this.basis = [sw, su, sv, su, suu, suv, sv, suv, svv];
    this.pull = [sr, sur, svr];
    this.squares = srr / SHRINKAGE;
    const scatter = this.squares - (sr * sr) / Math.max(sw, 1);
    this.variance = (scatter + NOISE_PRIOR_POINTS * this.noiseM ** 2) / (sw + NOISE_PRIOR_POINTS);
  }
}
