// The demo arm on ROS 2: a trajectory controller, joint states and a camera.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { GreyImage } from '../../../../shared/image';
import type { RosTarget } from '../../../../shared/live';
import { encodeMessage } from '../../../formats/ros/codec';
import type { JointValues } from '../../../robot/kinematics';
import { ARM_CAMERA, createArm } from '../../simulator/arm/arm';
import { jointStateMessage } from '../../simulator/arm/demo';
import { ARM, ARM_URDF } from '../../simulator/arm/description';
import { approachOf, tourOf } from '../../simulator/arm/tour';
import { cameraInfoMessage, imageMessage } from '../../simulator/camera';
import { createDemo } from '../../simulator/demo';
import { RosLink, type GoalContext } from '../link';
import { SIMULATED_TOPIC } from '../live/live-source';
import { nowNs, type GoalOutcome } from '../protocol';
import { TYPES } from '../robot/profiles';
import type { LinkOptions } from '../supervisor';
import { requireAlone } from './alone';
import type { TrajectoryGoal } from './goals';
import type { Simulation, SimulationOptions } from './simulate';

/** The build puts every chunk beside the worker's entry. */
const WORKER_FILE = './simulated-camera.js';
const IMAGE_TYPE = 'sensor_msgs/msg/Image';
const JOINTS_MS = 20;
const IMAGE_MS = 200;
const INVALID_JOINTS = -2;

export async function simulateArm(
  target: RosTarget,
  { seed = 1, speed = 1 }: SimulationOptions,
  linkOptions: LinkOptions,
): Promise<Simulation> {
  const link = await RosLink.open(target, { ...linkOptions, name: 'demo_arm' });
  const displaced = await requireAlone(link);
  const arm = createArm({ seed });
  let [joints, approach]: JointValues[] = [tourOf(arm, 1, seed)[0], {}];
  let newest: object | undefined;

  async function follow(
    { trajectory: { joint_names: names, points } }: TrajectoryGoal,
    { signal }: GoalContext,
  ): Promise<GoalOutcome> {
    if (names.some((name) => !ARM.joints.includes(name)))
      return { end: 'aborted', result: { error_code: INVALID_JOINTS } };
    const [mine, startMs] = [(newest = {}), performance.now()];
    for (const { positions, time_from_start: time } of points) {
      const [from, fromMs] = [joints, performance.now()];
      const to = { ...from, ...Object.fromEntries(names.map((name, at) => [name, positions[at]])) };
      const lengthMs = Math.max(1, startMs + (time.sec * 1e3 + time.nanosec / 1e6) / speed - fromMs);
      approach = {
        ...approach,
        ...Object.fromEntries(Object.entries(approachOf(from, to)).filter(([, side]) => side)),
      };
      for (let share = 0; share < 1; await sleep(JOINTS_MS / 2)) {
        if (signal.aborted || newest !== mine) return { end: signal.aborted ? 'cancelled' : 'aborted' };
        share = Math.min(1, (performance.now() - fromMs) / lengthMs);
        joints = Object.fromEntries(ARM.joints.map((name) => [name, from[name] + share * (to[name] - from[name])]));
      }
    }
    return { end: 'succeeded', result: { error_code: 0 } };
  }

  link.advertise(SIMULATED_TOPIC, 'std_msgs/msg/Bool', { latched: true }).publish({ data: true });
  link.advertise('/robot_description', 'std_msgs/msg/String', { latched: true }).publish({ data: ARM_URDF });
  link.serveAction('/arm_controller/follow_joint_trajectory', TYPES.trajectory, follow);
  const states = link.advertise('/joint_states', 'sensor_msgs/msg/JointState');
  const [images, infos] = [
    link.advertise(ARM.topic, IMAGE_TYPE),
    link.advertise(ARM.infoTopic, 'sensor_msgs/msg/CameraInfo'),
  ];
  const renderer = new Worker(new URL(WORKER_FILE, import.meta.url), { workerData: { seed } });
  let picture: { joints: JointValues; image?: GreyImage } | undefined;
  async function expose(): Promise<void> {
    const stampNs = nowNs();
    infos.publish(cameraInfoMessage(ARM_CAMERA, stampNs, ARM.frame));
    if (!images.listeners || (picture && !picture.image)) return;
    if (picture?.joints !== joints) {
      picture = { joints };
      renderer.postMessage([joints, approach]);
      [picture.image] = (await once(renderer, 'message')) as GreyImage[];
    }
    if (picture.image) images.publish(encodeMessage(IMAGE_TYPE, imageMessage(picture.image, stampNs, ARM.frame)));
  }
  const timers = [
    setInterval(() => states.publish(jointStateMessage(joints, nowNs())), JOINTS_MS),
    setInterval(expose, IMAGE_MS),
  ];
  return {
    truth: createDemo({ robot: 'arm', seed }).truth,
    displaced,
    async close() {
      for (const timer of timers) clearInterval(timer);
      await Promise.all([renderer.terminate(), link.close()]);
    },
  };
}
