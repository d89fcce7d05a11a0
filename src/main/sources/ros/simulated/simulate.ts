import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../../../shared/errors';
import type { RosTarget } from '../../../../shared/live';
import { parseUrdf } from '../../../robot/urdf';
import { createDemo, type Demo } from '../../simulator/demo';
import type { SceneName } from '../../simulator/scenes';
import { RosLink } from '../link';
import { STRETCH3, STRETCH4 } from '../robot/profiles';
import type { LinkOptions } from '../supervisor';
import { requireAlone } from './alone';
import { descriptionIn, jointStatesOf } from './description';
import type { LidarJob, Stance } from './lidar-worker';
import { Machine } from './machine';
import { offerServices } from './services';
import { Topics } from './topics';

export interface SimulationOptions {
  robot?: 'stretch4' | 'stretch3' | 'arm' | 'stereo-camera';
  scene?: string;
  seed?: number;
  homed?: boolean;
  charge?: number;
  speed?: number;
  /** A Stretch 4's namespace. */
  prefix?: string;
  /** Report the Stretch 4's arm as it is, without its driver's wrong factor. */
  trueArm?: boolean;
  /** Firings of each lidar channel in a scan. 0: no lidars. */
  columns?: number;
  bestEffort?: boolean;
}

export interface Simulation {
  truth: Demo['truth'];
  /** Aborts when another robot turns up on the domain. The simulation must then be closed. */
  displaced: AbortSignal;
  close(): Promise<void>;
}

/** The build puts every chunk beside the worker's entry. */
const WORKER_FILE = './simulated-lidars.js';
const SLOW_MS = 100;

async function startLidars(job: LidarJob): Promise<{ stand(stance: Stance): void; close(): Promise<unknown> }> {
  const worker = new Worker(new URL(WORKER_FILE, import.meta.url), { workerData: job });
  await once(worker, 'message');
  return {
    stand: (stance) => worker.postMessage(stance),
    close: () => (worker.postMessage('close'), once(worker, 'exit')),
  };
}

/** Puts a simulated Stretch on a ROS 2 domain. */
export async function simulate(
  target: RosTarget,
  options: SimulationOptions,
  linkOptions: LinkOptions = {},
): Promise<Simulation> {
  const {
    robot = 'stretch4',
    scene = 'room',
    seed = 1,
    homed = false,
    charge = 0.87,
    speed = 1,
    columns = 900,
    bestEffort = false,
  } = options;
  if (robot === 'arm') return (await import('./arm')).simulateArm(target, options, linkOptions);
  if (robot === 'stereo-camera')
    return (await import('./stereo-camera')).simulateStereoCamera(target, options, linkOptions);
  const dialect = robot === 'stretch4' ? STRETCH4 : STRETCH3;
  if (options.prefix && (dialect !== STRETCH4 || !/^[a-z]\w*$/i.test(options.prefix))) {
    throw new InputError('Only a Stretch 4 takes a prefix, of letters, digits and underscores.');
  }
  const prefix = options.prefix ? `/${options.prefix}` : '';
  const demo = createDemo({ robot: 'stretch4', scene, seed });
  const urdf = descriptionIn(dialect, demo.urdf);
  const link = await RosLink.open(target, { ...linkOptions, name: 'stretch_driver' });
  const displaced = await requireAlone(link);

  const machine = new Machine({ dialect, homed, charge, speed });
  const armDivisor = machine.isFour && !options.trueArm ? 5 : 4;
  const topics = new Topics(link, machine, { prefix, urdf, description: parseUrdf(urdf, 'stretch4.urdf'), armDivisor });
  offerServices(link, machine, prefix, () => topics.limits());
  const job = { target, prefix, scene: scene.toLowerCase() as SceneName, seed, columns, bestEffort, urdf };
  const lidars = columns > 0 ? await startLidars(job) : undefined;

  let lastMs = performance.now();
  const cycle = setInterval(
    () => {
      const nowMs = performance.now();
      machine.step(Math.min(nowMs - lastMs, SLOW_MS) / 1000);
      lastMs = nowMs;
      topics.fast();
      lidars?.stand({ joints: jointStatesOf(dialect, machine.mechanism.pose), base: machine.mechanism.base });
    },
    1000 / (machine.isFour ? 100 : 30),
  );
  const slow = setInterval(() => topics.slow(), SLOW_MS);
  return {
    truth: demo.truth,
    displaced,
    async close() {
      for (const timer of [cycle, slow]) clearInterval(timer);
      await Promise.all([lidars?.close(), link.close()]);
    },
  };
}
