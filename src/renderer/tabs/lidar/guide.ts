import { SENSOR_DIRECTIONS } from '../../text/pose';
import type { Guide } from '../tab';
import { lidarFacts } from './facts';

export const guide: Guide = {
  name: 'align',
  purpose: 'Where each lidar sits relative to the first.',
  tips: [
    'The robot stands still, with its arm stowed.',
    'Walls or furniture face in several directions, and the lidars see some of the same ones.',
    'Not a corridor, a bare wall or an empty, symmetric room.',
  ],
  moreCaptures: 'Captures from other robot positions can fix what one scene leaves open.',
  directions: SENSOR_DIRECTIONS,
  reviewColours: ['sensor', 'residual', 'height'],
  facts: lidarFacts,
};
