import { describe, expect, it } from 'vitest';
import { makePlan } from '../../../../src/main/calibrations/arm/plan';
import { buildProblem } from '../../../../src/main/calibrations/arm/problem';
import { Random } from '../../../../src/main/numerics/random';
import { linkPoses } from '../../../../src/main/robot/kinematics';
import { ARM_CAMERA, createArm } from '../../../../src/main/sources/simulator/arm/arm';
import { ARM, ARM_URDF } from '../../../../src/main/sources/simulator/arm/description';
import { toolError } from '../../../../src/main/sources/simulator/arm/judge';
import { tourOf } from '../../../../src/main/sources/simulator/arm/tour';
import { dataOf } from '../../../../src/main/workflows/arm/read';
import { applyStep, compose, fromTranslation, invert } from '../../../../src/shared/pose';
import { armSettings } from '../../../../src/shared/settings/arm';
import { resolveSettings } from '../../../../src/shared/settings/declare';
import { DEFAULT_TARGET } from '../../../../src/shared/target';
import { DEGREE } from '../../../../src/shared/vector';
import { shotsOf, solveShots } from '../../../support/arm-trials';
import { jacobianError } from '../../../support/jacobian';

const arm = createArm({ seed: 2 });
const tour = tourOf(arm, 16, 2);
const QUICK = { settings: { links: 'off', folds: 0 } };
const withView = (shot, changes) => ({ ...shot, sightings: [{ ...shot.sightings[0], ...changes }] });

function expectRecovered(real, { calibrated }, link?) {
  const { distanceM, angleRad } = toolError(real, calibrated, link);
  expect(distanceM).toBeLessThan(0.001);
  expect(angleRad).toBeLessThan(0.05 * DEGREE);
}

describe('the arm solver', () => {
  it('has exact derivatives for every kind of parameter', () => {
    const data = dataOf(arm.description, shotsOf(arm, tour.slice(0, 2)), { setup: {} });
    const { model, samples, start } = makePlan(data, resolveSettings(armSettings));
    const { values, sampled } = buildProblem(model, samples, [...model.parameters.keys()], start);
    expect(jacobianError(sampled[1].blocks[0], values)).toBeLessThan(1e-6);
  });

  it('recovers gearing and backlash when asked, and suspects them when not', () => {
    const worn = createArm({ seed: 3, gearing: 0.004, backlashRad: 0.2 * DEGREE });
    const shots = shotsOf(worn, tourOf(worn, 24, 3));
    const result = solveShots(shots, { settings: { gearing: true, backlash: true, links: 'off' } });
    expect(result.verdict).toBe('good');
    ARM.joints.forEach((joint, at) => {
      expect(result.parameter(`${joint}.gearing`).value).toBeCloseTo(worn.gearings[at], 3);
      expect(Math.abs(result.parameter(`${joint}.backlash`).value - worn.backlashes[at])).toBeLessThan(0.03 * DEGREE);
    });
    expect(result.fileOf('not_in_urdf.yaml')).toContain('elbow_joint.backlash');
    expect(solveShots(shots, { settings: { gearing: true, links: 'off' } }).codes).toContain('suspected-backlash');
  });

  it('says how far the tool may be off where noise hides wrong links', () => {
    const bent = createArm({ seed: 13, linkM: 0.002 });
    const { calibrated, metrics, findings } = solveShots(
      shotsOf(bent, tourOf(bent, 16, 13), { noisePx: 0.5, seed: 13 }),
    );
    const { distanceM } = toolError(bent, calibrated);
    expect(distanceM).toBeGreaterThan(3 * metrics.toolSigmaM);
    expect(distanceM).toBeLessThan(2 * metrics.toolSigmaWithLinksM);
    expect(findings.map(({ code }) => code)).toContain('unchecked-links');
  });

  it('frees the links where their lengths are wrong', () => {
    const bent = createArm({ seed: 4, linkM: 0.002 });
    const result = solveShots(shotsOf(bent, tourOf(bent, 24, 4)));
    expect(result.metrics.steps.at(-1).name).toBe('Link mounts');
    expectRecovered(bent, result, ARM.frame);
  });

  it('leaves out a bad sample, and puts right a board that was seen turned round', () => {
    const shots = shotsOf(arm, tour).map((shot, at) => {
      const { measurement } = shot.sightings[0];
      return withView(shot, {
        measurement: {
          ...measurement,
          symmetry: 2,
          pixels: at % 3 ? measurement.pixels : measurement.pixels.toReversed(),
        },
      });
    });
    shots[5].joints = { ...tour[5], elbow_joint: tour[5].elbow_joint + 0.03 };
    const result = solveShots(shots, QUICK);
    expect(result).toMatchObject({ verdict: 'good', metrics: { rejectedSamples: [5] } });
    expectRecovered(arm, result);
  });

  it('finds a camera that the URDF lacks, and adds its frame', () => {
    const urdf = ARM_URDF.replaceAll('camera_optical', 'spare');
    const result = solveShots(shotsOf(arm, tour), { urdf, ...QUICK });
    expect(result.transforms[0]).toMatchObject({ parent: 'tool0', child: ARM.frame });
    expectRecovered(arm, result, ARM.frame);
  });

  it('learns from measured poses that the hand carries the target, against what the URDF suggests', () => {
    const random = new Random(1);
    const shots = tour.map((joints) => {
      const pose = applyStep(invert(arm.T_camera_board(joints)), {
        translation: random.gaussianVector(1e-4),
        rotation: random.gaussianVector(2e-4),
      });
      return {
        joints,
        approach: {},
        sightings: [{ frame: 'tracker', target: 'target', measurement: { kind: 'pose', pose } }],
      };
    });
    const result = solveShots(shots, QUICK);
    expect(result.verdict).toBe('good');
    expect(result.transforms[0]).toMatchObject({ parent: 'base_link', child: 'tracker' });
    const [real, found] = [arm.built, result.calibrated].map((robot) => linkPoses(robot, tour[0]).get('tool0'));
    found.forEach((value, at) => expect(value).toBeCloseTo(real[at], 2));
  });
});

describe('samples that must not give a good result', () => {
  it.each([
    ['a board 1 % larger than stated', { target: { ...DEFAULT_TARGET, squareM: 0.02475 } }, 'suspected-scale'],
    ['a focal length 2 % off', { camera: { ...ARM_CAMERA, fx: 614, fy: 613 } }, 'suspected-lens'],
  ])('%s', (_, claimed, code) => {
    expect(solveShots(shotsOf(arm, tour, { claimed })).codes).toContain(code);
  });

  it('a board that was knocked by 3 mm halfway', () => {
    const knocked = { T_camera_board: (joints) => compose(arm.T_camera_board(joints), fromTranslation([0.003, 0, 0])) };
    const { findings } = solveShots([...shotsOf(arm, tour.slice(0, 8)), ...shotsOf(knocked, tour.slice(8))], QUICK);
    expect(findings[0]).toMatchObject({ code: 'slipped', message: expect.stringContaining('From sample 8 on') });
  });

  it('motion of one joint only', () => {
    const poses = tour.map((_, at) => ({ ...tour[0], wrist_roll_joint: at / 10 }));
    const { verdict, findings } = solveShots(shotsOf(arm, poses), QUICK);
    expect(verdict).toBe('weak');
    expect(findings.find(({ code }) => code === 'undetermined-joints').message).toContain('elbow_joint');
  });

  it.each([
    [
      'no motion',
      shotsOf(
        arm,
        tour.map(() => tour[0]),
      ),
    ],
    ['three samples', shotsOf(arm, tour.slice(0, 3))],
    ['images one pose late', shotsOf(arm, tour.slice(0, 6)).map((shot, at) => ({ ...shot, joints: tour.at(at - 1) }))],
  ])('%s', (_, shots) => {
    const result = solveShots(shots, QUICK);
    expect(result).toMatchObject({ verdict: 'failed', transforms: [], calibrated: undefined });
    expect(result.parameters).toBeUndefined();
  });
});
