import type { SweepMark } from '../../../shared/body-shape/sweep';
import type { Finding } from '../../../shared/result';
import { missingMeshes } from '../self-filter/body';
import type { Sweep } from './scans';

const NO_POSES: Finding = {
  code: 'no-poses',
  severity: 'error',
  message: 'No scan was taken while the joints were known and still.',
  advice: "Record /joint_states on the lidars' clock, and stop for half a second at each pose.",
};

const NO_JOINTS: Finding = {
  code: 'no-joint-states',
  severity: 'warning',
  message: 'The data has no joint states, so only its first scans are used and the model does not follow any joint.',
  advice: 'If the robot has parts that move, record /joint_states too.',
};

const ON_THE_MOVE: Finding = {
  code: 'never-still',
  severity: 'warning',
  message: 'The robot hardly stops, so scans taken on the move are used.',
  advice: 'Stop for half a second at each pose.',
};

/** What reading a sweep has shown. */
export function readingFindings(
  sweeps: readonly Sweep[],
  marks: readonly SweepMark[],
  meshProblems: readonly string[],
): Finding[] {
  const warnings = new Set(sweeps.flatMap(({ source, robot }) => [...source.warnings, ...robot.warnings]));
  return [
    ...(marks.length === 0 ? [NO_POSES] : []),
    ...(marks.some(({ jointsUnknown }) => jointsUnknown) ? [NO_JOINTS] : []),
    ...(marks.some(({ moving }) => moving) ? [ON_THE_MOVE] : []),
    ...(meshProblems.length ? [missingMeshes(meshProblems)] : []),
    ...[...warnings].map((message): Finding => ({
      code: 'source-warning',
      severity: 'warning',
      message,
      advice: 'What could be read is used.',
    })),
  ];
}
