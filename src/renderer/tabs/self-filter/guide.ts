import { selfFilterSettings } from '../../../shared/settings/self-filter';
import { factOf } from '../../components/fact';
import { ROBOT_DIRECTIONS } from '../../text/pose';
import { whole } from '../../text/units';
import type { Guide } from '../tab';

const { maxScans, clearanceM, timeOffsetS, pointTimes, armScale } = selfFilterSettings;

export const guide: Guide = {
  name: 'self-filter',
  purpose: "Removes the robot's own body from its scans, with the least padding that each link needs.",
  tips: [
    'Nothing but the floor is within 20 cm of the robot.',
    'The limbs are in view of the sensor, and may move.',
    'The topic is raw, not one that is filtered already.',
  ],
  moreCaptures: 'Add a capture with the limbs in other places to measure more links.',
  captured: { noun: 'scan', type: /PointCloud2|LaserScan/ },
  settings: { maxScans, clearanceM, timeOffsetS, pointTimes, armScale },
  directions: ROBOT_DIRECTIONS,
  reviewColours: [],
  facts: ({ metrics }) => factOf("The body's returns", metrics.returns, whole),
};
