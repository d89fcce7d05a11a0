// The demo's stereo pair on ROS 2. It is shown a board in one place after another.
import { setTimeout as sleep } from 'node:timers/promises';
import type { RosTarget } from '../../../../shared/live';
import { encodeMessage } from '../../../formats/ros/codec';
import { imageMessage } from '../../simulator/camera';
import { createDemo } from '../../simulator/demo';
import { photograph, STEREO_SIDES, stereoCameras } from '../../simulator/stereo-camera';
import { RosLink } from '../link';
import { SIMULATED_TOPIC } from '../live/live-source';
import { nowNs } from '../protocol';
import type { LinkOptions } from '../supervisor';
import { requireAlone } from './alone';
import type { Simulation, SimulationOptions } from './simulate';

const IMAGE_TYPE = 'sensor_msgs/msg/Image';
const IMAGE_MS = 200;
const PAUSE_MS = 2000;

export async function simulateStereoCamera(
  target: RosTarget,
  { seed = 1, speed = 1 }: SimulationOptions,
  linkOptions: LinkOptions,
): Promise<Simulation> {
  const link = await RosLink.open(target, { ...linkOptions, name: 'demo_stereo_camera' });
  const displaced = await requireAlone(link);
  link.advertise(SIMULATED_TOPIC, 'std_msgs/msg/Bool', { latched: true }).publish({ data: true });
  const publishers = STEREO_SIDES.map(({ topic }) => link.advertise(topic, IMAGE_TYPE));
  const cameras = stereoCameras(seed);
  let isOver = false;
  async function film(): Promise<void> {
    for (let place = 0; !isOver; place++) {
      while (!isOver && !publishers.some(({ listeners }) => listeners)) await sleep(IMAGE_MS);
      const images = await Promise.all(cameras.map((_, side) => photograph(cameras, side, seed, place)));
      for (let shownMs = 0; !isOver && shownMs < PAUSE_MS / speed; shownMs += IMAGE_MS) {
        const stampNs = nowNs();
        for (const [side, { frame }] of STEREO_SIDES.entries())
          publishers[side].publish(encodeMessage(IMAGE_TYPE, imageMessage(images[side], stampNs, frame)));
        await sleep(IMAGE_MS);
      }
    }
  }
  const filming = film();
  return {
    truth: createDemo({ robot: 'stereo-camera', seed }).truth,
    displaced,
    async close() {
      isOver = true;
      await filming;
      await link.close();
    },
  };
}
