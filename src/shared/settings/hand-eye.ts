import type { Declarations, Values } from './declare';

export const handEyeSettings = {
  cameraPoses: {
    kind: 'choice',
    default: 'auto',
    choices: ['auto', 'camera-in-target', 'target-in-camera'],
    label: 'Camera poses are',
    help: 'What the camera poses give. auto expects the camera in the target for a camera on the hand, the target in the camera for a fixed one, and warns if only the opposite fits.',
  },
  solveTimeOffset: {
    kind: 'boolean',
    default: true,
    label: 'Find the time offset',
    help: "For poses that follow a motion, find the time to add to the camera's stamps.",
  },
  timeOffsetS: {
    kind: 'number',
    default: 0,
    min: -4e9,
    max: 4e9,
    unit: 's',
    label: 'Known time offset',
    help: "Added to the camera's stamps where the offset is not found from the data.",
  },
} as const satisfies Declarations;

export type HandEyeSettings = Values<typeof handEyeSettings>;
