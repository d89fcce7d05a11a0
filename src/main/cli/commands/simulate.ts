import { Option, type Command } from 'commander';
import { toRows } from '../../../shared/pose';
import type { SimulationOptions } from '../../sources/ros/simulated/simulate';
import { defineCommand, numeric, type Output } from '../command';
import { durationOption, interruption, rosOptions, targetOf, tell, untilInterrupted, type RosFlags } from '../ros';

type Flags = RosFlags & SimulationOptions & { duration?: number };

async function run(_: string[], flags: Flags): Promise<Output> {
  const { simulate } = await import('../../sources/ros/simulated/simulate');
  const [target, signal] = [await targetOf(flags), interruption()];
  const simulation = await simulate(target, flags, { signal, onStage: tell });
  const name = flags.robot?.startsWith('stretch') ? 'Stretch' : flags.robot?.replace('-', ' ');
  tell(`A simulated ${name} is on domain ${target.domainId}. Ctrl-C ends it.`);
  await untilInterrupted(AbortSignal.any([signal, simulation.displaced]), flags.duration);
  await simulation.close();
  simulation.displaced.throwIfAborted();
  const truth = simulation.truth.map(({ parent, child, pose }) => ({ parent, child, matrix: toRows(pose) }));
  return { json: { simulated: true, domainId: target.domainId, truth }, lines: ['The simulation has ended.'] };
}

export function defineSimulate(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'simulate',
    description:
      "Put a simulated Stretch on ROS 2, with its lidars and its driver's interface. Connect to it to rehearse.",
    options: [
      ...rosOptions(),
      new Option('--robot <name>', "the driver's dialect, the demo arm, or a stereo pair that is shown a board")
        .choices(['stretch4', 'stretch3', 'arm', 'stereo-camera'])
        .default('stretch4'),
      new Option('--scene <name>', 'the kind of place that the robot stands in'),
      numeric('--seed <number>', 'picks the room, the true mounts and the noise', { integer: true }),
      new Option('--homed', 'start homed'),
      numeric('--charge <share>', "the battery's charge, from 0 to 1", { max: 1 }),
      numeric('--speed <factor>', 'move this many times faster than life', { min: 0.1, max: 100 }),
      new Option('--prefix <name>', "put a Stretch 4's topics and services under this name"),
      new Option('--true-arm', "report a Stretch 4's arm without its driver's wrong factor"),
      numeric('--columns <count>', 'firings of each lidar channel in a scan (default: 900); 0 for no lidars', {
        max: 1800,
        integer: true,
      }),
      new Option('--best-effort', 'publish the lidars as best effort'),
      durationOption('how long to run'),
    ],
    examples: ['simulate --domain 42', 'simulate --domain 42 --robot stretch3 --homed'],
    run,
  });
}
