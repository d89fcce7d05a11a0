// Places any number of lidars through whichever pairs overlap.
import { compose, IDENTITY, invert, poseError, rotate, translationOf, type Pose } from '../../../shared/pose';
import type { AlignSettings } from '../../../shared/settings/align';
import { add, cross, subtract } from '../../../shared/vector';
import { bestBy } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import { CONTACT, findContacts } from './contacts';
import { weighPose } from './evidence';
import { analyseObservability, type Freedom } from './observability';
import { pairCovariance } from './pair-covariance';
import { alignPair, refinePose, restingPose, type PairAlignment } from './pair';
import type { Link } from './priors';
import { doubtsAbout, type Doubt } from './doubts';
import { FINE, MEDIUM, type View, type ViewPair } from './view';

/** A lidar aligned with one that was placed before it. Poses and freedoms are in the first lidar's frame. */
export interface Placement {
  lidar: number;
  via: number;
  pose: Pose;
  rivalPoses: Pose[];
  alignment: PairAlignment;
  freedoms: Freedom[];
  /** The pose that the freedoms are kept at. */
  heldAt: Pose;
  /** Freedoms of the lidars that it hangs on, as they move this one. */
  inherited: Freedom[];
  link: Link;
  doubts: Doubt[];
}

/** A second way round the rig, and how far it ends from the first. */
export interface Loop {
  link: Link;
  distanceM: number;
  angleRad: number;
}

export interface RigProblem {
  workspace: Workspace;
  /** By station, then by lidar. */
  views: readonly (readonly View[])[];
  guesses: readonly (Pose | undefined)[];
  settings: AlignSettings;
}

/** Fewer flat contacts than this make no loop worth closing. */
const LOOP_CONTACTS = 200;

const pairsOf = ({ views }: RigProblem, target: number, source: number): ViewPair[] =>
  views.map((station) => ({ target: station[target], source: station[source] }));

function linkOf(problem: RigProblem, target: number, source: number, T_target_source: Pose): Link {
  const contacts = findContacts(problem.workspace, pairsOf(problem, target, source), T_target_source, [FINE], false);
  return { target, source, T_target_source, covariance: pairCovariance(contacts) };
}

function place(
  problem: RigProblem,
  lidar: number,
  parent: Pick<Placement, 'lidar' | 'pose' | 'freedoms' | 'inherited'>,
): Placement {
  const { workspace, guesses, settings } = problem;
  const pairs = pairsOf(problem, parent.lidar, lidar);
  const given = guesses[lidar];
  const guess = given && compose(invert(parent.pose), given);
  const alignment = alignPair(workspace, pairs, guess, settings);
  const { T_target_source: T_parent_lidar, observability } = alignment.best;
  const pose = compose(parent.pose, T_parent_lidar);
  const lever = subtract(translationOf(pose), translationOf(parent.pose));
  return {
    lidar,
    via: parent.lidar,
    pose,
    rivalPoses: alignment.rivals.map(({ T_target_source }) => compose(parent.pose, T_target_source)),
    alignment,
    freedoms: observability.freedoms.map((free) => ({
      translation: rotate(parent.pose, free.translation),
      rotation: rotate(parent.pose, free.rotation),
    })),
    heldAt: compose(parent.pose, restingPose(T_parent_lidar, guess)),
    inherited: [...parent.freedoms, ...parent.inherited].map(({ translation, rotation }) => ({
      translation: add(translation, cross(rotation, lever)),
      rotation,
    })),
    link: linkOf(problem, parent.lidar, lidar, T_parent_lidar),
    doubts: doubtsAbout(alignment, guess),
  };
}

function qualityOf({ doubts, alignment }: Placement): number {
  const errors = doubts.filter(({ severity }) => severity === 'error').length;
  return alignment.best.score - 1000 * errors - 100 * doubts.filter(({ severity }) => severity === 'warning').length;
}

const isSound = ({ doubts }: Placement): boolean => doubts.every(({ severity }) => severity === 'note');

/** One placement for each lidar but the first, in their order. A lidar that fits nowhere has an error among its doubts. */
export function placeLidars(problem: RigProblem, progress: (fraction: number) => void): Placement[] {
  const waiting = new Map(problem.guesses.slice(1).map((_, index): [number, Placement[]] => [index + 1, []]));
  const placed: Placement[] = [];
  const root = { lidar: 0, pose: IDENTITY, freedoms: [], inherited: [] };
  while (waiting.size > 0) {
    // The search is the costly part, so a lidar tries one more parent only while none has given a sound answer.
    const parents = [root, ...placed.filter(({ doubts }) => doubts.every(({ severity }) => severity !== 'error'))];
    for (const [lidar, attempts] of waiting) {
      while (attempts.length < parents.length && !attempts.some(isSound))
        attempts.push(place(problem, lidar, parents[attempts.length]));
      if (attempts.some(isSound)) break;
    }
    const best = bestBy([...waiting.values()].flat(), qualityOf);
    if (!best) break;
    waiting.delete(best.lidar);
    progress(placed.push(best) / (problem.guesses.length - 1));
  }
  return placed.sort((a, b) => a.lidar - b.lidar);
}

/** Measures every other pair that overlaps well enough to have an opinion of its own. */
export function closeLoops(problem: RigProblem, placements: readonly Placement[]): Loop[] {
  const { workspace } = problem;
  const poses = [IDENTITY, ...placements.map(({ pose }) => pose)];
  const close = (target: number, source: number): Loop[] => {
    if (
      placements.some(({ lidar, via }) => (lidar === source && via === target) || (lidar === target && via === source))
    )
      return [];
    const pairs = pairsOf(problem, target, source);
    const chained = compose(invert(poses[target]), poses[source]);
    const direct = refinePose(workspace, pairs, chained, [MEDIUM, FINE]);
    const contacts = findContacts(workspace, pairs, direct, [MEDIUM, FINE], true);
    if (contacts.length < LOOP_CONTACTS * CONTACT.length || analyseObservability(contacts).freedoms.length > 0)
      return [];
    if (weighPose(workspace, pairs, direct, 'thorough').conflict > 0.1) return [];
    return [{ link: linkOf(problem, target, source, direct), ...poseError(chained, direct) }];
  };
  return poses.flatMap((_, source) => poses.slice(0, source).flatMap((_, target) => close(target, source)));
}
