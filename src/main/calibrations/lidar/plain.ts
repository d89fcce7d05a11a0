// Hello Robot's recipe, for reproducing its numbers: plain GICP on each pair of scans, then the mean.
import {
  compose,
  fromQuaternion,
  IDENTITY,
  invert,
  quaternionOf,
  translationOf,
  type Pose,
  type Quaternion,
} from '../../../shared/pose';
import { AXES, conclude, describeTransform, type Finding, type Sigma } from '../../../shared/result';
import type { AlignSettings } from '../../../shared/settings/align';
import { add, DEGREE, scale, ZERO } from '../../../shared/vector';
import { registerGicp, type Registration } from '../../numerics/gicp';
import { countOf, cropScans, transformed, type Points } from '../../numerics/points';
import { sum } from '../../numerics/statistics';
import { buildSurfaces } from '../../numerics/surface';
import type { Workspace } from '../../numerics/workspace';
import { measuredFrom } from '../scans/anchor';
import { emptyCapture } from '../scans/findings';
import { MIN_RETURNS, readCaptures } from '../scans/stations';
import type { ScanSet, Solution, SolveContext } from '../solver';
import type { AlignData } from './data';
import { reviewAlignment } from './review';

const VOXEL_M = 0.1;
const GICP = {
  gateM: 0.4,
  robustScaleM: Infinity,
  maxIterations: 100,
  stopTranslationM: 1e-3,
  stopRotationRad: 0.1 * DEGREE,
};
const ANY_RANGE = { minRangeM: 0, maxRangeM: 1e5 };

const UNCHECKED: Finding = {
  code: 'plain-method',
  severity: 'warning',
  message: 'The plain method does not check its answer, and cannot tell how large its error is.',
  advice: 'Use it to compare with earlier numbers. Solve without it for a result to rely on.',
};

const NO_MATCHES: Finding = {
  code: 'no-overlap',
  severity: 'error',
  message: `At the guess, the clouds do not come within ${GICP.gateM} m of each other.`,
  advice: 'Give a closer guess, or solve without the plain method, which searches for the pose.',
};

/** The arithmetic mean of the translations, and the chordal mean of the rotations by power iteration. */
function meanPose(poses: readonly Pose[]): Pose {
  const quaternions = poses.map(quaternionOf);
  let mean = quaternions[0];
  for (let round = 0; round < 10; round++) {
    const weights = quaternions.map((q) => sum(q.map((value, index) => value * mean[index])) / poses.length);
    const part = (index: number): number => sum(quaternions.map((q, sample) => weights[sample] * q[index]));
    mean = [part(0), part(1), part(2), part(3)] satisfies Quaternion;
  }
  return fromQuaternion(scale(poses.map(translationOf).reduce(add), 1 / poses.length), mean);
}

export async function solvePlain(
  workspace: Workspace,
  data: AlignData,
  settings: AlignSettings,
  context: SolveContext,
): Promise<Solution> {
  const before = data.lidars.map(({ T_target_lidar }) => T_target_lidar ?? IDENTITY);
  const mostReturns = data.lidars.map(() => 0);
  const runs: Registration[][] = [];
  let shown: Points[] = [];
  const register = (set: ScanSet): void => {
    const clouds = cropScans(
      workspace,
      set.map((scan) => measuredFrom(scan, ZERO)),
      () => ANY_RANGE,
    );
    clouds.forEach((cloud, index) => (mostReturns[index] = Math.max(mostReturns[index], countOf(cloud))));
    if (clouds.some((cloud) => countOf(cloud) < MIN_RETURNS)) return;
    const moved = clouds.map((cloud, index) => (index === 0 ? cloud : transformed(workspace, cloud, before[index])));
    const surfaces = buildSurfaces(workspace, moved, VOXEL_M);
    const [target, ...sources] = surfaces;
    runs.push(sources.map((source) => registerGicp(workspace, [{ target, source }], IDENTITY, GICP)));
    if (runs.length === 1)
      shown = surfaces.map(({ points }, index) => transformed(workspace, points, invert(before[index])).slice());
  };
  await readCaptures(data.captures, settings.maxScans, context, 1, {
    add: (set) => workspace.scoped(() => register(set)),
  });

  const after = before.map((guess, index) =>
    index === 0 || runs.length === 0
      ? guess
      : compose(meanPose(runs.map((run) => run[index - 1].T_target_source)), guess),
  );
  const unknown = Object.fromEntries(AXES.map((axis) => [axis, null])) as Sigma;
  const matched = after.slice(1).every((_, index) => runs.some((run) => run[index].matches >= MIN_RETURNS));
  const outcome = conclude({
    calibration: 'align',
    findings: [runs.length === 0 ? emptyCapture(data.lidars, mostReturns) : matched ? UNCHECKED : NO_MATCHES],
    transforms: data.lidars
      .slice(1)
      .map(({ frame }, index) => describeTransform(data.lidars[0].frame, frame, after[index + 1], unknown)),
    metrics: { scans: runs.length, unconverged: runs.flat().filter(({ converged }) => !converged).length },
  });
  return { outcome, review: () => reviewAlignment(data, shown, { before, after }, { freeAxes: [], plots: [] }) };
}
