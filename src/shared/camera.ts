import { z } from 'zod';
import type { CameraInfo } from './kinematic-samples';

/** ROS's distortion models, and their coefficients in ROS's order. */
export const COEFFICIENTS = {
  plumb_bob: ['k1', 'k2', 'p1', 'p2', 'k3'],
  rational_polynomial: ['k1', 'k2', 'p1', 'p2', 'k3', 'k4', 'k5', 'k6'],
  equidistant: ['k1', 'k2', 'k3', 'k4'],
} as const;
export type LensModel = keyof typeof COEFFICIENTS;
export const LENS_MODELS = ['plumb_bob', 'rational_polynomial', 'equidistant'] as const satisfies LensModel[];

/** It looks along z, with x to the right and y down. */
export const cameraSchema = z.object({
  width: z.number(),
  height: z.number(),
  model: z.enum(LENS_MODELS),
  fx: z.number(),
  fy: z.number(),
  cx: z.number(),
  cy: z.number(),
  distortion: z.array(z.number()),
});
export type Camera = z.infer<typeof cameraSchema>;

/** Centred, and without distortion. */
export function pinhole(width: number, height: number, f: number, model: LensModel = 'plumb_bob'): Camera {
  const distortion = COEFFICIENTS[model].map(() => 0);
  return { width, height, model, fx: f, fy: f, cx: (width - 1) / 2, cy: (height - 1) / 2, distortion };
}

/** Undefined for an uncalibrated camera or an unknown model. `rectified` describes the driver's rectified images. */
export function cameraOfInfo(info: Omit<CameraInfo, 'frame'>, rectified = false): Camera | undefined {
  const { width, height, K, P } = info;
  const D = rectified ? [] : info.D;
  const [fx, fy, cx, cy] = rectified ? [P[0], P[5], P[2], P[6]] : [K[0], K[4], K[2], K[5]];
  const named = rectified ? 'plumb_bob' : info.distortionModel.toLowerCase().replace('fisheye', 'equidistant');
  const model = LENS_MODELS.find((each) => each === named) ?? (D.some(Boolean) ? undefined : 'plumb_bob');
  if (!model || !(fx > 0 && fy > 0) || D.slice(COEFFICIENTS[model].length).some(Boolean)) return undefined;
  return { width, height, model, fx, fy, cx, cy, distortion: COEFFICIENTS[model].map((_, at) => D[at] ?? 0) };
}

/** Of a single camera, whose rectified images keep its focal lengths and centre. */
export function infoOfCamera({ width, height, model, fx, fy, cx, cy, distortion }: Camera): Omit<CameraInfo, 'frame'> {
  return {
    width,
    height,
    distortionModel: model,
    D: distortion,
    K: [fx, 0, cx, 0, fy, cy, 0, 0, 1],
    R: [1, 0, 0, 0, 1, 0, 0, 0, 1],
    P: [fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0],
  };
}
