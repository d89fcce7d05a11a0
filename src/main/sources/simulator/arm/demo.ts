// The demo arm on its tour, as its drivers would publish it.
import { standardTopic } from '../../../formats/ros/codec';
import type { JointValues } from '../../../robot/kinematics';
import { cameraInfoMessage, imageMessage } from '../camera';
import type { Demo } from '../demo';
import { headerOf, latchedStreams, streamSource, type Stream } from '../streams';
import { ARM_CAMERA, createArm } from './arm';
import { ARM, ARM_URDF } from './description';
import { calibratedRobot, toolError } from './judge';
import { approachOf, HOME_POSE, tourOf } from './tour';

const REST_S = 1.5;
const POSE_S = 3;
const POSES = 24;

export function jointStateMessage(joints: JointValues, stampNs: bigint): object {
  return {
    header: headerOf(stampNs),
    name: Object.keys(joints),
    position: Object.values(joints),
    velocity: [],
    effort: [],
  };
}

export function armDemo(
  { seed, durationS = POSES * POSE_S - REST_S }: { seed: number; durationS?: number },
  label: string,
): Demo {
  const arm = createArm({ seed });
  const tour = tourOf(arm, Math.ceil(durationS / POSE_S) + 1, seed);
  const stanceAt = (seconds: number): [joints: JointValues, approach: JointValues] => {
    const stop = Math.floor(seconds / POSE_S);
    const share = Math.max(0, (seconds - stop * POSE_S - REST_S) / (POSE_S - REST_S));
    if (share === 0) return [tour[stop], approachOf(tour[stop - 1] ?? tour[0], tour[stop])];
    const between = ARM.joints.map((name) => [
      name,
      tour[stop][name] + ((1 - Math.cos(Math.PI * share)) / 2) * (tour[stop + 1][name] - tour[stop][name]),
    ]);
    return [Object.fromEntries(between), approachOf(tour[stop], tour[stop + 1])];
  };
  const stream = (
    name: string,
    type: string,
    rateHz: number,
    message: (seconds: number, stampNs: bigint) => ReturnType<Stream['message']>,
  ): Stream => ({
    topic: standardTopic(name, type, Math.max(1, Math.round(durationS * rateHz))),
    atNs: (index) => (BigInt(index) * 1_000_000_000n) / BigInt(rateHz),
    message: (index, stampNs) => message(index / rateHz, stampNs),
  });
  const streams = [
    ...latchedStreams({ urdf: ARM_URDF, description: arm.description, joints: HOME_POSE }),
    stream('/joint_states', 'sensor_msgs/msg/JointState', 20, (seconds, stampNs) =>
      jointStateMessage(stanceAt(seconds)[0], stampNs),
    ),
    stream(ARM.infoTopic, 'sensor_msgs/msg/CameraInfo', 4, (_, stampNs) =>
      cameraInfoMessage(ARM_CAMERA, stampNs, ARM.frame),
    ),
    stream(ARM.topic, 'sensor_msgs/msg/Image', 4, async (seconds, stampNs) =>
      imageMessage(await arm.photograph(...stanceAt(seconds)), stampNs, ARM.frame),
    ),
  ];
  const mount = arm.built.joints.filter(({ name }) => name === ARM.mount);
  return {
    source: streamSource(streams, label),
    urdf: ARM_URDF,
    truth: [
      ...mount.map(({ parent, child, origin }) => ({ parent, child, pose: origin })),
      { parent: 'base_link', child: 'target', pose: arm.T_base_board },
    ],
    judge: (result) =>
      result.metrics.urdf
        ? [{ parent: 'base_link', child: ARM.tool, ...toolError(arm, calibratedRobot(arm.description, result)) }]
        : [],
  };
}
