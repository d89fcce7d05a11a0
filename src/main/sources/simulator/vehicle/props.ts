import { compose, fromAxes, fromTranslation, fromXyzRpy } from '../../../../shared/pose';
import { box, cylinder, placeSolids, type Solid } from '../../../../shared/solid';
import { ZERO, type Vec3 } from '../../../../shared/vector';

const EDGE_M = 0.14;
const SHEET_M = 0.002;

/** Takes a cube's corner, whose diagonal is (1, 1, 1), to one that opens along x. */
const T_REFLECTOR_CUBE = fromAxes(
  [1 / Math.sqrt(3), 1 / Math.SQRT2, -1 / Math.sqrt(6)],
  [1 / Math.sqrt(3), 0, 2 / Math.sqrt(6)],
  [1 / Math.sqrt(3), -1 / Math.SQRT2, -1 / Math.sqrt(6)],
  ZERO,
);

const FACES = [0, 1, 2].map((axis) => {
  const along = (thin: number, wide: number): Vec3 => [
    axis === 0 ? thin : wide,
    axis === 1 ? thin : wide,
    axis === 2 ? thin : wide,
  ];
  return box(along(SHEET_M, EDGE_M), along(0, EDGE_M / 2));
});

/** A trihedral on a stand with three legs. `corner` is its inner corner, and it opens towards `facingRad`. */
export function reflectorOnTripod(corner: Vec3, facingRad: number): Solid[] {
  const legs = [0, 1, 2].map((leg) => ({
    shape: { kind: 'cylinder', radius: 0.01, length: 0.45 } as const,
    pose: compose(fromXyzRpy([-0.03, 0, -0.35], [0, -0.7, (2 * Math.PI * leg) / 3]), fromTranslation([0, 0, -0.225])),
  }));
  const stand = [cylinder(0.012, 0.35, [-0.03, 0, -0.175]), ...legs];
  return placeSolids(fromXyzRpy(corner, [0, 0, facingRad]), [...placeSolids(T_REFLECTOR_CUBE, FACES), ...stand]);
}

/** Crouching, a person is lower than the tallest reflector allowed. */
export function person([x, y]: Vec3, crouching: boolean): Solid[] {
  const [radiusM, shouldersM] = crouching ? [0.27, 0.85] : [0.21, 1.52];
  return [
    cylinder(radiusM, shouldersM, [x, y, shouldersM / 2]),
    { shape: { kind: 'sphere', radius: 0.11 }, pose: fromTranslation([x, y, shouldersM + 0.11]) },
  ];
}
