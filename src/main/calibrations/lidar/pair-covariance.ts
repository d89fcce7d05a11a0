import { inverse, Matrix } from 'ml-matrix';
import { CONTACT, SECTORS, sectorOf, sensitivityAt, type Contacts } from './contacts';

/** Voxel means and their matching are biased by about this much, which no scatter reveals. */
const LEAST_SIGMA = [0.002, 0.002, 0.002, 0.0005, 0.0005, 0.0005];
/** The sandwich misses errors that the fit has absorbed. */
const INFLATION = 2 ** 2;

/**
 * The covariance of a pose found by GICP, along and about the target's axes. The inverse Hessian would treat every
 * point as an independent witness; this sandwich estimate treats each sector of the view as one.
 */
export function pairCovariance(contacts: Contacts): Matrix {
  const hessian = new Float64Array(36);
  const pulls = new Float64Array(6 * SECTORS);
  const row = new Float64Array(6);
  let squares = 0;
  for (let at = 0; at < contacts.length; at += CONTACT.length) {
    sensitivityAt(contacts, at, CONTACT.targetNormal, row);
    const sector = sectorOf(contacts[at], contacts[at + 1], contacts[at + 2]);
    const gapM = contacts[at + CONTACT.gap];
    squares += gapM ** 2;
    for (let i = 0; i < 6; i++) {
      pulls[6 * sector + i] += row[i] * gapM;
      for (let j = 0; j < 6; j++) hessian[6 * i + j] += row[i] * row[j];
    }
  }
  const bread = inverse(Matrix.from1DArray(6, 6, hessian).add(Matrix.eye(6).mul(1e-4)));
  const influences = Matrix.from1DArray(SECTORS, 6, pulls).mmul(bread);
  const independent = Matrix.mul(bread, (squares + 1e-4) / (contacts.length / CONTACT.length + 1));
  return influences
    .transpose()
    .mmul(influences)
    .add(independent)
    .mul(INFLATION)
    .add(Matrix.diag(LEAST_SIGMA.map((sigma) => sigma ** 2)));
}
