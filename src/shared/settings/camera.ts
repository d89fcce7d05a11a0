import { LENS_MODELS } from '../camera';
import type { Declarations, Values } from './declare';

export const cameraSettings = {
  model: {
    kind: 'choice',
    default: 'auto',
    choices: ['auto', ...LENS_MODELS],
    label: 'Lens model',
    help: 'auto takes plumb_bob, unless equidistant (fisheye) or rational_polynomial fits clearly better.',
  },
  maxImages: {
    kind: 'number',
    default: 60,
    min: 3,
    max: 500,
    integer: true,
    label: 'Images from a recording',
    help: 'At most this many of each camera are taken, evenly spaced in time. Photographs are all used.',
  },
  maxSkewS: {
    kind: 'number',
    default: 0.02,
    min: 0,
    max: 0.25,
    unit: 's',
    label: 'Largest stereo delay',
    help: 'Left and right images form a pair if their stamps differ by no more than this.',
  },
  rejectViews: {
    kind: 'boolean',
    default: true,
    label: 'Leave out bad views',
    help: 'Leaves out images that fit far worse than the rest, as blurred ones do.',
  },
} as const satisfies Declarations;

export type CameraSettings = Values<typeof cameraSettings>;
