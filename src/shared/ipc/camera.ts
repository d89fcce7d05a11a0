import { z } from 'zod';
import { targetSchema } from '../target';
import { command, NOTHING, query } from './request';

export const cameraRequests = {
  /** Asks where to save the PDF, and answers with how to print it. */
  'camera.printBoard': query<string>()(z.strictObject({ target: targetSchema })),
  /** Asks for photographs; with `stereo`, for the left camera's and then the right's. */
  'camera.openPhotos': command(z.strictObject({ stereo: z.boolean() })),
  /** Asks for the hand's poses and then, unless that file holds both, for the camera's. */
  'handEye.openPoses': command(NOTHING),
};
