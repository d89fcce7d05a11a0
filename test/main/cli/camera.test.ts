import { unzipSync } from 'fflate';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseCameraInfo } from '../../../src/main/formats/camera-info';
import { fromQuaternion, fromRows, poseError, type Quaternion } from '../../../src/shared/pose';
import { DEGREE, type Vec3 } from '../../../src/shared/vector';
import { boresight, boresightJson } from '../../support/cli';
import { dataPath, lacksData } from '../../support/data';
import { temporaryFolders } from '../../support/folders';
import { loadWithPyYaml } from '../../support/pyyaml';
import { ros1Header, writeRos1 } from '../../support/ros1';

const newFolder = temporaryFolders();
const BOARD = ['--board', '9x6', '--square', '0.025'];
const filesIn = (set: string, pattern: RegExp) =>
  readdirSync(dataPath('kinematic', set))
    .filter((name) => pattern.test(name))
    .map((name) => dataPath('kinematic', set, name));

describe.skipIf(lacksData('The camera command'))("OpenCV's photographs", () => {
  it('fits the left camera to 0.20 px over all 13 views, with f within 1 % of the published one', async () => {
    const out = newFolder();
    const { verdict, metrics, intrinsics } = await boresightJson(
      'camera',
      ...filesIn('opencv-chessboard', /^left.*jpg/),
      ...BOARD,
      '--out',
      out,
    );
    expect([verdict, metrics.views]).toEqual(['good', 13]);
    expect(metrics.rmsPx).toBeLessThanOrEqual(0.2);
    const [published] = filesIn('opencv-chessboard', /yml/).map((path) =>
      parseCameraInfo(readFileSync(path, 'utf8'), path),
    );
    for (const f of [intrinsics.fx, intrinsics.fy]) expect(Math.abs(f / published.K[0] - 1)).toBeLessThan(0.01);
    expect(loadWithPyYaml(readFileSync(join(out, 'camera.yaml'), 'utf8'))).toMatchObject({
      image_width: 640,
      distortion_model: 'plumb_bob',
      camera_matrix: {
        rows: 3,
        cols: 3,
        data: [intrinsics.fx, 0, intrinsics.cx, 0, intrinsics.fy, intrinsics.cy, 0, 0, 1],
      },
      distortion_coefficients: { rows: 1, cols: 5, data: intrinsics.distortion },
    });
  });

  it('finds the board in all 26, and takes the pair through a project into the bundle', async () => {
    const [project, bundle] = ['pair.boresight', 'bundle.zip'].map((name) => join(newFolder(), name));
    await boresightJson('project', 'new', project);
    const result = await boresightJson(
      'camera',
      dataPath('kinematic/opencv-chessboard'),
      ...BOARD,
      '--project',
      project,
      '--accept',
    );
    expect(result).toMatchObject({ verdict: 'good', metrics: { detected: 26, views: 26, pairs: 13 } });
    expect(result.metrics.epipolarPx).toBeLessThan(0.15);
    await boresightJson('export', project, '--out', bundle);
    const right = parseCameraInfo(
      Buffer.from(unzipSync(readFileSync(bundle))['cameras/right.yaml']).toString(),
      'right.yaml',
    );
    expect(-right.P[3] / right.P[0]).toBeCloseTo(result.metrics.baselineM, 9);
    expect(result.metrics.baselineM).toBeCloseTo(0.0832, 3);
  });

  it('reads them from a ROS 1 bag too', async () => {
    const bag = join(newFolder(), 'photos.bag');
    const messages = filesIn('opencv-chessboard', /^left0[1-4]/).map((path, k) => [
      '/head/image_raw/compressed',
      { header: ros1Header('eye', k + 1), format: 'jpeg', data: readFileSync(path) },
      k + 1,
    ]);
    writeRos1(bag, { '/head/image_raw/compressed': 'sensor_msgs/CompressedImage' }, messages);
    const { verdict, cameras, metrics, intrinsics } = await boresightJson('camera', bag, ...BOARD);
    expect([verdict, metrics.views, cameras[0].name, cameras[0].frame]).toEqual(['weak', 4, 'head', 'eye']);
    expect(Math.abs(intrinsics.fx / 535.9 - 1)).toBeLessThan(0.02);
  });

  it('says which board it saw when squares were counted in place of corners', async () => {
    const { status, stdout } = await boresight(
      'camera',
      ...filesIn('opencv-chessboard', /^left01/),
      '--board',
      '10x7',
      '--square',
      '0.025',
    );
    expect(status).toBe(1);
    expect(stdout).toContain('One of 9 × 6 inner corners was seen');
  });
});

describe.skipIf(lacksData('The hand-eye command'))('public hand-eye data', () => {
  it.each<[string, RegExp[], string[], Vec3, Quaternion, number]>([
    ['ethz-robot-arm', [/hinge/, /target_ir/], [], [-0.004, -0.02, 0.002], [-0.605, 0.369, -0.368, 0.603], -0.018],
    ['ethz-primesense-1', [/vicon/, /W_camera/], [], [0.075, 0.044, 0.03], [-0.42, 0.364, -0.567, 0.608], 0.03],
    ['jhu-hand-eye', [/Pairs/], ['--eye-to-hand'], [0.013, 0.103, -0.001], [0.03, 0.705, 0.709, -0.013], 0],
  ])('agrees with the plain fit of %s', async (set, files, flags, xyz, quaternion, offsetS) => {
    const { verdict, transforms, metrics } = await boresightJson(
      'hand-eye',
      ...files.flatMap((file) => filesIn(set, file)),
      ...flags,
    );
    const { distanceM, angleRad } = poseError(fromRows(transforms[0].matrix), fromQuaternion(xyz, quaternion));
    expect([verdict, transforms[0].parent, transforms[0].child]).toEqual([
      'good',
      'hand',
      flags.length ? 'target' : 'camera',
    ]);
    expect(distanceM).toBeLessThan(0.015);
    expect(angleRad).toBeLessThan(DEGREE);
    expect(Math.abs(metrics.timeOffsetS - offsetS)).toBeLessThan(0.015);
    if (set === 'jhu-hand-eye') expect(metrics.rejectedPairs).toEqual([36]);
  });
});

it('calibrates the simulated pair from its rendered images', async () => {
  const { results, errors } = await boresightJson(
    'demo',
    join(newFolder(), 'demo'),
    '--robot',
    'stereo-camera',
    '--duration',
    '9',
  );
  expect(results).toMatchObject([{ verdict: 'good', simulated: true }]);
  expect(errors[0].distanceM).toBeLessThan(0.0002);
  expect(errors[0].angleRad).toBeLessThan(0.05 * DEGREE);
});

it.each([
  ['camera', 'photo.jpg', BOARD, /photo.jpg: is not a JPEG or PNG image/],
  ['hand-eye', 'poses.csv', [], /poses.csv: is not a table of poses/],
])('%s names a file that is something else', async (command, name, flags, message) => {
  const path = join(newFolder(), name);
  writeFileSync(path, 'Dear robot,\n');
  const { status, stderr } = await boresight(command, path, ...flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});
