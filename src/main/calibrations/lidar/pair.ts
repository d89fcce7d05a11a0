import { IDENTITY, poseError, translationOf, withTranslation, type Pose } from '../../../shared/pose';
import type { AlignSettings } from '../../../shared/settings/align';
import { DEGREE, norm, ZERO } from '../../../shared/vector';
import { registerGicp } from '../../numerics/gicp';
import { bestBy } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import { weighPose, type Evidence } from './evidence';
import { findContacts } from './contacts';
import { analyseObservability, constraintOf, returnToGuess, type Freedom, type Observability } from './observability';
import { proposePoses } from './proposals';
import { COARSE, FINE, MEDIUM, type ViewPair } from './view';

export interface Candidate extends Evidence {
  T_target_source: Pose;
}

/** A candidate whose unmeasured motions have been taken back to the guess. */
export interface Settled extends Candidate {
  observability: Observability;
}

export interface PairAlignment {
  best: Settled;
  /** Other poses that fit about as well. */
  rivals: Candidate[];
  /** Whether the best pose is so near the guess that the guess settles any tie. */
  confirmsGuess: boolean;
  /** What the data says of the guess itself, before any solving. */
  atGuess?: Evidence;
}

type SearchSettings = Pick<AlignSettings, 'search' | 'maxBaselineM'>;

/** Scores this close are a tie. */
const ALIKE = 1;
const MAX_ALIKE = 8;
const FINALISTS = 12;
/** With less conflict than this, a pose that confirms the guess needs no search. */
const CLEAN_CONFLICT = 0.01;
const CLEAN_LANDMARK_CONFLICT = 0.15;
const LEAST_AGREEING = 60;
const ROUGH_STOP = { stopTranslationM: 2e-3, stopRotationRad: 5e-4 };
const FINE_STOP = { stopTranslationM: 2e-4, stopRotationRad: 5e-5 };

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
  held: readonly Freedom[] = [],
): Pose {
  return levels.reduce((T, level) => {
    const surfaces = pairs.map(({ target, source }) => ({
      target: target.levels[level],
      source: source.levels[level],
    }));
    const { voxelM } = surfaces[0].target;
    const options = {
      gateM: 2.5 * voxelM,
      robustScaleM: 0.45 * voxelM,
      maxIterations: 20,
      held: held.map(constraintOf),
    };
    return registerGicp(workspace, surfaces, T, { ...options, ...(level === FINE ? FINE_STOP : ROUGH_STOP) })
      .T_target_source;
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
function distinct<Item extends Candidate>(
  candidates: readonly Item[],
  distanceM: number,
  angleDeg: number,
  limit: number,
): Item[] {
  const kept: Item[] = [];
  for (const candidate of candidates.toSorted((a, b) => b.score - a.score)) {
    if (
      kept.length < limit &&
      !kept.some((other) => within(other.T_target_source, candidate.T_target_source, distanceM, angleDeg))
    )
      kept.push(candidate);
  }
  return kept;
}

function polish(workspace: Workspace, pairs: readonly ViewPair[], start: Pose): Candidate {
  const T_target_source = refinePose(workspace, pairs, start, [COARSE, MEDIUM]);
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

/** Where a pose is kept along the motions that the scene leaves free. With no guess: no further apart than need be. */
export const restingPose = (found: Pose, guess: Pose | undefined): Pose => guess ?? withTranslation(found, ZERO);

function settle(
  workspace: Workspace,
  pairs: readonly ViewPair[],
  candidate: Candidate,
  guess: Pose | undefined,
): Settled {
  const found = refinePose(workspace, pairs, candidate.T_target_source, [FINE]);
  const observability = analyseObservability(findContacts(workspace, pairs, found, [MEDIUM, FINE], true));
  if (observability.freedoms.length === 0) return { ...candidate, T_target_source: found, observability };
  const T_target_source = returnToGuess(found, observability.freedoms, restingPose(found, guess));
  return { T_target_source, observability, ...weighPose(workspace, pairs, T_target_source, 'thorough') };
}

/** Clouds that overlap in a sliver slide into each other unless what the sliver leaves free is held from the start. */
function settleGently(workspace: Workspace, pairs: readonly ViewPair[], guess: Pose): Settled {
  const observe = (T: Pose): Observability =>
    analyseObservability(findContacts(workspace, pairs, T, [MEDIUM, FINE], true));
  const near = refinePose(workspace, pairs, guess, [MEDIUM], observe(guess).freedoms);
  const observability = observe(near);
  const found = refinePose(workspace, pairs, near, [MEDIUM, FINE], observability.freedoms);
  const T_target_source = returnToGuess(found, observability.freedoms, guess);
  return { T_target_source, observability, ...weighPose(workspace, pairs, T_target_source, 'thorough') };
}

/** Those that score about as well as the best. */
function leaders<Item extends Candidate>(candidates: readonly Item[]): Item[] {
  const ranked = distinct(candidates, 0.15, 2, MAX_ALIKE);
  return ranked.filter(({ score }) => score > ranked[0].score - ALIKE);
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
  // A motion may look free only because the surface across it is too far off to match, and then that surface conflicts.
  const isClean = ({ conflict, landmarkConflict, observability }: Settled): boolean =>
    conflict < CLEAN_CONFLICT && (observability.freedoms.length === 0 || landmarkConflict < CLEAN_LANDMARK_CONFLICT);
  const holds = (candidate: Settled): boolean =>
    confirms(candidate) && candidate.agreeing >= LEAST_AGREEING && isClean(candidate);
  const local = [settle(workspace, pairs, polish(workspace, pairs, start), guess)];
  const slidAway = !isClean(local[0]) || !within(local[0].T_target_source, start, 0.5, 10);
  if (guess && slidAway && atGuess && atGuess.conflict < CLEAN_CONFLICT)
    local.push(settleGently(workspace, pairs, guess));
  // Poses that share more may exist, but they are no reason to leave a guess that fits.
  const fitting = local.find(holds);
  if (fitting && settings.search !== 'always') return { best: fitting, rivals: [], confirmsGuess: true, atGuess };

  const found =
    settings.search === 'never'
      ? [polish(workspace, pairs, pullIn(workspace, pairs, start))]
      : searchEverywhere(workspace, pairs, start, settings.maxBaselineM);
  const alike = leaders([...local, ...leaders(found).map((candidate) => settle(workspace, pairs, candidate, guess))]);
  // Among equals: the one nearest the guess or, with no guess, the one that puts the lidars closest together.
  const remoteness = ({ T_target_source: T }: Candidate): number =>
    guess ? poseError(T, guess).distanceM + poseError(T, guess).angleRad : norm(translationOf(T));
  const best =
    bestBy(alike, (candidate) => (confirms(candidate) ? Infinity : candidate.score - 0.6 * remoteness(candidate))) ??
    local[0];
  return { best, rivals: alike.filter((candidate) => candidate !== best), confirmsGuess: confirms(best), atGuess };
}
