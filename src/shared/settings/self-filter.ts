import type { Declarations, Setting, Values } from './declare';

type Numeric = Extract<Setting, { kind: 'number' }>;

export const metres = (value: number, max: number, label: string, help: string, min = 0): Numeric => ({
  kind: 'number',
  default: value,
  min,
  max,
  unit: 'm',
  label,
  help,
});
export const switchedOn = (label: string, help: string): Extract<Setting, { kind: 'boolean' }> => ({
  kind: 'boolean',
  default: true,
  label,
  help,
});
const factor = (label: string, help: string): Numeric => ({ kind: 'number', default: 1, min: 0, max: 10, label, help });
const tolerance = (axis: string): Numeric =>
  metres(
    0.14,
    10,
    `Box tolerance, ${axis}`,
    `The box's total growth along ${axis}; each face moves out by half of it.`,
  );

export const armScale: Numeric = {
  kind: 'number',
  default: 1,
  min: 0.5,
  max: 2,
  label: 'Arm scale',
  help: "Multiplies a Stretch's reported arm extension: 1.25 where the driver reports four fifths of it.",
};

export const selfFilterSettings = {
  method: {
    kind: 'choice',
    default: 'links',
    choices: ['links', 'box'],
    label: 'Method',
    help: 'Test against the collision shapes themselves, or against one box round the robot.',
  },
  paddingM: metres(
    0.07,
    10,
    'Padding',
    'Points this close to a shape are removed. The default suits 2 cm of range noise.',
  ),
  scale: factor('Scale', 'Enlarges each shape about its centre, before the padding.'),
  insideTest: switchedOn('Remove points inside', 'Remove the points inside a padded shape.'),
  shadowTest: switchedOn('Remove shadows', 'Remove the points that the robot should have hidden from the sensor.'),
  shadowPaddingM: metres(0, 10, 'Shadow padding', 'Rays that pass this close to a shape count as hidden by it.'),
  shadowScale: factor('Shadow scale', 'Enlarges each shape for the shadow test.'),
  maxShadowM: metres(0, 1000, 'Longest shadow', 'Farther points skip the shadow test; 0 is no limit.'),
  clipNearM: metres(0, 1000, 'Clip nearer than', 'Returns nearer than this are removed.'),
  clipFarM: metres(0, 1000, 'Clip farther than', 'Returns farther than this are removed; 0 is no limit.'),
  boxToleranceXM: tolerance('x'),
  boxToleranceYM: tolerance('y'),
  boxToleranceZM: tolerance('z'),
  boxShapes: switchedOn('Box holds whole shapes', "Off, the box spans only the links' origins."),
  timeOffsetS: {
    kind: 'number',
    default: 0,
    min: -10,
    max: 10,
    unit: 's',
    label: 'Time offset',
    help: "Added to a scan's stamp to pose the robot. Negative if the cloud trails the model.",
  },
  pointTimes: switchedOn('Pose at each point', 'Where points have times, pose the robot at each of them.'),
  armScale,
  keepOrganised: switchedOn(
    'Keep the grid',
    'An organised cloud keeps its rows and columns, with NaN for removed points.',
  ),
  maxScans: {
    kind: 'number',
    default: 20,
    min: 1,
    max: 100_000,
    integer: true,
    label: 'Scans',
    help: 'The most scans of each sensor that the padding is calibrated from.',
  },
  clearanceM: metres(
    0.2,
    2,
    'Clear space',
    'While calibrating, returns this close to the robot count as its own, the floor apart.',
    0.02,
  ),
} as const satisfies Declarations;

export type SelfFilterSettings = Values<typeof selfFilterSettings>;
