import { pinhole, type Camera } from '../../../shared/camera';
import type { GreyImage } from '../../../shared/image';
import { compose, fromRotationVector, fromTranslation, invert, transformPoint, type Pose } from '../../../shared/pose';
import { DEFAULT_TARGET, targetCentre, targetPoints, targetSize, type Target } from '../../../shared/target';
import { scale } from '../../../shared/vector';
import { standardTopic } from '../../formats/ros/codec';
import { Random } from '../../numerics/random';
import { inView, unproject } from '../../vision/lens';
import { renderImage } from '../../vision/render';
import { imageMessage } from './camera';
import type { Demo, DemoOptions } from './demo';
import { streamSource, type Stream } from './streams';

export const STEREO_SIDES = ['left', 'right'].map((side) => ({
  topic: `/${side}/image_raw`,
  frame: `${side}_optical_frame`,
}));
const PERIOD_NS = 1_000_000_000n;
const URDF = `<robot name="stereo_camera">
  <link name="left_optical_frame"/>
  <link name="right_optical_frame"/>
  <joint name="baseline" type="fixed">
    <parent link="left_optical_frame"/>
    <child link="right_optical_frame"/>
    <origin xyz="0.06 0 0"/>
  </joint>
</robot>
`;

export interface MountedCamera {
  camera: Camera;
  /** Takes points from the first camera's frame. */
  T_camera_first: Pose;
}

/** `T_first_board`, as a careful user would hold it: tilted, and towards each part of the image in turn. */
export function boardPose(cameras: readonly MountedCamera[], target: Target, random: Random, turn: number): Pose {
  const [{ camera }] = cameras;
  const points = targetPoints(target);
  const marginPx = camera.width / 40;
  for (let attempt = 0; ; attempt++) {
    const [bearing, out] = [2.4 * turn, 0.36 * 0.98 ** attempt];
    const ray = unproject(camera, [
      camera.width * (0.5 + 1.2 * out * Math.cos(bearing)),
      camera.height * (0.5 + 1.2 * out * Math.sin(bearing)),
    ]);
    const rangeM = ((camera.fx * targetSize(target)[0]) / camera.width) * random.uniform(1.8, 2.8) * 1.002 ** attempt;
    const [lean, tilt] = [random.uniform(0, 2 * Math.PI), random.uniform(0.2, 0.65)];
    const pose = compose(
      fromRotationVector([-ray[1], ray[0], 0], scale(ray, rangeM)),
      fromRotationVector([tilt * Math.cos(lean), tilt * Math.sin(lean), 0]),
      fromRotationVector([0, 0, random.gaussian(0.4)]),
      fromTranslation(scale(targetCentre(target), -1)),
    );
    const isSeen = ({ camera: each, T_camera_first }: MountedCamera): boolean =>
      points.every((point) => inView(each, transformPoint(compose(T_camera_first, pose), point), marginPx));
    if (cameras.every(isSeen)) return pose;
  }
}

export function stereoCameras(seed: number): MountedCamera[] {
  const random = new Random(seed);
  return STEREO_SIDES.map((_, side) => {
    const camera = pinhole(640, 480, 480 + random.gaussian(8));
    const [cx, cy] = [camera.cx + random.gaussian(6), camera.cy + random.gaussian(6)];
    const distortion = [-0.2 + random.gaussian(0.01), 0.06, random.gaussian(0.001), random.gaussian(0.001), 0];
    const T_first_camera = fromRotationVector(
      random.gaussianVector(side * 0.01),
      scale([0.06 + random.gaussian(0.001), random.gaussian(0.001), random.gaussian(0.001)], side),
    );
    return { camera: { ...camera, cx, cy, distortion }, T_camera_first: invert(T_first_camera) };
  });
}

/** What one camera sees of the default chessboard, in the place of this number. */
export function photograph(
  cameras: readonly MountedCamera[],
  side: number,
  seed: number,
  place: number,
): Promise<GreyImage> {
  const { camera, T_camera_first } = cameras[side];
  const T_camera_target = compose(T_camera_first, boardPose(cameras, DEFAULT_TARGET, new Random(seed, place), place));
  return renderImage(camera, [{ target: DEFAULT_TARGET, T_camera_target }], { seed: 2 * place + side });
}

/** An uncalibrated pair, shown the default chessboard in a new place each second. */
export function stereoCameraDemo({ seed, durationS = 15 }: DemoOptions & { seed: number }, label: string): Demo {
  const cameras = stereoCameras(seed);
  const frames = STEREO_SIDES.map(({ frame }) => frame);
  const streams = STEREO_SIDES.map(({ topic, frame }, side): Stream => ({
    topic: standardTopic(topic, 'sensor_msgs/msg/Image', Math.ceil(durationS)),
    atNs: (index) => BigInt(index) * PERIOD_NS,
    message: async (index, stampNs) => imageMessage(await photograph(cameras, side, seed, index), stampNs, frame),
  }));
  return {
    source: streamSource(streams, label),
    urdf: URDF,
    truth: [{ parent: frames[0], child: frames[1], pose: invert(cameras[1].T_camera_first) }],
  };
}
