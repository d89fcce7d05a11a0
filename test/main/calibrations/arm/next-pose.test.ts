import { describe, expect, it } from 'vitest';
import { clearanceOf } from '../../../../src/main/calibrations/arm/clearance';
import { findStills } from '../../../../src/main/calibrations/arm/stillness';
import { loadParts } from '../../../../src/main/formats/description/meshes';
import { useWorkspace } from '../../../../src/main/numerics/workspace';
import { ARM_CAMERA, createArm } from '../../../../src/main/sources/simulator/arm/arm';
import { HOME_POSE, tourOf } from '../../../../src/main/sources/simulator/arm/tour';
import { inView } from '../../../../src/main/vision/lens';
import { transformPoint } from '../../../../src/shared/pose';
import { DEFAULT_TARGET, targetPoints } from '../../../../src/shared/target';
import { DEGREE } from '../../../../src/shared/vector';
import { plannerAfter, samplesToReach, shotsOf, solveShots } from '../../../support/arm-trials';

const arm = createArm({ seed: 1 });

describe('suggested poses', () => {
  it('reach a sigma with at most two thirds as many samples as random ones, and a solve bears that out', () => {
    const goal = { sigmaM: 2e-4, sigmaRad: 0.02 * DEGREE };
    const { suggested, random } = samplesToReach(1, goal);
    expect(suggested.length / random.length).toBeLessThanOrEqual(2 / 3);
    const { metrics } = solveShots(shotsOf(arm, suggested), { settings: { links: 'off' } });
    expect(metrics.toolSigmaM).toBeLessThan(1.5 * goal.sigmaM);
  });

  it('keep the board in view of the real arm, from one sample on', () => {
    const poses = plannerAfter(arm, tourOf(arm, 1, 1)).suggest(10);
    expect(poses).toHaveLength(10);
    for (const { joints } of poses) {
      const pose = arm.T_camera_board(joints);
      expect(targetPoints(DEFAULT_TARGET).every((point) => inView(ARM_CAMERA, transformPoint(pose, point), 10))).toBe(
        true,
      );
    }
  });

  it('never lead through the table or the arm itself', async () => {
    const { plan, state } = plannerAfter(arm, tourOf(arm, 4, 1), { reachDeg: 0 });
    const { parts } = await loadParts(arm.description, {}, ['collision']);
    useWorkspace((workspace) => {
      const isClear = clearanceOf(workspace, plan, state.values, parts, HOME_POSE);
      expect(isClear(HOME_POSE, { ...HOME_POSE, shoulder_pan_joint: 1 })).toBe(true);
      expect(isClear(HOME_POSE, { ...HOME_POSE, shoulder_lift_joint: 1.5 })).toBe(false);
      expect(
        isClear(HOME_POSE, { ...HOME_POSE, shoulder_lift_joint: 0, elbow_joint: 2.8, wrist_flex_joint: 1.5 }),
      ).toBe(false);
    });
  });
});

describe('still poses', () => {
  const readingsOf = (values: number[], stepS: number) =>
    values.map((value, at) => ({ atNs: BigInt(at * stepS * 1e9), positions: { elbow_joint: value } }));
  const rest = (value: number, count: number) => Array.from({ length: count }, (_, at) => value + (at % 2) * 0.0015);

  it('are found through encoder jitter, with the side that each joint came from, but not in a pause or a creep', () => {
    const creep = Array.from({ length: 30 }, (_, at) => 1 - at * 0.002);
    const values = [...rest(0, 8), 0.2, ...rest(0.5, 2), 0.7, ...rest(1, 8), ...creep, ...rest(0.3, 8)];
    const stills = findStills(arm.description, readingsOf(values, 0.125), { stillS: 0.5, stillDeg: 0.1 });
    expect(stills.map(({ joints, approach }) => [joints.elbow_joint.toFixed(1), approach.elbow_joint])).toEqual([
      ['0.0', undefined],
      ['1.0', 1],
      ['0.3', -1],
    ]);
  });

  it('are single readings when no time to settle is asked for', () => {
    expect(findStills(arm.description, readingsOf([0, 0.5, 1], 5), { stillS: 0, stillDeg: 0.1 })).toHaveLength(3);
  });
});
