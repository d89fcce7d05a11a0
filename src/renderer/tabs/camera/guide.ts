import { IMAGE_TYPE } from '../../../shared/camera-calibration';
import { factOf } from '../../components/fact';
import { millimetres, percent, whole } from '../../text/units';
import type { Guide } from '../tab';

export const pixels = (value: number): string => `${value.toFixed(2)}\u00a0px`;

export const guide: Guide = {
  name: 'camera',
  purpose: "A camera's focal length, centre and distortion, and a stereo pair's baseline.",
  tips: [
    'The board is flat and stiff, and evenly lit.',
    'It is seen in 15 or more places, out to the edges and corners of the image.',
    'It is tilted by 30° to 45°, each way in turn.',
    'It pauses in each place. Focus and zoom are locked.',
  ],
  moreCaptures: 'Add a capture to cover a part of the image that the board has missed.',
  captured: { noun: 'image', type: IMAGE_TYPE },
  directions: {
    x: ['right', 'left'],
    y: ['down', 'up'],
    z: ['forward', 'back'],
    roll: ['looks up', 'looks down'],
    pitch: ['looks right', 'looks left'],
    yaw: ['leans right', 'leans left'],
  },
  reviewColours: [],
  facts: ({ metrics }) => [
    ...factOf('Residual (RMS)', metrics.rmsPx, pixels),
    ...factOf('Images used', metrics.views, (views) => `${whole(views)} of ${whole(Number(metrics.images))}`),
    ...factOf('Image covered', metrics.coverage, percent),
    ...factOf('Baseline', metrics.baselineM, (baseline) => millimetres(baseline, 2)),
    ...factOf('Rectified rows agree to', metrics.epipolarPx, pixels),
  ],
};
