import { describe, expect, it } from 'vitest';
import { encodeMessage, standardTopic } from '../../../src/main/formats/ros/codec';
import { ARM_CAMERA, createArm } from '../../../src/main/sources/simulator/arm/arm';
import { jointStateMessage } from '../../../src/main/sources/simulator/arm/demo';
import { ARM, ARM_URDF } from '../../../src/main/sources/simulator/arm/description';
import { tourOf } from '../../../src/main/sources/simulator/arm/tour';
import { imageMessage } from '../../../src/main/sources/simulator/camera';
import { headerOf, streamSource } from '../../../src/main/sources/simulator/streams';
import { renderImage } from '../../../src/main/vision/render';
import { sight } from '../../../src/main/workflows/arm/sight';
import { workflow } from '../../../src/main/workflows/arm/workflow';
import { fromXyzRpy, quaternionOf, translationOf } from '../../../src/shared/pose';
import { armSettings } from '../../../src/shared/settings/arm';
import { resolveSettings } from '../../../src/shared/settings/declare';
import { context } from '../../support/arm-trials';

const arm = createArm({ seed: 1 });
const requestOf = (setup, basis = {}) => ({
  setup,
  basis,
  settings: resolveSettings(armSettings),
  urdf: { text: ARM_URDF, fileName: 'arm.urdf' },
});

/** A second at each pose, with a tracker's PoseStamped. */
function tracked(poses) {
  const stream = (name, type, message) => ({
    topic: standardTopic(name, type, 10 * poses.length),
    atNs: (index) => BigInt(index) * 100_000_000n,
    message: (index, stampNs) => message(poses[Math.floor(index / 10)], stampNs),
  });
  const poseMessage = (joints, stampNs) => {
    const [[x, y, z], [qx, qy, qz, w]] = [translationOf, quaternionOf].map((of) => of(arm.T_camera_board(joints)));
    return {
      header: headerOf(stampNs, ARM.frame),
      pose: { position: { x, y, z }, orientation: { x: qx, y: qy, z: qz, w } },
    };
  };
  const streams = [
    stream('/joint_states', 'sensor_msgs/msg/JointState', jointStateMessage),
    stream('/tag', 'geometry_msgs/msg/PoseStamped', poseMessage),
  ];
  return { source: streamSource(streams, 'tracked') };
}

describe('the arm workflow', () => {
  it('samples a topic of poses at each stop, and validates on a second recording', async () => {
    const readings = [tracked(tourOf(arm, 12, 1)), tracked(tourOf(arm, 3, 2))];
    const { outcome } = await workflow.solve(readings, requestOf({ validateLast: true }), context);
    expect(outcome).toMatchObject({ verdict: 'good', metrics: { samples: 12 } });
    expect(outcome.metrics.validationRmsM).toBeLessThan(3e-4);
  });

  it("looks only for markers on the robot's links, through the project's own lens", async () => {
    const marker = (id, link) => ({
      name: `marker_${id}`,
      link,
      target: { kind: 'aruco', id, sizeM: 0.047, dictionary: 'DICT_6X6_250' },
    });
    const markers = [marker(130, 'base_link'), marker(245, undefined)];
    const placed = markers.map(({ target }, at) => ({
      target,
      T_camera_target: fromXyzRpy([0.1 * at, 0, 0.4], [3, 0, 0]),
    }));
    const topic = standardTopic(ARM.topic, 'sensor_msgs/msg/Image', 1);
    const data = encodeMessage(topic.type, imageMessage(await renderImage(ARM_CAMERA, placed, {}), 0n, ARM.frame));
    const taken = { record: { joints: {}, approach: {}, frame: ARM.frame }, image: { topic, data } };
    const basis = { camera: { cameras: [{ camera: ARM_CAMERA }], sensors: [{ topic: `${ARM.topic}/compressed` }] } };

    const { sightings } = await sight(taken, arm.description, requestOf({ markers }, basis));
    expect(sightings).toMatchObject([
      { target: 'marker_130', on: { link: 'base_link' }, measurement: { camera: ARM_CAMERA } },
    ]);
    await expect(sight(taken, arm.description, requestOf({ markers }))).rejects.toThrow('no calibrated CameraInfo');
  });
});
