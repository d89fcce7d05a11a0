import { describe, expect, it } from 'vitest';
import type { Random } from '../../../src/main/numerics/random';
import { stereoCameras } from '../../../src/main/sources/simulator/stereo-camera';
import { project, unproject } from '../../../src/main/vision/lens';
import { compose, fromRotationVector, fromRows, invert, poseError, transformPoint } from '../../../src/shared/pose';
import type { Pixel } from '../../../src/shared/target';
import { DEGREE, dot, vectorAt, type Vec3 } from '../../../src/shared/vector';
import { alone, cameraTrial, LENSES } from '../../support/camera-trials';

const ordinary = { cameras: alone(LENSES.ordinary), seed: 1 };
const shaken = (pixels: Pixel[], random: Random, sigma: number) =>
  pixels.map(([u, v]): Pixel => [u + random.gaussian(sigma), v + random.gaussian(sigma)]);
const held = (turn: Vec3, place: Vec3) =>
  compose(fromRotationVector(turn, place), fromRotationVector([0, 0, 0], [-0.1, -0.06, 0]));

describe('intrinsics', () => {
  it.each([
    ['ordinary', 'auto', 'plumb_bob'],
    ['wide', 'rational_polynomial', 'rational_polynomial'],
    ['fisheye', 'auto', 'equidistant'],
  ] as const)('recovers the %s lens with the model set to %s', (lens, setting, model) => {
    const result = cameraTrial({ cameras: alone(LENSES[lens]), seed: 1, count: 20, settings: { model: setting } });
    expect(result).toMatchObject({ verdict: 'good', intrinsics: { model } });
    expect(result.focalError).toBeLessThan(0.004);
    expect(Math.max(...result.scores)).toBeLessThan(4);
  });

  it('does not call plumb_bob good on a fisheye', () => {
    const { verdict, codes } = cameraTrial({
      cameras: alone(LENSES.fisheye),
      seed: 1,
      settings: { model: 'plumb_bob' },
    });
    expect(verdict).not.toBe('good');
    expect(codes).toContain('wrong-model');
  });

  it('leaves out and names a blurred image', () => {
    const result = cameraTrial({
      ...ordinary,
      spoil: (pixels, moment, _, random) => (moment === 6 ? shaken(pixels, random, 2) : pixels),
    });
    expect(result).toMatchObject({ verdict: 'good', metrics: { views: 14 } });
    expect(result.findings.find(({ code }) => code === 'outliers')?.message).toContain('image 6');
  });

  it.each<[string, Vec3]>([
    ['faces the camera', [0, 0, 0]],
    ['keeps one tilt', [0.5, 0, 0]],
  ])('gives no answer when the board always %s', (_, turn) => {
    const result = cameraTrial({
      ...ordinary,
      poseAt: (random) =>
        held(turn, [random.uniform(-0.12, 0.12), random.uniform(-0.1, 0.1), random.uniform(0.45, 0.6)]),
    });
    expect(result).toMatchObject({ verdict: 'failed', codes: expect.arrayContaining(['little-tilt']) });
    expect(result.intrinsics).toBeUndefined();
  });

  it('is weak when the board stays in the middle', () => {
    const result = cameraTrial({ ...ordinary, poseAt: (random) => held(random.gaussianVector(0.4), [0, 0, 0.6]) });
    expect(result).toMatchObject({ verdict: 'weak', codes: expect.arrayContaining(['poor-coverage']) });
  });

  it('counts a board that never moves as one view', () => {
    expect(cameraTrial({ ...ordinary, poseAt: () => held([0.4, 0.2, 0], [0, 0, 0.4]) })).toMatchObject({
      verdict: 'failed',
      metrics: { views: 1 },
    });
  });

  it('does not call it good when the zoom changes half way', () => {
    const zoomed = (pixels: Pixel[]) => pixels.map(([u, v]): Pixel => [335 + 1.15 * (u - 335), 231 + 1.15 * (v - 231)]);
    expect(
      cameraTrial({ ...ordinary, spoil: (pixels, moment) => (moment < 8 ? pixels : zoomed(pixels)) }).verdict,
    ).not.toBe('good');
  });
});

describe('stereo', () => {
  const cameras = stereoCameras(2);
  const errorOf = ({ transforms }: ReturnType<typeof cameraTrial>) =>
    poseError(fromRows(transforms[0].matrix), invert(cameras[1].T_camera_first));

  it('recovers the baseline, and rectifies so that rows agree and disparity gives depth', () => {
    const result = cameraTrial({ cameras, seed: 1 });
    expect(result.verdict).toBe('good');
    expect(errorOf(result).distanceM).toBeLessThan(0.0008);
    expect(errorOf(result).angleRad).toBeLessThan(0.2 * DEGREE);
    const [left, right] = result.cameras!.map(({ camera, R, P }, side) => {
      const ray = unproject(
        camera,
        project(cameras[side].camera, transformPoint(cameras[side].T_camera_first, [0.1, -0.08, 0.5])),
      );
      const [x, y, z] = [0, 3, 6].map((row) => dot(vectorAt(R, row), ray));
      return { u: (P[0] * x) / z + P[2], v: (P[5] * y) / z + P[6], P };
    });
    expect(Math.abs(left.v - right.v)).toBeLessThan(0.15);
    expect(left.P[3]).toBe(0);
    expect(-right.P[3] / (left.u - right.u)).toBeCloseTo(0.5, 2);
  });

  it('sorts out a symmetric board that the two cameras number from opposite ends', () => {
    const target = { kind: 'chessboard', columns: 8, rows: 6, squareM: 0.03 } as const;
    const result = cameraTrial({
      cameras,
      seed: 1,
      target,
      spoil: (pixels, moment, camera) => (camera && moment % 3 ? pixels.toReversed() : pixels),
    });
    expect(result).toMatchObject({ verdict: 'good', metrics: { pairs: 15 } });
    expect(errorOf(result).distanceM).toBeLessThan(0.0008);
  });

  it('fails when the right images are one moment late', () => {
    let earlier: Pixel[] | undefined;
    const late = (pixels: Pixel[], _: number, camera: number) => {
      if (!camera) return pixels;
      const shown = earlier ?? pixels;
      earlier = pixels;
      return shown;
    };
    expect(cameraTrial({ cameras, seed: 1, spoil: late })).toMatchObject({
      verdict: 'failed',
      codes: expect.arrayContaining(['inconsistent-pairs']),
    });
  });

  it('warns of swapped cameras', () => {
    const swapped = [cameras[0], { ...cameras[1], T_camera_first: invert(cameras[1].T_camera_first) }];
    expect(cameraTrial({ cameras: swapped, seed: 1 })).toMatchObject({
      verdict: 'weak',
      codes: expect.arrayContaining(['swapped-cameras']),
    });
  });
});
