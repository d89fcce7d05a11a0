import { describe, expect, it } from 'vitest';
import { closedForm } from '../../../src/main/calibrations/hand-eye/closed-form';
import { AT, pairBlock, valuesOf } from '../../../src/main/calibrations/hand-eye/pair-block';
import { Random } from '../../../src/main/numerics/random';
import {
  compose,
  fromRotationVector,
  invert,
  poseError,
  translationOf,
  withTranslation,
} from '../../../src/shared/pose';
import { DEGREE, scale } from '../../../src/shared/vector';
import { handEyeTrial, MOTIONS } from '../../support/hand-eye-trials';
import { jacobianError } from '../../support/jacobian';

const anyPose = (random: Random) => fromRotationVector(random.gaussianVector(1), random.gaussianVector(0.3));

describe('the closed form', () => {
  it.each([0, 1e-7, 1, Math.PI - 1e-7, Math.PI])('recovers a mount turned by %f, from half turns alone', (angle) => {
    const random = new Random(3);
    const [X, Z] = [fromRotationVector([0.6 * angle, 0, 0.8 * angle], [0.1, 0.02, -0.05]), anyPose(random)];
    const hands = Array.from({ length: 7 }, (_, at) => MOTIONS['half turns'](random, at));
    const { distanceM, angleRad } = poseError(closedForm(hands.map((A) => ({ A, B: compose(invert(Z), A, X) }))).X, X);
    expect(distanceM + angleRad).toBeLessThan(1e-4);
  });
});

describe('hand-eye', () => {
  it.each(['X', 'Z'] as const)('has exact derivatives with positions compared at %s', (pivot) => {
    const random = new Random(1);
    const [A, X, Z] = [anyPose(random), anyPose(random), anyPose(random)];
    const handAt = (offsetS: number) => withTranslation(A, [A[3] + offsetS, A[7], A[11]]);
    const block = pairBlock(
      { row: 0, B: compose(invert(Z), A, X), handAt },
      { X, Z },
      { sigmaM: 1, sigmaRad: 1, pivot },
    );
    expect(block.parameters).toHaveLength(AT.count);
    expect(jacobianError(block, valuesOf({ X, Z }, 0))).toBeLessThan(1e-5);
  });

  it.each([
    ['stations', 0],
    ['stations', Math.PI],
    ['half turns', 2],
  ] as const)('recovers a mount from %s, turned by %f', (motion, angleRad) => {
    const result = handEyeTrial({ motion, seed: 2, angleRad });
    expect(result.verdict).toBe('good');
    expect(result.distanceM).toBeLessThan(0.002);
    expect(result.angleRad).toBeLessThan(0.2 * DEGREE);
    expect(Math.max(...result.scores)).toBeLessThan(4);
  });

  it.each([-0.037, 1.7e9])('finds a time offset of %f s', (offsetS) => {
    const { verdict, metrics, distanceM } = handEyeTrial({ motion: 'stream', seed: 1, offsetS });
    expect(verdict).toBe('good');
    expect(metrics.timeOffsetS).toBeCloseTo(offsetS, 2);
    expect(distanceM).toBeLessThan(0.002);
  });

  it('names and leaves out wild pairs', () => {
    const result = handEyeTrial({
      motion: 'stations',
      seed: 4,
      spoil: (B, row, random) => ([3, 11].includes(row) ? anyPose(random) : B),
    });
    expect(result).toMatchObject({ verdict: 'good', metrics: { rejectedPairs: [3, 11] } });
    expect(result.distanceM).toBeLessThan(0.002);
  });

  it('reports motion about one axis, and gives no sigma along it', () => {
    const { verdict, codes, transforms, angleRad, scores } = handEyeTrial({ motion: 'one axis', seed: 1 });
    expect([verdict, codes]).toEqual(['weak', ['unobservable-axis']]);
    expect(Object.entries(transforms[0].sigma).filter(([, sigma]) => sigma === null)).toEqual([['z', null]]);
    expect(angleRad).toBeLessThan(0.3 * DEGREE);
    expect(Math.max(...scores)).toBeLessThan(4);
  });

  it.each([
    ['a turntable', { motion: 'turntable' }, 'unobservable-axis'],
    ['no turns', { motion: 'no turns' }, 'no-rotation'],
    ['three stations', { motion: 'stations', count: 3 }, 'few-poses'],
  ] as const)('fails on %s', (_, trial, code) => {
    expect(handEyeTrial({ ...trial, seed: 1 })).toMatchObject({
      verdict: 'failed',
      transforms: [],
      codes: expect.arrayContaining([code]),
    });
  });

  it('is never good on turns of a degree or two', () => {
    for (let seed = 1; seed <= 20; seed += 3)
      expect(handEyeTrial({ motion: 'small turns', seed }).verdict).not.toBe('good');
  });

  it('fails on unrelated poses, and on millimetres', () => {
    expect(handEyeTrial({ motion: 'stations', seed: 1, spoil: (_B, _row, random) => anyPose(random) }).verdict).toBe(
      'failed',
    );
    expect(
      handEyeTrial({ motion: 'stations', seed: 1, spoil: (B) => withTranslation(B, scale(translationOf(B), 1000)) })
        .verdict,
    ).toBe('failed');
  });

  it('notices a target printed 4 % too small', () => {
    const result = handEyeTrial({
      motion: 'stations',
      seed: 1,
      spoil: (B) => withTranslation(B, scale(translationOf(B), 1.04)),
    });
    expect(result).toMatchObject({ verdict: 'weak', codes: expect.arrayContaining(['scale-mismatch']) });
  });

  it('reads inverted camera poses with a warning, and without one when told', () => {
    const trial = { motion: 'stations', seed: 1, spoil: invert } as const;
    const [guessed, told] = [
      handEyeTrial(trial),
      handEyeTrial({ ...trial, settings: { cameraPoses: 'target-in-camera' } }),
    ];
    expect([guessed.codes, told.codes]).toEqual([['inverted-poses'], []]);
    expect(guessed.transforms).toEqual(told.transforms);
    expect(told.distanceM).toBeLessThan(0.002);
  });

  it('does not call it good when the camera slips half way', () => {
    const slip = fromRotationVector([0.04, 0, 0], [0.02, 0, 0]);
    for (const from of [8, 10, 14]) {
      expect(
        handEyeTrial({ motion: 'stations', seed: 5, spoil: (B, row) => (row < from ? B : compose(B, slip)) }).verdict,
      ).not.toBe('good');
    }
  });
});
