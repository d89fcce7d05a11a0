import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/main/numerics/random';
import { rootMeanSquare } from '../../../src/main/numerics/statistics';
import { findChessboard } from '../../../src/main/vision/chessboard/find';
import { detectTarget, detectTargets } from '../../../src/main/vision/detect';
import { project } from '../../../src/main/vision/lens';
import { distance } from '../../../src/main/vision/pixels';
import { locate, sightingOf } from '../../../src/main/vision/pose';
import { renderImage, type RenderOptions } from '../../../src/main/vision/render';
import { pinhole, type Camera } from '../../../src/shared/camera';
import type { GreyImage } from '../../../src/shared/image';
import { compose, fromTranslation, fromXyzRpy, poseError, transformPoint } from '../../../src/shared/pose';
import {
  DEFAULT_TARGET,
  facingSign,
  symmetriesOf,
  targetCentre,
  targetPoints,
  type Detection,
  type Target,
} from '../../../src/shared/target';
import { scale, type Vec3 } from '../../../src/shared/vector';

const CAMERA = { ...pinhole(400, 300, 330), distortion: [-0.2, 0.05, 0, 0, 0] };
const CHARUCO: Target = {
  kind: 'charuco',
  columns: 6,
  rows: 4,
  squareM: 0.05,
  markerM: 0.035,
  dictionary: 'DICT_4X4_50',
};
const marker = (id: number): Target => ({ kind: 'aruco', id, sizeM: 0.08, dictionary: 'DICT_6X6_250' });

function place(target: Target, at: Vec3 = [0, 0, 0.4], rpy: Vec3 = [0.3, -0.3, 0.2]) {
  const facing = fromXyzRpy([0, 0, 0], [facingSign(target) > 0 ? Math.PI : 0, 0, 0]);
  return {
    target,
    T_camera_target: compose(fromXyzRpy(at, rpy), facing, fromTranslation(scale(targetCentre(target), -1))),
  };
}
type Placed = ReturnType<typeof place>;

function errorPx({ target, T_camera_target }: Placed, detection?: Detection, camera: Camera = CAMERA) {
  const points = targetPoints(target);
  return detection
    ? rootMeanSquare(
        detection.ids.map((id, n) =>
          distance(detection.pixels[n], project(camera, transformPoint(T_camera_target, points[id]))),
        ),
      )
    : Infinity;
}

async function shoot(placed: Placed, options?: RenderOptions, camera: Camera = CAMERA) {
  return errorPx(placed, await detectTarget(await renderImage(camera, [placed], options), placed.target), camera);
}

const retouched = (image: GreyImage, change: (grey: number, x: number, y: number) => number): GreyImage => ({
  ...image,
  data: image.data.map((grey, at) => change(grey, at % image.width, Math.floor(at / image.width))),
});

describe('chessboards', () => {
  const board = place(DEFAULT_TARGET);

  it.each([0, 0.8, 1.6, 3.1, 4.4])('keeps the order of the corners when turned by %f', async (yaw) => {
    expect(await shoot(place(DEFAULT_TARGET, [0, 0, 0.42], [0.3, 0.2, yaw]))).toBeLessThan(0.05);
  });

  it('is found blurred, noisy, steep, far, and at the rim of a fisheye', async () => {
    expect(await shoot(board, { blurPx: 3 })).toBeLessThan(0.2);
    expect(await shoot(board, { noise: 25 })).toBeLessThan(0.3);
    expect(await shoot(place(DEFAULT_TARGET, [0, 0, 0.35], [1.15, 0, 0.3]))).toBeLessThan(0.1);
    expect(await shoot(place(DEFAULT_TARGET, [0.2, 0.1, 1.2]))).toBeLessThan(0.1);
    expect(
      await shoot(place(DEFAULT_TARGET, [0.09, 0, 0.09], [0, 0.7, 0]), {}, pinhole(400, 400, 120, 'equidistant')),
    ).toBeLessThan(0.2);
  });

  it('is found in uneven light, and beside a tiled floor and clutter', async () => {
    const image = await renderImage(CAMERA, [board]);
    expect(
      errorPx(
        board,
        await detectTarget(
          retouched(image, (grey, x) => grey * (0.05 + (x / 410) ** 2)),
          DEFAULT_TARGET,
        ),
      ),
    ).toBeLessThan(0.1);
    const cluttered = retouched(image, (grey, x, y) =>
      y > 255 ? 255 * (((x >> 3) + (y >> 3)) % 2) : x < 50 ? new Random(x >> 3, y >> 3).index(256) : grey,
    );
    expect(errorPx(board, await detectTarget(cluttered, DEFAULT_TARGET))).toBeLessThan(0.05);
  });

  it('leaves out a corner under a finger', async () => {
    const hidden = project(CAMERA, transformPoint(board.T_camera_target, targetPoints(DEFAULT_TARGET)[20]));
    const detection = await detectTarget(
      retouched(await renderImage(CAMERA, [board]), (grey, x, y) => (distance([x, y], hidden) < 10 ? 140 : grey)),
      DEFAULT_TARGET,
    );
    expect(detection?.ids).toEqual([...Array(54).keys()].filter((id) => id !== 20));
    expect(errorPx(board, detection)).toBeLessThan(0.05);
  });

  it('takes no board of another size, and says which it saw', async () => {
    const image = await renderImage(CAMERA, [board]);
    for (const [columns, rows] of [
      [8, 6],
      [10, 7],
    ])
      expect(findChessboard(image, columns, rows)).toEqual({ other: [9, 6] });
    expect(await shoot(place(DEFAULT_TARGET, [0.22, 0, 0.4]))).toBe(Infinity);
  });

  it.each([
    [8, 6, 1],
    [6, 6, 3],
    [7, 7, 1],
  ])('numbers a %i x %i board in one of the ways that it lists', async (columns, rows, others) => {
    const placed = place({ kind: 'chessboard', columns, rows, squareM: 0.025 }, [0, 0, 0.42], [0.2, 0.2, 2]);
    const { ids, pixels } = (await detectTarget(await renderImage(CAMERA, [placed]), placed.target))!;
    expect(symmetriesOf(placed.target)).toHaveLength(others);
    const errors = [ids, ...symmetriesOf(placed.target)].map((numbering) =>
      errorPx(placed, { ids: numbering, pixels }),
    );
    expect(Math.min(...errors)).toBeLessThan(0.05);
  });
});

describe('markers', () => {
  it('finds the part of a ChArUco board that is in view, and no board of another layout', async () => {
    const placed = place(CHARUCO, [0.15, 0, 0.35], [0.2, 0.1, 3]);
    const image = await renderImage(CAMERA, [placed]);
    const detection = await detectTarget(image, CHARUCO);
    expect(detection?.ids.length).toBeLessThan(15);
    expect(errorPx(placed, detection)).toBeLessThan(0.08);
    expect(await detectTarget(image, { ...CHARUCO, columns: 4, rows: 6 })).toBeUndefined();
  });

  it('finds several markers and their poses, but not one that occurs twice', async () => {
    const placed = [130, 131, 7, 7].map((id, k) =>
      place(marker(id), [k % 2 ? 0.1 : -0.1, k < 2 ? 0.08 : -0.08, 0.45], [0.4, 0.3, k]),
    );
    const found = await detectTargets(await renderImage(CAMERA, placed), [130, 131, 7, 9].map(marker));
    expect(found.slice(2)).toEqual([undefined, undefined]);
    for (const k of [0, 1]) {
      expect(errorPx(placed[k], found[k])).toBeLessThan(0.15);
      expect(
        poseError(locate(CAMERA, sightingOf(placed[k].target, found[k]!))!.T_camera_target, placed[k].T_camera_target)
          .distanceM,
      ).toBeLessThan(0.001);
    }
  });
});
