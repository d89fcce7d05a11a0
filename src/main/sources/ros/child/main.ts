// The only process that loads rclnodejs. It runs in the user's ROS environment.
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../../../shared/errors';
import type { Envelope } from '../channel';
import type { ChildTask, Order } from '../protocol';
import { Host } from './host';
import { loaderIn, startNode } from './rcl';
import { channel, report } from './report';

const PULSE_MS = 500;
/** Most of the domain is discovered in the first moments, and subscriptions wait for that. */
const EARLY_PULSES_MS = [50, 100, 200, 350];

async function runNode(runtime: string, name: string): Promise<void> {
  const ros = await startNode(runtime, name);
  const host = new Host(ros);
  const pulse = setInterval(() => host.pulse(), PULSE_MS);
  const early = EARLY_PULSES_MS.map((delayMs) => setTimeout(() => host.pulse(), delayMs));
  const leave = async (): Promise<void> => {
    for (const timer of [pulse, ...early]) clearInterval(timer);
    await host.carryOutWill();
    ros.rcl.shutdown();
    process.exit(0);
  };
  if (!process.connected) return leave();
  process.on('message', (envelope: Envelope<Order>) => {
    const order = channel.open(envelope);
    if (order?.op === 'leave') process.disconnect();
    else if (order) host.obey(order);
  });
  process.once('disconnect', leave);
  // Ctrl-C reaches the whole process group, and main needs this node to stop the robot with.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
  report({ op: 'ready' });
}

/** Turns each prefix's interface packages into JavaScript, in a folder of its own. */
async function generate({ runtime, prefixes }: Extract<ChildTask, { task: 'generate' }>): Promise<void> {
  const generator = loaderIn(runtime)('./rosidl_gen/index.cjs') as { generateInPath(prefix: string): Promise<void> };
  const generated = join(runtime, 'rclnodejs', 'generated');
  for (const { prefix, into } of prefixes) {
    await mkdir(join(generated, 'srv_msg'), { recursive: true });
    await generator.generateInPath(prefix);
    // This fails only if another process got there first.
    await rename(generated, into).catch(() => rm(generated, { recursive: true }));
  }
  process.exit(0);
}

const task = JSON.parse(process.argv[2]) as ChildTask;
(task.task === 'node' ? runNode(task.runtime, task.name) : generate(task)).catch((error: unknown) => {
  process.stderr.write(`${messageOf(error)}\n`, () => process.exit(1));
});
