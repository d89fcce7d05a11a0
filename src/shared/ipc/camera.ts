import { z } from 'zod';
import { targetSchema } from '../target';
import { query } from './request';

export const cameraRequests = {
  /** Asks where to save the PDF, and answers with how to print it. */
  'camera.printBoard': query<string>()(z.strictObject({ target: targetSchema })),
};
