import { applyStep, type Pose } from '../../shared/pose';
import { norm, scale, vectorAt } from '../../shared/vector';
import { Cholesky } from './cholesky';
import { CHUNK, chunksOf, Matcher, type OrientedPoints, type Surface } from './surface';
import type { Workspace } from './workspace';

export interface SurfacePair {
  target: Surface;
  source: OrientedPoints;
}

export interface GicpOptions {
  /** Points farther apart are not matched. */
  gateM: number;
  /** A match this far off the surface weighs a quarter (Geman-McClure). Infinity: plain least squares. */
  robustScaleM: number;
  maxIterations: number;
  stopTranslationM: number;
  stopRotationRad: number;
  /** Directions of step, as translation then rotation, that must not be taken. */
  held?: readonly (readonly number[])[];
}

export interface Registration {
  T_target_source: Pose;
  converged: boolean;
  matches: number;
}

/** The kernel's output for one chunk. */
const SUMS = { length: 30, gradient: 21, matches: 28 };
/** The kernel's cost of a squared metre between parallel surfaces. */
const COST_PER_M2 = 500;
/** Keeps the step finite along axes that the scene leaves free. */
const DAMPING = 1e-3;
const RIGID = 1e12;

function linearize(
  { workspace, target, source, matches }: Matcher,
  T: Pose,
  softness: number,
  total: Float64Array,
): void {
  if (target.count === 0) return;
  const chunks = chunksOf(source.count);
  const sums = workspace.doubles(chunks * SUMS.length);
  workspace.threads.runChunks(chunks, [
    'linearizeGicp',
    CHUNK,
    source.points.byteOffset,
    source.normals.byteOffset,
    source.count,
    workspace.pose(T),
    target.points.byteOffset,
    target.normals.byteOffset,
    matches.byteOffset,
    softness,
    sums.byteOffset,
  ]);
  for (let i = 0; i < sums.length; i++) total[i % SUMS.length] += sums[i];
}

function solveStep(workspace: Workspace, sums: Float64Array, held: GicpOptions['held'] = []): Float64Array | undefined {
  const hessian = workspace.doubles(36);
  for (let column = 0, at = 0; column < 6; column++) {
    for (let row = column; row < 6; row++) hessian[6 * row + column] = sums[at++] + (row === column ? DAMPING : 0);
  }
  for (const direction of held) {
    for (let i = 0; i < 36; i++) hessian[i] += RIGID * direction[i % 6] * direction[Math.floor(i / 6)];
  }
  return Cholesky.of(workspace, hessian)?.solve(sums.subarray(SUMS.gradient, SUMS.gradient + 6));
}

/** Generalised ICP (Segal, Haehnel and Thrun, 2009) by Gauss-Newton. All pairs share the one pose. */
export function registerGicp(
  workspace: Workspace,
  pairs: readonly SurfacePair[],
  start: Pose,
  options: GicpOptions,
): Registration {
  return workspace.scoped(() => {
    const matchers = pairs.map(({ target, source }) => new Matcher(workspace, target, source));
    const softness = 1 / (COST_PER_M2 * options.robustScaleM ** 2);
    const state = { T_target_source: start, converged: false, matches: 0 };
    for (let iteration = 0; iteration < options.maxIterations && !state.converged; iteration++) {
      const T = state.T_target_source;
      const sums = new Float64Array(SUMS.length);
      for (const matcher of matchers)
        workspace.scoped(() => linearize(matcher.match(T, options.gateM), T, softness, sums));
      state.matches = sums[SUMS.matches];
      const step = state.matches >= 6 && workspace.scoped(() => solveStep(workspace, sums, options.held));
      if (!step) break;
      const [translation, rotation] = [scale(vectorAt(step, 0), -1), scale(vectorAt(step, 3), -1)];
      state.T_target_source = applyStep(T, { translation, rotation });
      state.converged = norm(translation) <= options.stopTranslationM && norm(rotation) <= options.stopRotationRad;
    }
    return state;
  });
}
