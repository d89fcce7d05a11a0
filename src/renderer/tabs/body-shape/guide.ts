import { fitSettings } from '../../../shared/settings/body-shape';
import { factOf } from '../../components/fact';
import { ROBOT_DIRECTIONS } from '../../text/pose';
import { millimetres, whole } from '../../text/units';
import type { Guide } from '../tab';

export const guide: Guide = {
  name: 'body-shape',
  purpose: "The robot's outline from above at every arm extension and wrist yaw, for stop zones and Nav2.",
  tips: [
    "A recording in which the robot stops at each pose, or a folder of Hello Robot's collector.",
    'The space from 0.5 m behind the robot to 1.5 m in front of it is clear.',
    'The URDF has the tool that is fitted.',
  ],
  moreCaptures: 'Add a sweep at another wrist pitch or roll to cover that too.',
  captured: { noun: 'scan', type: /PointCloud2/ },
  settings: fitSettings,
  directions: ROBOT_DIRECTIONS,
  reviewColours: [],
  facts: ({ metrics }) => [
    ...factOf('Uncovered at measured poses', metrics.uncoveredMeasuredM, millimetres),
    ...factOf('Uncovered between them', metrics.uncoveredBetweenM, millimetres),
    ...factOf('Uncovered by the opened file', metrics.givenUncoveredM, millimetres),
    ...factOf('Poses', metrics.poses, whole),
    ...factOf('Returns rejected', metrics.rejectedPoints, whole),
  ],
};
