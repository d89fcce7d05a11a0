import { DEGREE } from '../../../shared/vector';
import { factOf } from '../../components/fact';
import { ROBOT_DIRECTIONS } from '../../text/pose';
import { degrees, millimetres, percent, whole } from '../../text/units';
import type { Guide } from '../tab';

export const guide: Guide = {
  name: 'floor',
  purpose: 'How high and how level the robot stands on the floor.',
  tips: [
    'A hard, flat floor, with no rug or ramp.',
    'Two metres of it are clear on as many sides as possible.',
    'The robot stands still and carries its usual load.',
  ],
  moreCaptures: "Turn the robot on the spot and add a capture to tell the floor's own slope from the robot's tilt.",
  directions: ROBOT_DIRECTIONS,
  reviewColours: ['inlier', 'residual', 'height', 'sensor'],
  facts: ({ metrics }) => [
    ...factOf('Height above the floor', metrics.heightM, millimetres),
    ...factOf('Residual (RMS)', metrics.rmsM, millimetres),
    ...factOf('Unevenness', metrics.flatnessM, millimetres),
    ...factOf('Floor seen', metrics.areaM2, (area) => `${area.toFixed(1)} m²`),
    ...factOf('Directions covered', metrics.coverage, percent),
    ...factOf("The floor's own slope", metrics.slopeDeg, (slope) => degrees(slope * DEGREE)),
    ...(metrics.slopeDeg === null ? [{ label: "The floor's own slope", value: 'Needs two headings' }] : []),
    ...factOf('Scans of each lidar', metrics.scans, whole),
  ],
};
