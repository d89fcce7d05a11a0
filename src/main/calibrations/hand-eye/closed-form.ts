// A start for A·X = Z·B. It works on rotation matrices, so no turn is special and no quaternion's sign matters.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { compose, fromAxes, poseError, rotate, translationOf, withTranslation, type Pose } from '../../../shared/pose';
import { cross, dot, subtract, vectorAt, ZERO, type Vec3 } from '../../../shared/vector';
import { bestBy, median, spreadOut } from '../../numerics/statistics';

export interface Pair {
  A: Pose;
  B: Pose;
}

export interface Mounts {
  X: Pose;
  Z: Pose;
}

const MOST_PAIRS = 80;
/** For ranking starts, a radian counts as this many metres. */
const LEVER_M = 0.3;
const LEAST_SWING_RAD = 0.005;
const KEPT_SHARE = 0.75;

export const rotationMatrix = (T: Pose): Matrix => new Matrix([0, 4, 8].map((row) => T.slice(row, row + 3)));

/** `cells` are row by row. */
function nearestRotation(cells: Matrix): Pose {
  const svd = new SingularValueDecomposition(Matrix.from1DArray(3, 3, cells.to1DArray()));
  const [U, V] = [svd.leftSingularVectors, svd.rightSingularVectors].map((vectors) => {
    const [x, y] = [0, 1].map((column) => vectorAt(vectors.getColumn(column), 0));
    return new Matrix([[...x], [...y], [...cross(x, y)]]);
  });
  const R = U.transpose().mmul(V);
  return fromAxes(vectorAt(R.getColumn(0), 0), vectorAt(R.getColumn(1), 0), vectorAt(R.getColumn(2), 0), ZERO);
}

const cellsOf = (T: Pose): Matrix => Matrix.columnVector(rotationMatrix(T).to1DArray());

const UNIT_AXES = [0, 1, 2].flatMap((axis) =>
  [1, -1].map((sign) =>
    vectorAt(
      [0, 1, 2].map((k) => (k === axis ? sign : 0)),
      0,
    ),
  ),
);
const CUBE_TURNS = UNIT_AXES.flatMap((x) =>
  UNIT_AXES.filter((y) => dot(x, y) === 0).map((y) => fromAxes(x, y, cross(x, y), ZERO)),
);

/**
 * The leading singular vector of the summed Kronecker products is X's rotation. Where the turns leave a choice (one
 * axis, or half turns only) it is arbitrary, so the 24 turns of a cube are each drawn to the nearest solution too.
 */
function rotationCandidates(pairs: readonly Pair[]): Mounts[] {
  const K = pairs.reduce(
    (total, { A, B }) => total.add(rotationMatrix(A).kroneckerProduct(rotationMatrix(B))),
    Matrix.zeros(9, 9),
  );
  const leading = new SingularValueDecomposition(K).rightSingularVectors.getColumnVector(0);
  const back = K.transpose();
  return [nearestRotation(leading), nearestRotation(Matrix.mul(leading, -1)), ...CUBE_TURNS].map((start) => {
    let [X, Z] = [start, start];
    for (let round = 0; round < 3; round++) {
      Z = nearestRotation(K.mmul(cellsOf(X)));
      X = nearestRotation(back.mmul(cellsOf(Z)));
    }
    return { X, Z };
  });
}

/** Solves `R_A·x − z = rightSide` over the poses for x and z. What the poses leave open stays short. */
export function leverSolver(poses: readonly Pose[]): (rightSides: readonly Vec3[]) => [Vec3, Vec3] {
  const rows = poses.flatMap((A) =>
    [0, 1, 2].map((row) => [...A.slice(4 * row, 4 * row + 3), ...[0, 1, 2].map((k) => (k === row ? -1 : 0))]),
  );
  const svd = new SingularValueDecomposition(new Matrix(rows), { autoTranspose: true });
  const gains = svd.diagonal.map((value) => (value > LEAST_SWING_RAD * Math.sqrt(poses.length) ? 1 / value : 0));
  const inverse = svd.rightSingularVectors.mmul(Matrix.diag(gains)).mmul(svd.leftSingularVectors.transpose());
  return (rightSides) => {
    const solution = inverse.mmul(Matrix.columnVector(rightSides.flat())).to1DArray();
    return [vectorAt(solution, 0), vectorAt(solution, 3)];
  };
}

export function misfitOf({ X, Z }: Mounts, { A, B }: Pair): number {
  const { distanceM, angleRad } = poseError(compose(A, X), compose(Z, B));
  return Math.hypot(distanceM, LEVER_M * angleRad);
}

export const typicalMisfit = (mounts: Mounts, pairs: readonly Pair[]): number =>
  median(pairs.map((pair) => misfitOf(mounts, pair)));

function fitAll(pairs: readonly Pair[]): Mounts {
  const solve = leverSolver(pairs.map(({ A }) => A));
  const candidates = rotationCandidates(pairs).map(({ X, Z }) => {
    const [x, z] = solve(pairs.map(({ A, B }) => subtract(rotate(Z, translationOf(B)), translationOf(A))));
    const mounts = { X: withTranslation(X, x), Z: withTranslation(Z, z) };
    return { mounts, misfit: typicalMisfit(mounts, pairs) };
  });
  return (bestBy(candidates, ({ misfit }) => -misfit) ?? candidates[0]).mounts;
}

/** Fits again without the worst quarter of the pairs, so that wild ones do not spoil the start. */
export function closedForm(all: readonly Pair[]): Mounts {
  const pairs = spreadOut(all, MOST_PAIRS);
  let mounts = fitAll(pairs);
  for (let round = 0; round < 2 && pairs.length >= 8; round++) {
    const from = mounts;
    const ranked = pairs.map((pair) => ({ pair, misfit: misfitOf(from, pair) })).sort((a, b) => a.misfit - b.misfit);
    const trimmed = fitAll(ranked.slice(0, Math.ceil(KEPT_SHARE * pairs.length)).map(({ pair }) => pair));
    if (typicalMisfit(trimmed, pairs) < typicalMisfit(mounts, pairs)) mounts = trimmed;
  }
  return mounts;
}
