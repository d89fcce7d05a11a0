// What the hand's motion can determine, judged before any fit: noise would make a lost direction look measured.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { rotate, translationOf, type Pose } from '../../../shared/pose';
import { add, dot, norm, scale, subtract, vectorAt, ZERO, type Vec3 } from '../../../shared/vector';
import { rootMeanSquare, spreadOut } from '../../numerics/statistics';
import { leverSolver, rotationMatrix } from './closed-form';

export interface Motion {
  /** The hand's direction that swings least, in its own frame and in the base's. */
  axis: { hand: Vec3; base: Vec3 };
  /** RMS, of that direction and of the one that swings most. */
  leastSwingRad: number;
  mostSwingRad: number;
  /** RMS travel across that axis that no turning about a fixed point explains. */
  freeTravelM: number;
  /** RMS, from the mean place. */
  travelM: number;
}

export function motionOf(all: readonly Pose[]): Motion {
  const poses = spreadOut(all, 400);
  const mean = poses.reduce((total, A) => total.add(rotationMatrix(A)), Matrix.zeros(3, 3)).div(poses.length);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(mean.transpose().mmul(mean), {
    assumeSymmetric: true,
  });
  const [mostSwingRad, , leastSwingRad] = realEigenvalues.map((steadiness) => Math.sqrt(Math.max(0, 1 - steadiness)));
  const stillest = vectorAt(eigenvectorMatrix.getColumn(2), 0);
  const hand = scale(stillest, Math.sign(stillest.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))));
  const base = rotate(poses[0], hand);

  const places = poses.map(translationOf);
  const centre = scale(places.reduce(add, ZERO), 1 / places.length);
  const [lever, pivot] = leverSolver(poses)(places.map((place) => scale(place, -1)));
  const strays = poses.map((A, k) => subtract(add(places[k], rotate(A, lever)), pivot));
  return {
    axis: { hand, base },
    leastSwingRad,
    mostSwingRad,
    freeTravelM: rootMeanSquare(strays.map((stray) => norm(subtract(stray, scale(base, dot(stray, base)))))),
    travelM: rootMeanSquare(places.map((place) => norm(subtract(place, centre)))),
  };
}
