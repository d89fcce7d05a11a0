import { solveCameras } from '../../src/main/calibrations/camera/solve';
import { Random } from '../../src/main/numerics/random';
import { boardPose, type MountedCamera } from '../../src/main/sources/simulator/stereo-camera';
import { project } from '../../src/main/vision/lens';
import { pinhole, type Camera } from '../../src/shared/camera';
import { compose, IDENTITY, transformPoint, type Pose } from '../../src/shared/pose';
import { cameraSettings } from '../../src/shared/settings/camera';
import { resolveSettings } from '../../src/shared/settings/declare';
import { DEFAULT_TARGET, targetPoints, type Pixel, type Target } from '../../src/shared/target';

export const LENSES = {
  ordinary: { ...pinhole(640, 480, 530), cx: 335, cy: 231, fy: 532, distortion: [-0.27, 0.08, 0.001, -0.0005, 0] },
  long: { ...pinhole(1920, 1080, 5000), cx: 940, distortion: [0.1, 0, 0, 0, 0] },
  wide: {
    ...pinhole(1280, 960, 600, 'rational_polynomial'),
    cy: 500,
    distortion: [0.5, -0.2, 0.001, 0.002, 0.03, 0.85, -0.12, 0.02],
  },
  fisheye: { ...pinhole(1280, 960, 380, 'equidistant'), cx: 655, distortion: [0.03, -0.01, 0.002, 0] },
} satisfies Record<string, Camera>;

export const alone = (camera: Camera): MountedCamera[] => [{ camera, T_camera_first: IDENTITY }];

export interface CameraTrial {
  cameras: MountedCamera[];
  seed: number;
  count?: number;
  target?: Target;
  /** In place of a careful user's poses. */
  poseAt?: (random: Random, moment: number) => Pose;
  spoil?: (pixels: Pixel[], moment: number, camera: number, random: Random) => Pixel[];
  settings?: Record<string, unknown>;
}

/** Solves from projected corners with 0.15 px of noise, so that many trials cost little. */
export function cameraTrial({
  cameras,
  seed,
  count = 15,
  target = DEFAULT_TARGET,
  poseAt,
  spoil = (pixels) => pixels,
  settings,
}: CameraTrial) {
  const [random, points] = [new Random(seed), targetPoints(target)];
  const shots = Array.from({ length: count }, (_, moment) => {
    const T_first_board = poseAt?.(random, moment) ?? boardPose(cameras, target, random, moment);
    return cameras.map(({ camera: lens, T_camera_first }, camera) => {
      const exact = points.map((point) => project(lens, transformPoint(compose(T_camera_first, T_first_board), point)));
      const pixels = spoil(
        exact.map(([u, v]): Pixel => [u + random.gaussian(0.15), v + random.gaussian(0.15)]),
        moment,
        camera,
        random,
      );
      const image = { width: 0, height: 0, data: new Uint8Array() };
      return {
        image,
        width: lens.width,
        height: lens.height,
        camera,
        moment,
        label: `image ${moment}`,
        detections: [{ ids: [...points.keys()], pixels }],
      };
    });
  }).flat();
  const names = cameras.map((_, k) => ({ name: ['left', 'right'][k], frame: ['left', 'right'][k] }));
  const { outcome } = solveCameras(
    { cameras: names, shots, target, findings: [] },
    resolveSettings(cameraSettings, settings),
    { progress: () => {}, threads: 1 },
  );
  const [{ camera: truth }] = cameras;
  return {
    ...outcome,
    codes: outcome.findings.map(({ code }) => code),
    focalError: Math.abs((outcome.intrinsics?.fx ?? NaN) / truth.fx - 1),
    /** The errors of fx, fy, cx and cy, in their own sigmas. */
    scores: (outcome.parameters ?? [])
      .slice(0, 4)
      .map(({ value, sigma }, k) => Math.abs(value - [truth.fx, truth.fy, truth.cx, truth.cy][k]) / sigma!),
  };
}
