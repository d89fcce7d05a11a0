import { Option, type Command } from 'commander';
import { NO_ROS } from '../../../shared/live';
import { defineCommand, type Output } from '../command';
import { interruption, rosOptions, targetOf, tell, type RosFlags } from '../ros';

async function run(_: string[], flags: RosFlags & { prepare?: boolean }): Promise<Output> {
  if (flags.prepare) {
    const { prepare } = await import('../../sources/ros/supervisor');
    const { runtime } = await prepare(await targetOf(flags), { signal: interruption(), onStage: tell });
    return { json: { runtime }, lines: [`The ROS 2 client is ready in ${runtime}`] };
  }
  const installs = await (await import('../../sources/ros/install/find')).findInstalls();
  const lines = installs.map(({ title, setup }) => (setup ? `${title}: ${setup}` : title));
  return { json: { installs }, lines: lines.length > 0 ? lines : [NO_ROS] };
}

export function defineRos(program: Command): void {
  defineCommand(program, {
    usage: 'ros',
    description:
      'List the ROS 2 installs and workspaces on this computer. The first is the one that other commands use by default.',
    options: [rosOptions()[0], new Option('--prepare', 'instead, do the slow part of the first connection now')],
    examples: ['ros', 'ros --prepare --setup ~/ament_ws/install/setup.bash'],
    run,
  });
}
