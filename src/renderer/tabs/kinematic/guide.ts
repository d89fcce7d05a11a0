import type { StoredResult } from '../../../shared/project';
import type { Fact } from '../../components/fact';
import { ROBOT_DIRECTIONS } from '../../text/pose';
import { counted } from '../../text/units';
import type { Guide } from '../tab';

function facts(result: StoredResult): Fact[] {
  const { usedSamples, samples, urdf } = result.metrics;
  const { parameters = [] } = result;
  const determined = parameters.filter(({ status }) => status === 'determined');
  const changed = (urdf as { changedJoints?: string[] } | undefined)?.changedJoints;
  return [
    { label: 'Method', value: result.provenance.settings.plain ? "The PR2 estimator's" : 'Shared joint errors' },
    ...(samples ? [{ label: 'Samples used', value: `${usedSamples} of ${samples}` }] : []),
    ...(parameters.length
      ? [{ label: 'Parameters determined', value: `${determined.length} of ${parameters.length}` }]
      : []),
    ...(changed ? [{ label: 'URDF, reloaded and checked', value: `${counted(changed.length, 'joint')} changed` }] : []),
  ];
}

export const guide: Guide = {
  name: 'kinematic',
  purpose: "The offsets of the robot's joints, and where its cameras and tilting lasers sit.",
  tips: [
    'The robot stood still for each sample, and the board did not slip in the gripper.',
    'Each joint takes many different values.',
    'Two or more sensors see the board in most samples.',
  ],
  moreCaptures: 'Samples of several captures are solved together, and numbered through.',
  captured: { noun: 'sample', type: /RobotMeasurement$/ },
  directions: ROBOT_DIRECTIONS,
  reviewColours: [],
  facts,
};
