import { invert, withTranslation, type Pose } from '../../../shared/pose';
import { ZERO } from '../../../shared/vector';
import { heightAt } from '../../numerics/plane';
import { transformed } from '../../numerics/points';
import { FLAT_ROUGHNESS, Matcher, sampleOf } from '../../numerics/surface';
import type { Workspace } from '../../numerics/workspace';
import { COARSE, MEDIUM, type View, type ViewPair } from './view';

/** What speaks for and against a pose. Counts are of voxels, in both clouds together. */
export interface Evidence {
  /** Those that lie on the other cloud's surface, and those of them that are not floor, ceiling or outer wall. */
  agreeing: number;
  landmarks: number;
  /** Those that lie where the other lidar sees through. */
  conflicting: number;
  /** The larger of the two clouds' shares that agree. */
  overlap: number;
  /** The conflicting voxels' share beside all that agree, and beside the landmarks alone. */
  conflict: number;
  landmarkConflict: number;
  /** A log-likelihood in spirit: only differences mean something. */
  score: number;
}

type Effort = 'quick' | 'thorough';

/** Foliage and clutter agree by chance more easily than planes do. */
const ROUGH_WEIGHT = 0.03;
const THOROUGH_PROBES = 4000;
/** So many conflicts arise by chance, in a room with no landmarks to set against them. */
const STRAY_VOXELS = { quick: 10, thorough: 30 };

class Tally {
  agreeing = 0;
  landmarks = 0;
  conflicting = 0;
  /** The sum of n nᵀ over agreeing voxels, in the target's axes: xx, xy, xz, yy, yz, zz. */
  readonly #directions = new Float64Array(6);

  constructor(
    private readonly workspace: Workspace,
    private readonly effort: Effort,
  ) {}

  /** Judges one view by what the other saw, and returns the share of it that agrees. */
  add(judge: View, judged: View, T_judge_judged: Pose, judgeIsTarget: boolean): number {
    const { workspace } = this;
    const level = this.effort === 'quick' ? COARSE : MEDIUM;
    const probes = this.effort === 'quick' ? judged.probes : sampleOf(workspace, judged.levels[level], THOROUGH_PROBES);
    const weight = judged.levels[level].count / Math.max(probes.count, 1);
    const { points, normals, voxelM } = judge.levels[level];
    const matcher = new Matcher(workspace, judge.levels[level], probes).match(T_judge_judged, 2 * voxelM);
    const moved = transformed(workspace, probes.points, T_judge_judged);
    const turned = transformed(workspace, probes.normals, withTranslation(T_judge_judged, ZERO));
    const shell = judged.planes.filter(({ bounds }) => bounds);
    let agreeing = 0;
    for (let i = 0, at = 0; i < probes.count; i++, at += 4) {
      const x = moved[at],
        y = moved[at + 1],
        z = moved[at + 2];
      const m = matcher.offsetOf(i);
      const gapM =
        m < 0
          ? Infinity
          : normals[m] * (x - points[m]) + normals[m + 1] * (y - points[m + 1]) + normals[m + 2] * (z - points[m + 2]);
      if (Math.abs(gapM) > 0.3 * voxelM) {
        if (judge.freeSpace?.contains(x, y, z, 0.05 + voxelM / 2)) this.conflicting += weight;
        continue;
      }
      if (Math.max(normals[m + 3], turned[at + 3]) > FLAT_ROUGHNESS) this.#addRough(weight);
      else if (normals[m] * turned[at] + normals[m + 1] * turned[at + 1] + normals[m + 2] * turned[at + 2] < 0.9)
        continue;
      else this.#addFlat(judgeIsTarget ? turned : probes.normals, at, weight);
      agreeing++;
      if (shell.every((plane) => heightAt(plane, probes.points, at) > 1.25 * voxelM)) this.landmarks += weight;
    }
    this.agreeing += agreeing * weight;
    return agreeing / Math.max(probes.count, 1);
  }

  /** The geometric mean of how much agreeing surface faces each of three directions: a floor alone counts for little. */
  get breadth(): number {
    const [xx, xy, xz, yy, yz, zz] = this.#directions;
    const [a, d, f] = [xx + 1, yy + 1, zz + 1];
    return Math.cbrt(a * (d * f - yz * yz) - xy * (xy * f - yz * xz) + xz * (xy * yz - d * xz));
  }

  #addRough(weight: number): void {
    this.#directions[0] += ROUGH_WEIGHT * weight;
    this.#directions[3] += ROUGH_WEIGHT * weight;
    this.#directions[5] += ROUGH_WEIGHT * weight;
  }

  #addFlat(normals: Float32Array, at: number, weight: number): void {
    for (let i = 0, entry = 0; i < 3; i++) {
      for (let j = i; j < 3; j++) this.#directions[entry++] += weight * normals[at + i] * normals[at + j];
    }
  }
}

/**
 * A room's shell fits itself in several ways, so what tells a wrong pose is that the things in the room do not: they
 * stand where the other lidar sees through.
 */
export function weighPose(
  workspace: Workspace,
  pairs: readonly ViewPair[],
  T_target_source: Pose,
  effort: Effort,
): Evidence {
  const tally = new Tally(workspace, effort);
  const shares = pairs.flatMap(({ target, source }) =>
    workspace.scoped(() => [
      tally.add(target, source, T_target_source, true),
      tally.add(source, target, invert(T_target_source), false),
    ]),
  );
  const { agreeing, landmarks, conflicting, breadth } = tally;
  const conflict = conflicting / Math.max(conflicting + agreeing, 1);
  const landmarkConflict = conflicting / (conflicting + landmarks + STRAY_VOXELS[effort]);
  const score = Math.log(breadth) - 10 * conflict - 0.5 * Math.log1p(100 * conflict) - 3 * landmarkConflict;
  return { agreeing, landmarks, conflicting, overlap: Math.max(...shares), conflict, landmarkConflict, score };
}
