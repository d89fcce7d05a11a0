import { POSE_TYPE, TF_TYPE } from '../../../shared/hand-eye';
import { DEGREE } from '../../../shared/vector';
import { factOf } from '../../components/fact';
import { SENSOR_DIRECTIONS } from '../../text/pose';
import { degrees, fixed, millimetres, whole } from '../../text/units';
import type { Guide } from '../tab';

export const guide: Guide = {
  name: 'hand-eye',
  purpose: 'Where a camera sits on a hand or beside an arm, from the poses of both.',
  tips: [
    'The hand turns by 30° or more about at least two axes.',
    'There are 15 or more stations, or half a minute of irregular motion.',
    'The target stays in view, large and seen at a slant.',
  ],
  captured: { noun: 'pose', type: new RegExp(`${POSE_TYPE.source}|${TF_TYPE.source}`) },
  directions: SENSOR_DIRECTIONS,
  reviewColours: ['sensor', 'height'],
  facts: ({ metrics: { timeOffsetS, timeOffsetSigmaS, rmsM, rmsDeg, pairs, rejectedPairs } }) => [
    ...factOf('Residual (RMS)', rmsM, (rms) => `${millimetres(rms)}, ${degrees(Number(rmsDeg) * DEGREE, 2)}`),
    ...factOf(
      'Add to camera stamps',
      timeOffsetSigmaS,
      (sigma) => `${fixed(1000 * Number(timeOffsetS), 1)} ± ${fixed(1000 * sigma, 1)}\u00a0ms`,
    ),
    ...factOf(
      'Pairs used',
      pairs,
      (all) => `${whole(all - (Array.isArray(rejectedPairs) ? rejectedPairs.length : 0))} of ${whole(all)}`,
    ),
  ],
};
