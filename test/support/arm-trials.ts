// The demo arm's samples without rendering, and a solve from them to a reloaded URDF.
import { PosePlanner } from '../../src/main/calibrations/arm/next-pose';
import { solveArm } from '../../src/main/calibrations/arm/solve';
import { Random } from '../../src/main/numerics/random';
import { parseUrdf } from '../../src/main/robot/urdf';
import { ARM_CAMERA, createArm } from '../../src/main/sources/simulator/arm/arm';
import { ARM, ARM_URDF } from '../../src/main/sources/simulator/arm/description';
import { approachOf, tourOf } from '../../src/main/sources/simulator/arm/tour';
import { project } from '../../src/main/vision/lens';
import { writeAnswer } from '../../src/main/workflows/arm/files';
import { dataOf } from '../../src/main/workflows/arm/read';
import { transformPoint } from '../../src/shared/pose';
import { armSettings } from '../../src/shared/settings/arm';
import { resolveSettings } from '../../src/shared/settings/declare';
import { DEFAULT_TARGET, targetPoints } from '../../src/shared/target';

export const context = { progress() {}, threads: 1 };

/** `claimed` is what the solver is told, where that is to differ from the truth. */
export function shotsOf(arm, poses, { noisePx = 0.15, claimed = {}, seed = 1 } = {}) {
  const { target = DEFAULT_TARGET, camera = ARM_CAMERA } = claimed;
  const random = new Random(seed);
  return poses.map((joints, at) => {
    const approach = approachOf(poses[at - 1] ?? joints, joints);
    const pose = arm.T_camera_board(joints, approach);
    const pixels = targetPoints(DEFAULT_TARGET).map((point) =>
      project(ARM_CAMERA, transformPoint(pose, point)).map((value) => value + random.gaussian(noisePx)),
    );
    const measurement = { kind: 'pixels', points: targetPoints(target), pixels, camera, symmetry: 1 };
    return { joints, approach, sightings: [{ frame: ARM.frame, target: 'target', measurement }] };
  });
}

export function solveShots(shots, { urdf = ARM_URDF, setup = {}, settings = {} } = {}) {
  const robot = parseUrdf(urdf, 'robot.urdf');
  const { outcome, plan, fit } = solveArm(
    dataOf(robot, shots, { setup }),
    resolveSettings(armSettings, settings),
    context,
  );
  const { files = [] } = outcome.verdict === 'failed' ? {} : writeAnswer({ text: urdf, robot }, plan.model, fit);
  const fileOf = (ending: string) => files.find(({ path }) => path.endsWith(ending))?.content;
  return {
    ...outcome,
    fileOf,
    calibrated: fileOf('.urdf') && parseUrdf(fileOf('.urdf'), 'calibrated.urdf'),
    codes: outcome.findings.filter(({ severity }) => severity !== 'note').map(({ code }) => code),
    parameter: (name: string) => outcome.parameters.find((each) => each.name === name),
  };
}

export function plannerAfter(arm, poses, settings = {}) {
  return new PosePlanner(
    dataOf(arm.description, shotsOf(arm, poses), { setup: {} }),
    resolveSettings(armSettings, settings),
  );
}

/** How many samples, with the four shown by hand, bring the tool within a sigma: suggested, and drawn from the same candidates. */
export function samplesToReach(seed: number, { sigmaM, sigmaRad }) {
  const arm = createArm({ seed });
  const first = tourOf(arm, 4, seed);
  const random = new Random(seed, 2);
  const countWith = (next) => {
    const planner = plannerAfter(arm, first);
    const poses = [...first];
    while (planner.sigma().sigmaM > sigmaM || planner.sigma().sigmaRad > sigmaRad) poses.push(next(planner).joints);
    return poses;
  };
  return {
    arm,
    suggested: countWith((planner) => planner.suggest(1)[0]),
    random: countWith((planner) => planner.take(planner.candidates[random.index(planner.candidates.length)])),
  };
}
