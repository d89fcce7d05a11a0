import type { Declarations, Values } from './declare';
import { sampleSettings } from './samples';

export const armSettings = {
  links: {
    kind: 'choice',
    default: 'auto',
    choices: ['auto', 'on', 'off'],
    label: 'Solve for link mounts',
    help: 'Where each joint sits on the link before it. auto keeps them only if they predict left-out samples better.',
  },
  gearing: {
    kind: 'boolean',
    default: false,
    label: 'Solve for gearing',
    help: 'How far each joint really moves for each unit that it reports. A URDF holds this only in a transmission.',
  },
  backlash: {
    kind: 'boolean',
    default: false,
    label: 'Solve for backlash',
    help: "How far each joint lags behind its reading, by the direction of its last move. A URDF cannot hold this. A Stretch 2 or 3's head and arm always have it.",
  },
  lens: {
    kind: 'boolean',
    default: false,
    label: "Refine the camera's focal length and centre",
    help: 'For a camera whose own calibration is in doubt.',
  },
  orientations: {
    kind: 'boolean',
    default: true,
    label: 'Use measured orientations',
    help: 'Where samples are poses. Orientations that contradict the positions are never used.',
  },
  ...sampleSettings,
  stillS: {
    kind: 'number',
    default: 0.5,
    min: 0,
    max: 30,
    unit: 's',
    label: 'Time to settle',
    help: 'A sample is taken only once the joints have stood still for this long. Use 0 for a recording that holds only one message of each topic for each pose.',
  },
  stillDeg: {
    kind: 'number',
    default: 0.1,
    min: 0,
    max: 5,
    unit: '°',
    label: 'Jitter at rest',
    help: "How far a joint's reading may wander while it counts as still. For a sliding joint, each degree counts as 5 mm.",
  },
  reachDeg: {
    kind: 'number',
    default: 30,
    min: 0,
    max: 360,
    unit: '°',
    label: 'Reach of suggested poses',
    help: 'How far a joint may go beyond the poses that you showed. For a sliding joint, each degree counts as 5 mm.',
  },
} as const satisfies Declarations;

export type ArmSettings = Values<typeof armSettings>;
