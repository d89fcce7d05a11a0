import { IDENTITY, poseError, translationOf, type Pose } from '../../../shared/pose';
import type { AlignSettings } from '../../../shared/settings/align';
import { DEGREE, norm } from '../../../shared/vector';
import { registerGicp } from '../../numerics/gicp';
import { bestBy } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import { weighPose, type Evidence } from './evidence';
import { proposePoses } from './proposals';
import { COARSE, FINE, MEDIUM, type ViewPair } from './view';

export interface Candidate extends Evidence {
  T_target_source: Pose;
}

export interface PairAlignment {
  best: Candidate;
  /** Other poses that fit about as well. */
  rivals: Candidate[];
  /** Whether the best pose is so near the guess that the guess settles any tie. */
  confirmsGuess: boolean;
  /** What the data says of the guess itself, before any solving. */
  atGuess?: Evidence;
}

type SearchSettings = Pick<AlignSettings, 'search' | 'maxBaselineM'>;

/** Scores this close are a tie. */
const ALIKE = 0.8;
const FINALISTS = 16;
/** With less conflict than this, a pose that confirms the guess needs no search. */
const CLEAN_CONFLICT = 0.01;
const STOP = { stopTranslationM: 2e-4, stopRotationRad: 5e-5 };

function within(a: Pose, b: Pose, distanceM: number, angleDeg: number): boolean {
  const error = poseError(a, b);
  return error.distanceM < distanceM && error.angleRad < angleDeg * DEGREE;
}

/** GICP on each of the given levels in turn. */
export function refinePose(
  workspace: Workspace,
  pairs: readonly ViewPair[],
  start: Pose,
  levels: readonly number[],
): Pose {
  return levels.reduce((T, level) => {
    const surfaces = pairs.map(({ target, source }) => ({
      target: target.levels[level],
      source: source.levels[level],
    }));
    const { voxelM } = surfaces[0].target;
    const options = {
      gateM: 2.5 * voxelM,
      robustScaleM: (level === FINE ? 0.4 : 0.5) * voxelM,
      maxIterations: 20,
      ...STOP,
    };
    return registerGicp(
      workspace,
      surfaces,
      T,
      level === FINE ? options : { ...options, stopTranslationM: 2e-3, stopRotationRad: 5e-4 },
    ).T_target_source;
  }, start);
}

/** Draws a rough pose in from afar, with few points. */
function pullIn(workspace: Workspace, pairs: readonly ViewPair[], start: Pose): Pose {
  const surfaces = pairs.map(({ target, source }) => ({ target: target.levels[COARSE], source: source.probes }));
  const { voxelM } = surfaces[0].target;
  return [1.5, 0.5].reduce((T, scale) => {
    const options = {
      gateM: (1.5 + 2 * scale) * voxelM,
      robustScaleM: scale * voxelM,
      maxIterations: 8,
      stopTranslationM: 0.01,
      stopRotationRad: 0.003,
    };
    return registerGicp(workspace, surfaces, T, options).T_target_source;
  }, start);
}

/** The best of each group of nearly equal poses, best first. */
function distinct(candidates: readonly Candidate[], distanceM: number, angleDeg: number, limit: number): Candidate[] {
  const kept: Candidate[] = [];
  for (const candidate of candidates.toSorted((a, b) => b.score - a.score)) {
    if (
      kept.length < limit &&
      !kept.some((other) => within(other.T_target_source, candidate.T_target_source, distanceM, angleDeg))
    )
      kept.push(candidate);
  }
  return kept;
}

function polish(workspace: Workspace, pairs: readonly ViewPair[], start: Pose, levels = [COARSE, MEDIUM]): Candidate {
  const T_target_source = refinePose(workspace, pairs, start, levels);
  return { T_target_source, ...weighPose(workspace, pairs, T_target_source, 'thorough') };
}

function searchEverywhere(workspace: Workspace, pairs: readonly ViewPair[], start: Pose, reachM: number): Candidate[] {
  const proposals = pairs.slice(0, 2).flatMap((pair) => proposePoses(workspace, pair, translationOf(start), reachM));
  const rough = [start, ...proposals]
    .map((proposal) => pullIn(workspace, pairs, proposal))
    .filter((T) => poseError(T, start).distanceM < 1.25 * reachM)
    .map((T_target_source) => ({ T_target_source, ...weighPose(workspace, pairs, T_target_source, 'quick') }));
  return distinct(rough, 0.4, 5, FINALISTS).map(({ T_target_source }) => polish(workspace, pairs, T_target_source));
}

/** Finds the pose between two lidars, from a guess of any quality or from none. */
export function alignPair(
  workspace: Workspace,
  pairs: readonly ViewPair[],
  guess: Pose | undefined,
  settings: SearchSettings,
): PairAlignment {
  const start = guess ?? IDENTITY;
  const atGuess = guess && weighPose(workspace, pairs, guess, 'quick');
  const confirms = ({ T_target_source }: Candidate): boolean =>
    guess !== undefined && within(T_target_source, guess, 0.15, 8);
  const local = polish(workspace, pairs, start);
  const settled =
    settings.search === 'auto' && confirms(local) && local.conflict < CLEAN_CONFLICT && local.overlap > 0.2;
  const found = [local];
  if (settings.search === 'never') found.push(polish(workspace, pairs, pullIn(workspace, pairs, start)));
  else if (!settled) found.push(...searchEverywhere(workspace, pairs, start, settings.maxBaselineM));

  const top = Math.max(...found.map(({ score }) => score));
  const alike = distinct(found, 0.15, 2, Infinity).filter(({ score }) => score > top - ALIKE);
  // Among equals: the one nearest the guess or, with no guess, the one that puts the lidars closest together.
  const remoteness = ({ T_target_source: T }: Candidate): number =>
    guess ? poseError(T, guess).distanceM + poseError(T, guess).angleRad : norm(translationOf(T));
  const chosen =
    bestBy(alike, (candidate) => (confirms(candidate) ? Infinity : candidate.score - 0.25 * remoteness(candidate))) ??
    local;
  const best = { ...chosen, T_target_source: refinePose(workspace, pairs, chosen.T_target_source, [FINE]) };
  return { best, rivals: alike.filter((candidate) => candidate !== chosen), confirmsGuess: confirms(best), atGuess };
}
