import type { Declarations, Values } from './declare';
import { sampleSettings } from './samples';

export const kinematicSettings = {
  plain: {
    kind: 'boolean',
    default: false,
    label: "The PR2 estimator's own method",
    help: 'Boards start at zero, each corner is weighted alone, and nothing is rejected or cross-validated, so that earlier numbers can be reproduced.',
  },
  together: {
    kind: 'boolean',
    default: true,
    label: 'Finish with all steps together',
    help: 'After the last step, solve for everything that any step freed, from every sensor that any step used.',
  },
  ...sampleSettings,
  boardFrame: {
    kind: 'choice',
    default: 'auto',
    choices: ['auto', 'corner', 'centre'],
    label: "The board's frame",
    help: 'At its first corner, or at its centre with y reversed. auto takes the corner for DH systems; for URDF systems, whichever the guessed grips agree with.',
  },
} as const satisfies Declarations;

export type KinematicSettings = Values<typeof kinematicSettings>;
