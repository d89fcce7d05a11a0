import { z } from 'zod';
import type { CameraAdvice, CameraLook } from '../camera-calibration';
import { targetSchema } from '../target';
import { command, NOTHING, query } from './request';

export const cameraRequests = {
  /** Asks where to save the PDF, and answers with how to print it. */
  'camera.printBoard': query<string>()(z.strictObject({ target: targetSchema })),
  /** Asks for photographs; with `stereo`, for the left camera's and then the right's. */
  'camera.openPhotos': command(z.strictObject({ stereo: z.boolean() })),
  /** The live picture. `ifNew` takes it only if the board pauses in a new place. */
  'camera.look': query<CameraLook>()(z.strictObject({ take: z.enum(['now', 'ifNew']).optional() })),
  /** On these captures and the unsaved images together. */
  'camera.advise': query<CameraAdvice>()(z.strictObject({ captureIds: z.array(z.string()) })),
  'camera.dropLast': command(NOTHING),
  /** Makes a capture of the unsaved images. */
  'camera.save': command(NOTHING),
  /** Asks for the hand's poses and then, unless that file holds both, for the camera's. */
  'handEye.openPoses': command(NOTHING),
};
