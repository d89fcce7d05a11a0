import { z } from 'zod';
import { cameraSchema } from './camera';
import type { ImageView } from './image';
import { targetSchema, type Pixel } from './target';

export const cameraSetupSchema = z.object({
  /** Left out: the board that Boresight prints by default. */
  target: targetSchema.optional(),
  /** One image topic, or a stereo pair's left and right. Left out: the likeliest. */
  topics: z.array(z.string()).min(1).max(2).optional(),
});
export type CameraSetup = z.infer<typeof cameraSetupSchema>;

export const calibratedCameraSchema = z.object({
  name: z.string(),
  frame: z.string(),
  camera: cameraSchema,
  /** camera_info's rectification and projection, row by row. */
  R: z.array(z.number()).length(9),
  P: z.array(z.number()).length(12),
});
export type CalibratedCamera = z.infer<typeof calibratedCameraSchema>;

export interface ViewReview extends ImageView {
  /** 0, or 1 for a stereo pair's right camera. */
  camera: number;
  /** Shared by the two images of a pair. */
  moment: number;
  label: string;
  status: 'used' | 'no-board' | 'repeat' | 'rejected';
  rmsPx?: number;
}

/** The details of a camera calibration's review. */
export interface CameraReview {
  cameras: string[];
  views: ViewReview[];
}

/** What a live camera, or each of a pair, sees now. */
export interface CameraLook {
  views: ImageView[];
  /** Why the image cannot be taken. */
  obstacle?: string;
  /** Why it is not taken unasked. */
  hint?: string;
  unsaved: number;
}

/** What the images so far amount to. */
export interface CameraAdvice {
  /** With the board. A pair's two count as one. */
  images: number;
  /** Of each camera. */
  corners: Pixel[][];
  coverage?: number;
  /** As a share of the first camera's focal length. */
  focalSigma?: number;
  isEnough: boolean;
  /** What to do now. */
  next: string;
}

export const IMAGE_TYPE = /^sensor_msgs\/(msg\/)?(Compressed)?Image$/;

/** The topics that a set-up stands for, among those of a source: raw before rectified, and a right one with its left. */
export function imageTopicsOf(topics: readonly { name: string; type: string }[], setup: CameraSetup): string[] {
  if (setup.topics) return setup.topics;
  const offered = topics.filter(({ type }) => IMAGE_TYPE.test(type)).map(({ name }) => name);
  const rank = (name: string): number =>
    (/depth|disparity/i.test(name) ? 4 : 0) + (/rect/i.test(name) ? 2 : 0) + (/right/i.test(name) ? 1 : 0);
  const [first] = offered.toSorted((a, b) => rank(a) - rank(b));
  const partner = first?.replaceAll('left', 'right');
  return first === undefined ? [] : partner !== first && offered.includes(partner) ? [first, partner] : [first];
}
