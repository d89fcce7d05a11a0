import { SHAPES } from '../body-shape/model';
import type { Declarations, Setting, Values } from './declare';
import { armScale, metres, switchedOn } from './self-filter';

type Numeric = Extract<Setting, { kind: 'number' }>;

const crop = (value: number, label: string): Numeric =>
  metres(value, 3, `Crop, ${label}`, 'Returns beyond this, in base_footprint, are no part of the body.', -3);
const degrees = (value: number, label: string, help: string): Numeric => ({
  kind: 'number',
  default: value,
  min: -360,
  max: 360,
  unit: '°',
  label,
  help,
});
const steps = (joint: string): Numeric => ({
  kind: 'number',
  default: 6,
  min: 1,
  max: 20,
  integer: true,
  label: `${joint} steps`,
  help: 'Even steps of the sweep, both ends included.',
});

export const fitSettings = {
  shape: {
    kind: 'choice',
    default: 'tapered_capsule',
    choices: SHAPES,
    label: 'Shape',
    help: 'All five are fitted and compared; this one becomes the model.',
  },
  interpolation: {
    kind: 'choice',
    default: 'spline',
    choices: ['linear', 'spline'],
    label: 'Interpolation',
    help: 'Between measured poses. A spline needs four values of each joint.',
  },
  armDependent: switchedOn('Follows the arm', 'Off, one shape covers every arm extension.'),
  yawDependent: switchedOn('Follows the wrist yaw', 'Off, one shape covers every wrist yaw.'),
  coverBetween: switchedOn(
    'Cover between poses',
    'Grow the shapes until they hold the URDF between measured poses too.',
  ),
  modelToleranceM: metres(
    0.1,
    2,
    'Distance from the URDF',
    'Farther returns are rejected, unless they join on to the body.',
    0.01,
  ),
  armScale,
  cropMinXM: crop(-0.5, 'least x'),
  cropMaxXM: crop(1.5, 'greatest x'),
  cropMinYM: crop(-0.5, 'least y'),
  cropMaxYM: crop(0.5, 'greatest y'),
  cropMinZM: crop(0.06, 'least z'),
  cropMaxZM: crop(1.6, 'greatest z'),
} as const satisfies Declarations;

export const sweepSettings = {
  liftFromM: metres(0.1, 2, 'Lift from', 'The lowest lift height of the sweep.'),
  liftToM: metres(1, 2, 'Lift to', 'The highest lift height of the sweep.'),
  liftSteps: steps('Lift'),
  armFromM: metres(0, 1, 'Arm from', 'The shortest arm extension of the sweep.'),
  armToM: metres(0.49, 1, 'Arm to', 'The longest arm extension of the sweep.'),
  armSteps: steps('Arm'),
  yawFromDeg: degrees(-60, 'Wrist yaw from', 'The first wrist yaw of the sweep.'),
  yawToDeg: degrees(120, 'Wrist yaw to', 'The last wrist yaw of the sweep.'),
  yawSteps: steps('Wrist yaw'),
  pitchDeg: degrees(0, 'Wrist pitch', 'Held during the sweep.'),
  rollDeg: degrees(0, 'Wrist roll', 'Held during the sweep.'),
  sweepClearanceM: metres(
    0.02,
    0.2,
    'Clearance',
    'A pose that comes closer to the floor or to the robot itself is left out.',
    0.005,
  ),
} as const satisfies Declarations;

export const stopZoneSettings = {
  marginM: metres(0.05, 2, 'Body margin', 'From the minimum boundary to the inner one.'),
  stopZoneM: metres(0.1, 5, 'Stop zone', 'From the inner boundary to the outer one.'),
  minObstacleHeightM: metres(0.06, 3, 'Lowest obstacle', 'Lower returns are floor.'),
  maxObstacleHeightM: metres(1.6, 5, 'Highest obstacle', 'The robot passes under higher returns.'),
  dropHeightM: metres(-0.06, 0, 'Drop below', 'Lower returns are a drop.', -3),
} as const satisfies Declarations;

export const bodyShapeSettings = { ...fitSettings, ...sweepSettings, ...stopZoneSettings } as const;

export type FitSettings = Values<typeof fitSettings>;
export type SweepSettings = Values<typeof sweepSettings>;
export type StopZoneSettings = Values<typeof stopZoneSettings>;
export type BodyShapeSettings = Values<typeof bodyShapeSettings>;
