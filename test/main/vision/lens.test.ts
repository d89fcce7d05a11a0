import { describe, expect, it } from 'vitest';
import { cornerBlock } from '../../../src/main/vision/corner-block';
import { inView, lensValues, project, unproject } from '../../../src/main/vision/lens';
import { pinhole } from '../../../src/shared/camera';
import { DEFAULT_TARGET, targetPoints, type Pixel } from '../../../src/shared/target';
import { LENSES } from '../../support/camera-trials';
import { jacobianError } from '../../support/jacobian';

describe.each(Object.entries(LENSES))('the %s lens', (_, camera) => {
  it('takes a pixel to its ray and back', () => {
    for (const share of [0.08, 0.5, 0.9]) {
      const pixel: Pixel = [share * camera.width, share * camera.height];
      project(camera, unproject(camera, pixel)).forEach((value, axis) => expect(value).toBeCloseTo(pixel[axis], 6));
    }
  });

  it('has exact derivatives', () => {
    const points = targetPoints(DEFAULT_TARGET);
    const block = cornerBlock(camera, 6, [{ kind: 'transform', at: 0 }], { points, pixels: points.map(() => [0, 0]) });
    expect(
      jacobianError(block, Float64Array.from([-0.05, 0.02, 0.4, 0.3, -0.2, 0.5, ...lensValues(camera)])),
    ).toBeLessThan(1e-4);
  });
});

it('projects as OpenCV does', () => {
  // From cv2.projectPoints and cv2.fisheye.projectPoints.
  const expected = {
    ordinary: [546.853601, 89.325396],
    wide: [876.492224, 342.376612],
    fisheye: [806.333889, 378.61074],
  };
  for (const [lens, pixel] of Object.entries(expected)) {
    project(LENSES[lens as keyof typeof LENSES], [0.3, -0.2, 0.7]).forEach((value, axis) =>
      expect(value).toBeCloseTo(pixel[axis], 4),
    );
  }
});

it('does not see what lies behind it, or what the distortion folds into the image', () => {
  const camera = { ...pinhole(640, 480, 500), distortion: [-0.3, 0, 0, 0, 0] };
  expect(project(camera, [1.7, 0, 1])[0]).toBeLessThan(640);
  expect([inView(camera, [0.2, 0, 1]), inView(camera, [1.7, 0, 1]), inView(camera, [0.2, 0, -1])]).toEqual([
    true,
    false,
    false,
  ]);
});
