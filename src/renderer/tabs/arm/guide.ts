import type { StoredResult } from '../../../shared/project';
import { factOf, type Fact } from '../../components/fact';
import { SENSOR_DIRECTIONS } from '../../text/pose';
import { counted, degrees, millimetres } from '../../text/units';
import type { Guide } from '../tab';

export const sigmaText = ({ sigmaM, sigmaRad }: { sigmaM: number; sigmaRad: number }): string =>
  `±\u00a0${millimetres(sigmaM, 2)}, ±\u00a0${degrees(sigmaRad)}`;

function facts({ metrics }: StoredResult): Fact[] {
  const { usedSamples, samples, urdf, toolSigmaM: sigmaM, toolSigmaRad: sigmaRad } = metrics;
  const changed = (urdf as { changedJoints?: string[] } | undefined)?.changedJoints;
  const fine = (metres: number): string => millimetres(metres, 2);
  return [
    ...factOf('Miss after (RMS)', metrics.rmsM, fine),
    ...factOf('Miss before', metrics.initialRmsM, fine),
    ...factOf('Miss of samples left out', metrics.crossValidationRmsM, fine),
    ...factOf('Miss of the last capture', metrics.validationRmsM, fine),
    ...(typeof sigmaM === 'number' && typeof sigmaRad === 'number'
      ? [{ label: 'Tool, 1 sigma', value: sigmaText({ sigmaM, sigmaRad }) }]
      : []),
    ...(usedSamples ? [{ label: 'Samples used', value: `${usedSamples} of ${samples}` }] : []),
    ...(changed ? [{ label: 'URDF, reloaded and checked', value: `${counted(changed.length, 'joint')} changed` }] : []),
  ];
}

export const guide: Guide = {
  name: 'arm',
  purpose: "Any arm's joint offsets and camera mount, from its URDF and a printed target.",
  tips: [
    'The target is flat, and fixed where it is.',
    'Every joint takes many different values.',
    'The camera sees the target from near and far, and from several sides.',
  ],
  moreCaptures: 'Captures are solved together, so the camera and the target must not have been moved between them.',
  captured: { noun: 'sample', type: /CalibrationData$|\/String$/ },
  directions: SENSOR_DIRECTIONS,
  reviewColours: [],
  facts,
};
