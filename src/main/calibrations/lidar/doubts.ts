// The reasons not to trust one lidar's placement.
import { poseError, type Pose } from '../../../shared/pose';
import type { Finding } from '../../../shared/result';
import { DEGREE } from '../../../shared/vector';
import { degrees, millimetres, percent } from '../wording';
import type { PairAlignment } from './pair';

/** A finding whose message lacks its subject, the lidar. */
export type Doubt = Finding;

const LEAST_CONTACTS = 40;
const THIN_SUPPORT = 25;
/** A pose that no guess vouches for needs this many agreeing voxels besides the room's shell. */
const LEAST_LANDMARKS = 60;
const MORE_STRUCTURE = 'Put the robot where both lidars see the same corner, doorway or furniture, 1 to 5 m away.';

const doubtOf =
  (severity: Doubt['severity']) =>
  (code: string, message: string, advice = MORE_STRUCTURE): Doubt => ({ code, severity, message, advice });
const [error, warning, note] = [doubtOf('error'), doubtOf('warning'), doubtOf('note')];

function fatalDoubt({ best, atGuess, confirmsGuess, rivals }: PairAlignment): Doubt | undefined {
  const { contacts, freedoms } = best.observability;
  const unproven = !confirmsGuess && best.landmarks < LEAST_LANDMARKS;
  const overwhelming = best.landmarks > 5 * LEAST_LANDMARKS && best.landmarkConflict < 0.1 && rivals.length === 0;
  // A guess that nothing contradicts and nothing confirms may be right, with the lidars looking apart.
  const apart = atGuess && atGuess.overlap < 0.05 && atGuess.conflicting < 5 && !confirmsGuess && !overwhelming;
  if (contacts < LEAST_CONTACTS || freedoms.length > 3 || apart) {
    return error('no-overlap', 'sees no surface that the other lidar is known to see too.');
  }
  const contradicted = confirmsGuess
    ? best.landmarkConflict > 0.4 && best.conflict > 0.02
    : best.landmarkConflict > (rivals.length > 0 && best.conflict > 0.02 ? 0.15 : 0.35);
  if (best.conflict > 0.2 || contradicted) {
    const message = 'fits nowhere: even at the best pose found, things stand where the other lidar sees through.';
    return error(
      'scenes-differ',
      message,
      "Check that the clouds are of one place and time, and each in its own lidar's frame. If so, give a rough guess.",
    );
  }
  if (!confirmsGuess && (best.overlap < 0.05 || (best.overlap < 0.25 && (unproven || rivals.length > 0)))) {
    return error(
      'little-overlap',
      'shares too little with the other lidar for its pose to be found without a close guess.',
      `Give a guess within 10 cm and 5°. Or: ${MORE_STRUCTURE}`,
    );
  }
  if (!atGuess && freedoms.length === 3) {
    return error(
      'one-surface',
      'shares only one flat surface with the other lidar, and there is no guess to fill in the rest.',
    );
  }
  return undefined;
}

function identityDoubt({ best, rivals, confirmsGuess }: PairAlignment): Doubt | undefined {
  if (confirmsGuess) {
    const message = 'would fit another pose about as well; the guess, which is close to this one, decided.';
    return rivals.length > 0 ? note('guess-decided', message, 'Nothing to do if the guess is trustworthy.') : undefined;
  }
  const advice = 'give a close guess, or put something large to one side and capture again.';
  if (rivals.length > 0) {
    return warning(
      'ambiguous',
      `fits ${rivals.length + 1} different poses about equally well, as happens in a symmetric room.`,
      `Pick the pose that matches the robot, ${advice}`,
    );
  }
  if (best.landmarks >= LEAST_LANDMARKS) return undefined;
  return warning(
    'few-landmarks',
    'was placed by bare walls and floor alone, which can fit in more than one way.',
    `Check that the pose matches the robot, ${advice}`,
  );
}

function conflictDoubt({ best: { conflict, landmarkConflict }, confirmsGuess }: PairAlignment): Doubt | undefined {
  if (conflict < 0.05 && (confirmsGuess || landmarkConflict < 0.1)) return undefined;
  return warning(
    'free-space-conflict',
    `has ${percent(conflict)} of the points that can be compared lying where the other lidar sees through.`,
    'Glass, mirrors and moving things do this, and so does a wrong pose. Look at the merged cloud before you accept.',
  );
}

function distanceDoubt({ best }: PairAlignment, guess: Pose): Doubt | undefined {
  const { distanceM, angleRad } = poseError(guess, best.T_target_source);
  if (distanceM < 0.03 && angleRad < 2 * DEGREE) return undefined;
  return note(
    'far-from-guess',
    `is ${millimetres(distanceM)} and ${degrees(angleRad)} from the guess.`,
    "If the guess came from the robot's description, check that the lidar is seated and that the topics are not swapped.",
  );
}

export function doubtsAbout(alignment: PairAlignment, guess: Pose | undefined): Doubt[] {
  const fatal = fatalDoubt(alignment);
  if (fatal) return [fatal];
  const { freedoms, leastSupport } = alignment.best.observability;
  return [
    freedoms.length > 0
      ? warning('unobservable-axis', 'is free to move in a way that this scene cannot measure.')
      : undefined,
    identityDoubt(alignment),
    conflictDoubt(alignment),
    leastSupport < THIN_SUPPORT
      ? warning('thin-support', 'is held in one direction by very little surface.')
      : undefined,
    guess && distanceDoubt(alignment, guess),
  ].filter((doubt) => doubt !== undefined);
}
