import { invert, withTranslation, type Pose } from '../../../shared/pose';
import { ZERO } from '../../../shared/vector';
import { transformed } from '../../numerics/points';
import { FLAT_ROUGHNESS, Matcher, sampleOf, type OrientedPoints } from '../../numerics/surface';
import type { Workspace } from '../../numerics/workspace';
import { COARSE, MEDIUM, type View, type ViewPair } from './view';

/** What speaks for and against a pose. */
export interface Evidence {
  /** Voxels of either cloud that lie on the other's surface. */
  agreeing: number;
  /** The larger of the two clouds' shares that do. */
  overlap: number;
  /** Of the voxels that the other lidar can judge, the share that lie where it sees through. */
  conflict: number;
  conflicting: number;
  /** A log-likelihood in spirit: only differences mean something. */
  score: number;
}

interface Tally {
  agreeing: number;
  conflicting: number;
  /** The sum of n nᵀ over agreeing voxels: xx, xy, xz, yy, yz, zz. */
  directions: Float64Array;
}

/** A conflict share of 4 % costs as much as having e times less in common. */
const CONFLICT_COST = 25;
/** Foliage and clutter agree by chance more easily than planes do. */
const ROUGH_WEIGHT = 0.03;
const THOROUGH_PROBES = 6000;

function addDirection({ directions }: Tally, x: number, y: number, z: number, weight: number): void {
  directions[0] += weight * x * x;
  directions[1] += weight * x * y;
  directions[2] += weight * x * z;
  directions[3] += weight * y * y;
  directions[4] += weight * y * z;
  directions[5] += weight * z * z;
}

/** Judges `probes` by what `judge` saw, and returns the share that agree. Directions are summed in one lidar's frame. */
function tallyOneWay(
  workspace: Workspace,
  judge: View,
  level: number,
  probes: OrientedPoints,
  weight: number,
  T_judge_probes: Pose,
  inJudgeFrame: boolean,
  tally: Tally,
): number {
  const { points, normals, voxelM } = judge.levels[level];
  const matcher = new Matcher(workspace, judge.levels[level], probes).match(T_judge_probes, 2 * voxelM);
  const moved = transformed(workspace, probes.points, T_judge_probes);
  const turned = transformed(workspace, probes.normals, withTranslation(T_judge_probes, ZERO));
  const directions = inJudgeFrame ? turned : probes.normals;
  let [flat, rough] = [0, 0];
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
      if (judge.freeSpace?.contains(x, y, z, 0.05 + voxelM / 2)) tally.conflicting += weight;
    } else if (Math.max(normals[m + 3], turned[at + 3]) > FLAT_ROUGHNESS) {
      rough++;
    } else if (normals[m] * turned[at] + normals[m + 1] * turned[at + 1] + normals[m + 2] * turned[at + 2] > 0.9) {
      flat++;
      addDirection(tally, directions[at], directions[at + 1], directions[at + 2], weight);
    }
  }
  for (const diagonal of [0, 3, 5]) tally.directions[diagonal] += ROUGH_WEIGHT * rough * weight;
  tally.agreeing += (flat + rough) * weight;
  return (flat + rough) / Math.max(probes.count, 1);
}

/** The geometric mean of how much agreeing surface faces each of three directions: a floor alone counts for little. */
function breadthOf({ directions: [xx, xy, xz, yy, yz, zz] }: Tally): number {
  const [a, d, f] = [xx + 1, yy + 1, zz + 1];
  return Math.cbrt(a * (d * f - yz * yz) - xy * (xy * f - yz * xz) + xz * (xy * yz - d * xz));
}

export function weighPose(
  workspace: Workspace,
  pairs: readonly ViewPair[],
  T_target_source: Pose,
  effort: 'quick' | 'thorough',
): Evidence {
  const tally: Tally = { agreeing: 0, conflicting: 0, directions: new Float64Array(6) };
  const level = effort === 'quick' ? COARSE : MEDIUM;
  const oneWay = (judge: View, judged: View, T: Pose, inJudgeFrame: boolean): number =>
    workspace.scoped(() => {
      const probes = effort === 'quick' ? judged.probes : sampleOf(workspace, judged.levels[level], THOROUGH_PROBES);
      return tallyOneWay(
        workspace,
        judge,
        level,
        probes,
        judged.levels[level].count / Math.max(probes.count, 1),
        T,
        inJudgeFrame,
        tally,
      );
    });
  const shares = pairs.flatMap(({ target, source }) => [
    oneWay(target, source, T_target_source, true),
    oneWay(source, target, invert(T_target_source), false),
  ]);
  const conflict = tally.conflicting / Math.max(tally.conflicting + tally.agreeing, 1);
  return {
    agreeing: tally.agreeing,
    overlap: Math.max(...shares),
    conflict,
    conflicting: tally.conflicting,
    score: Math.log(breadthOf(tally)) - CONFLICT_COST * conflict,
  };
}
