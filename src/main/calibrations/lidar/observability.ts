import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { applyStep, stepBetween, type Pose, type PoseStep } from '../../../shared/pose';
import { add, cross, dot, norm, scale, subtract, vectorAt, ZERO, type Vec3 } from '../../../shared/vector';
import { CONTACT, sensitivityAt, type Contacts } from './contacts';

/**
 * A motion of a lidar that changes no gap. A slide has a unit translation and no rotation. A turn has a unit rotation,
 * and the translation that turning about its line gives the lidar's origin.
 */
export type Freedom = PoseStep;

export const isTurn = ({ rotation }: Freedom): boolean => norm(rotation) > 0;
export const directionOf = (freedom: Freedom): Vec3 => (isTurn(freedom) ? freedom.rotation : freedom.translation);
/** The part of a step, as translation then rotation, that must be zero for a freedom to stay where it is. */
export const constraintOf = (freedom: Freedom): number[] =>
  isTurn(freedom) ? [...ZERO, ...freedom.rotation] : [...freedom.translation, ...ZERO];
/** From the lidar to the nearest point of a turn's line. */
export const leverOf = ({ rotation, translation }: Freedom): Vec3 => cross(rotation, translation);

export interface Observability {
  contacts: number;
  freedoms: Freedom[];
  /** The fewest contacts that resist any of the measured motions. */
  leastSupport: number;
}

/** A surface resists a motion that meets it at more than about 15 degrees. Noisy normals stay below that. */
const RESISTING = 0.25;
const LEAST_SUPPORT = 8;

/** Each lidar's normal supplies one factor, so that their independent noise cancels instead of posing as information. */
function informationOf(contacts: Contacts): Matrix {
  const sums = new Float64Array(36);
  const [a, b] = [new Float64Array(6), new Float64Array(6)];
  for (let at = 0; at < contacts.length; at += CONTACT.length) {
    sensitivityAt(contacts, at, CONTACT.targetNormal, a);
    sensitivityAt(contacts, at, CONTACT.sourceNormal, b);
    for (let i = 0; i < 36; i++) sums[i] += a[(i / 6) | 0] * b[i % 6];
  }
  const product = Matrix.from1DArray(6, 6, sums);
  return product.add(product.transpose()).div(2);
}

function supportOf(contacts: Contacts, { translation: [tx, ty, tz], rotation: [wx, wy, wz] }: PoseStep): number {
  let support = 0;
  for (let at = 0; at < contacts.length; at += CONTACT.length) {
    const x = tx + wy * contacts[at + 2] - wz * contacts[at + 1];
    const y = ty + wz * contacts[at] - wx * contacts[at + 2];
    const z = tz + wx * contacts[at + 1] - wy * contacts[at];
    const along = (normalAt: number): number =>
      x * contacts[at + normalAt] + y * contacts[at + normalAt + 1] + z * contacts[at + normalAt + 2];
    if (along(CONTACT.targetNormal) * along(CONTACT.sourceNormal) > RESISTING ** 2 * (x * x + y * y + z * z)) support++;
  }
  return support;
}

function principalAxes(symmetric: Matrix): { axis: Vec3; strength: number }[] {
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  return realEigenvalues.map((strength, index) => ({
    axis: vectorAt(eigenvectorMatrix.getColumn(index), 0),
    strength,
  }));
}

/** Tries the three principal slides, then the three principal turns with whatever slide best hides each. */
export function analyseObservability(contacts: Contacts): Observability {
  const information = informationOf(contacts);
  const coupling = information.subMatrix(0, 2, 3, 5);
  const needed = Math.max(LEAST_SUPPORT, (0.001 * contacts.length) / CONTACT.length);
  const tested = (motion: PoseStep): { motion: PoseStep; support: number } => ({
    motion,
    support: supportOf(contacts, motion),
  });

  const compliance = Matrix.zeros(3, 3);
  const slides = principalAxes(information.subMatrix(0, 2, 0, 2)).map(({ axis, strength }) => {
    const slide = tested({ translation: axis, rotation: ZERO });
    if (slide.support >= needed) compliance.add(Matrix.columnVector(axis).mmul(Matrix.rowVector(axis)).div(strength));
    return slide;
  });
  const hiding = compliance.mmul(coupling).neg();
  const turns = principalAxes(information.subMatrix(3, 5, 3, 5).add(coupling.transpose().mmul(hiding))).map(
    ({ axis }) =>
      tested({ translation: vectorAt(hiding.mmul(Matrix.columnVector(axis)).to1DArray(), 0), rotation: axis }),
  );
  const all = [...slides, ...turns];
  return {
    contacts: contacts.length / CONTACT.length,
    freedoms: all.filter(({ support }) => support < needed).map(({ motion }) => motion),
    leastSupport: Math.min(...all.map(({ support }) => (support < needed ? Infinity : support))),
  };
}

/** How far a pose has moved from the guess along a freedom. */
export function departure(freedom: Freedom, guess: Pose, T: Pose): number {
  const step = stepBetween(guess, T);
  return dot(directionOf(freedom), isTurn(freedom) ? step.rotation : step.translation);
}

/** Moves a pose along its freedoms, which changes no gap, until it agrees with the guess on them. */
export function returnToGuess(start: Pose, freedoms: readonly Freedom[], guess: Pose): Pose {
  let T = start;
  // Turns come first, because they shift the origin; finite turns about different lines need a few rounds.
  const ordered = [...freedoms.filter(isTurn), ...freedoms.filter((freedom) => !isTurn(freedom))];
  for (let round = 0; round < 4; round++) {
    for (const freedom of ordered) {
      const amount = -departure(freedom, guess, T);
      const lever = subtract(add(leverOf(freedom), [start[3], start[7], start[11]]), [T[3], T[7], T[11]]);
      const across = subtract(lever, scale(freedom.rotation, dot(lever, freedom.rotation)));
      const translation = isTurn(freedom)
        ? subtract(scale(across, 1 - Math.cos(amount)), scale(cross(freedom.rotation, across), Math.sin(amount)))
        : scale(freedom.translation, amount);
      T = applyStep(T, { translation, rotation: scale(freedom.rotation, amount) });
    }
  }
  return T;
}
