import type { AlignSetup } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import { BASE_LINK } from '../../shared/frames';
import { orthonormalize, type Pose } from '../../shared/pose';
import type { Finding } from '../../shared/result';
import { solveAlignment } from '../calibrations/lidar/solve';
import { checkRig } from './lidars/check';
import { missingTransform, withSeverity } from './lidars/findings';
import { openRig, type Rig, type RigLidar } from './lidars/rig';
import { refuseErrors, selectScans } from './lidars/select';
import { solveRigs } from './lidars/solve';
import type { Workflow } from './workflow';

/** A silent lidar is an error, unless it is only one that a source with enough others happens to list. */
function lidarFindings({ source, lidars, silent }: Rig, { topics }: AlignSetup): Finding[] {
  if (lidars.length + silent.length < 2) {
    const only = lidars.length ? `only ${lidars[0].topic.name} is` : 'none is';
    throw new InputError(`Alignment needs two lidars or more, and ${only} to be read from ${source.label}.`);
  }
  return !topics?.length && lidars.length >= 2 ? silent.map(withSeverity('warning')) : silent;
}

function guessFor(
  { lidars: [target], robot }: Rig,
  lidar: RigLidar,
  { guess = 'auto', poses = {} }: AlignSetup,
): Pose | undefined {
  const typed = [lidar.topic.name, lidar.topic.name.slice(1), lidar.frame].find((key) => Object.hasOwn(poses, key));
  if (typed !== undefined) return orthonormalize(poses[typed]);
  return guess === 'none' ? undefined : robot.pose(target.frame, lidar.frame, guess);
}

function missingGuesses(rig: Rig, setup: AlignSetup): Finding[] {
  const [target, ...others] = rig.lidars;
  // Loose clouds come with no robot, so nobody expects a transform of them.
  const loose = (setup.guess ?? 'auto') === 'auto' && rig.robot.unknown && target?.topic.count === 1;
  if (setup.guess === 'none' || loose) return [];
  return others
    .filter((lidar) => !guessFor(rig, lidar, setup))
    .map(({ frame }) => missingTransform(target.frame, frame, 'the pose is searched for without a guess'));
}

export const workflow: Workflow<'align'> = {
  async check(reading, request, context) {
    const rig = await openRig(reading, request, context);
    const findings = [...lidarFindings(rig, request.setup), ...missingGuesses(rig, request.setup)];
    const guessed = rig.lidars.length > 1 && rig.lidars.slice(1).every((lidar) => guessFor(rig, lidar, request.setup));
    const passed = guessed ? ['Every lidar has a starting guess.'] : [];
    return checkRig(rig, { findings, passed }, request.settings, context);
  },

  async select(reading, request, context) {
    const rig = await openRig(reading, request, context);
    refuseErrors(lidarFindings(rig, request.setup));
    return selectScans(rig, request.settings, context);
  },

  solve(readings, request, context) {
    const { setup, settings } = request;
    return solveRigs('align', readings, request, context, (rig) => ({
      rig,
      findings: [...lidarFindings(rig, setup), ...missingGuesses(rig, setup).map(withSeverity('note'))],
      solve: (masked, captures) => {
        const lidars = masked.map((lidar, index) =>
          index === 0 ? lidar : { ...lidar, T_target_lidar: guessFor(rig, rig.lidars[index], setup) },
        );
        const T_base_target = rig.robot.pose(BASE_LINK, lidars[0].frame);
        const base = T_base_target && { frame: BASE_LINK, T_base_target };
        return solveAlignment({ lidars, captures, base }, settings, context);
      },
    }));
  },
};
