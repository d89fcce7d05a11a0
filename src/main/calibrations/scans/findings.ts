import type { Finding } from '../../../shared/result';
import type { Lidar } from '../solver';
import { MIN_RETURNS, type Stations } from './stations';

/** Why a capture gave nothing to solve with. */
export function emptyCapture(lidars: readonly Lidar[], mostReturns: readonly number[]): Finding {
  const empty = lidars.filter((_, index) => mostReturns[index] < MIN_RETURNS).map(({ frame }) => frame);
  return {
    code: 'empty-cloud',
    severity: 'error',
    message: empty.length
      ? `No scan of ${empty.join(' or ')} has ${MIN_RETURNS} returns within the range limits.`
      : `At no moment do all lidars have ${MIN_RETURNS} returns within the range limits.`,
    advice: 'Check that the lidar is uncovered and spinning, that its points are in metres, and the range settings.',
  };
}

export function movementFindings({ moved, neverStill, stations }: Stations): Finding[] {
  if (neverStill) {
    return [
      {
        code: 'never-still',
        severity: 'warning',
        message:
          'The robot, or most of the scene, moved throughout a capture, so single scans were used. Motion distorts them.',
        advice: 'Capture again with the robot standing still for a few seconds.',
      },
    ];
  }
  if (!moved) return [];
  return [
    {
      code: 'robot-moved',
      severity: 'note',
      message: `The robot moved during the capture. Only its still stretches were used: ${stations.length}.`,
      advice: 'Nothing to do: scans taken on the move were left out.',
    },
  ];
}
