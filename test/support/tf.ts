import { strict as assert } from 'node:assert';
import { fromRows, quaternionOf, translationOf } from '../../src/shared/pose';

/** A geometry_msgs Transform against a 4 x 4 matrix, within metres and radians. */
export function expectTransform({ translation, rotation }, matrix: number[][], within: number) {
  const pose = fromRows(matrix);
  const offsetM = Math.hypot(...translationOf(pose).map((value, axis) => value - translation['xyz'[axis]]));
  const cosine = quaternionOf(pose).reduce((sum, value, axis) => sum + value * rotation['xyzw'[axis]], 0);
  const angleRad = 2 * Math.acos(Math.min(1, Math.abs(cosine)));
  assert(offsetM < within && angleRad < within, `The transform is off by ${offsetM} m and ${angleRad} rad.`);
}
