// The reasons not to trust one lidar's placement.
import { poseError, type Pose } from '../../../shared/pose';
import type { Finding } from '../../../shared/result';
import { degrees, millimetres, percent } from '../wording';
import type { Observability } from './observability';
import type { PairAlignment } from './pair';
import { DEGREE } from '../../../shared/vector';

/** A finding whose message lacks its subject, the lidar. */
export type Doubt = Finding;

interface Facts {
  alignment: PairAlignment;
  observability: Observability;
  contacts: number;
  guess?: Pose;
  T_target_source: Pose;
}

const LEAST_CONTACTS = 60;
const CONFLICT = { weak: 0.05, failed: 0.15 };
const THIN_SUPPORT = 25;
const MORE_STRUCTURE = 'Put the robot where both lidars see the same corner, doorway or furniture, 1 to 5 m away.';

function fatalDoubt({
  alignment: { best, atGuess, confirmsGuess, rivals },
  observability,
  contacts,
  guess,
}: Facts): Doubt | undefined {
  const error = (code: string, message: string, advice: string): Doubt => ({
    code,
    severity: 'error',
    message,
    advice,
  });
  const nothingToKeep = !guess && observability.freedoms.length >= 3;
  // A guess that nothing contradicts and nothing confirms may be right, with the lidars looking apart.
  const apart = atGuess && !confirmsGuess && atGuess.overlap < 0.05 && atGuess.conflicting < 5 && rivals.length > 0;
  if (contacts < LEAST_CONTACTS || observability.freedoms.length > 3 || apart) {
    return error('no-overlap', 'sees no surface that the other lidar is known to see too.', MORE_STRUCTURE);
  }
  if (best.conflict > CONFLICT.failed) {
    return error(
      'scenes-differ',
      `fits nowhere: at the best pose found, ${percent(best.conflict)} of the points that can be compared lie where the other lidar sees through.`,
      "Check that the clouds are of one place and time, and each in its own lidar's frame. If so, give a rough guess.",
    );
  }
  if (nothingToKeep)
    return error(
      'one-surface',
      'shares only one flat surface with the other lidar, and there is no guess to fill in the rest.',
      MORE_STRUCTURE,
    );
  return undefined;
}

export function doubtsAbout(facts: Facts): Doubt[] {
  const fatal = fatalDoubt(facts);
  if (fatal) return [fatal];
  const {
    alignment: { best, rivals, confirmsGuess, atGuess },
    observability,
    guess,
  } = facts;
  const doubts: Doubt[] = [];
  const doubt = (severity: Doubt['severity'], code: string, message: string, advice: string): number =>
    doubts.push({ code, severity, message, advice });
  if (observability.freedoms.length > 0) {
    doubt('warning', 'unobservable-axis', 'is free to move in a way that this scene cannot measure.', MORE_STRUCTURE);
  }
  if (rivals.length > 0 && confirmsGuess) {
    doubt(
      'note',
      'guess-decided',
      'would fit another pose about as well; the guess, which is close to this one, decided.',
      'Nothing to do if the guess is trustworthy.',
    );
  } else if (rivals.length > 0) {
    doubt(
      'warning',
      'ambiguous',
      `fits ${rivals.length + 1} different poses about equally well, as happens in a symmetric room.`,
      'Pick the pose that matches the robot, give a rough guess, or put something large to one side and capture again.',
    );
  }
  if (best.conflict > CONFLICT.weak) {
    doubt(
      'warning',
      'free-space-conflict',
      `has ${percent(best.conflict)} of the points that can be compared lying where the other lidar sees through.`,
      'Glass, mirrors and moving things do this, and so does a wrong pose. Look at the merged cloud before you accept.',
    );
  }
  if (observability.leastSupport < THIN_SUPPORT) {
    doubt('warning', 'thin-support', 'is held in one direction by very little surface.', MORE_STRUCTURE);
  }
  if (guess && atGuess) {
    const { distanceM, angleRad } = poseError(guess, facts.T_target_source);
    if (distanceM > 0.03 || angleRad > 2 * DEGREE) {
      doubt(
        'note',
        'far-from-guess',
        `is ${millimetres(distanceM)} and ${degrees(angleRad)} from the guess.`,
        "If the guess came from the robot's description, check that the lidar is seated and that the topics are not swapped.",
      );
    }
  }
  return doubts;
}
