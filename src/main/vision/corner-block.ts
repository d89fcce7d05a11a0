import type { Camera } from '../../shared/camera';
import { rotationVectorOf, transformPoint, translationOf, type Pose } from '../../shared/pose';
import type { Pixel } from '../../shared/target';
import type { Vec3 } from '../../shared/vector';
import { parametersOf, trace, type Motion, type Twist } from '../numerics/bundle/path';
import type { Block } from '../numerics/bundle/problem';
import { projectWith, slopesFor } from './lens';

/** A target's points, and where one image shows them. */
export interface Sighting {
  points: readonly Vec3[];
  pixels: readonly Pixel[];
}

/** The six values of a `transform` motion. */
export const poseValues = (T: Pose): number[] => [...translationOf(T), ...rotationVectorOf(T)];

/** Projected minus seen, in pixels. `path` gives `T_camera_target`, and the lens values start at `lensAt`. */
export function cornerBlock(
  camera: Camera,
  lensAt: number,
  path: readonly Motion[],
  { points, pixels }: Sighting,
): Block {
  const slopes = slopesFor(camera);
  const lensCount = slopes.length / 2 - 3;
  return {
    rows: 2 * points.length,
    parameters: [...Array.from({ length: lensCount }, (_, k) => lensAt + k), ...parametersOf(path)],
    evaluate(values, residuals, jacobian) {
      const twists: Twist[] = [];
      const T_camera_target = trace(path, values, jacobian && twists);
      for (let n = 0; n < points.length; n++) {
        const p = transformPoint(T_camera_target, points[n]);
        const pixel = projectWith(camera.model, values, lensAt, p, jacobian && slopes);
        for (let axis = 0; axis < 2; axis++) {
          const row = 2 * n + axis;
          residuals[row] = pixel[axis] - pixels[n][axis];
          for (let k = 0; jacobian && k < jacobian.length; k++) {
            const column = jacobian[k];
            if (!column) continue;
            if (k < lensCount) column[row] = slopes[6 + 2 * k + axis];
            else {
              const { v, w } = twists[k - lensCount];
              column[row] =
                slopes[axis] * (v[0] + w[1] * p[2] - w[2] * p[1]) +
                slopes[2 + axis] * (v[1] + w[2] * p[0] - w[0] * p[2]) +
                slopes[4 + axis] * (v[2] + w[0] * p[1] - w[1] * p[0]);
            }
          }
        }
      }
    },
  };
}
