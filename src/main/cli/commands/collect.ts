import { createInterface } from 'node:readline';
import { Option, type Command } from 'commander';
import type { Advice } from '../../../shared/arm-review';
import { InputError } from '../../../shared/errors';
import { quantity } from '../../../shared/kinematic-review';
import { armSettings } from '../../../shared/settings/arm';
import { resolveSettings } from '../../../shared/settings/declare';
import type { Trigger } from '../../workflows/arm/studio/collect';
import type { Request } from '../../workflows/workflow';
import { defineCommand, numeric, type CommonFlags, type Output } from '../command';
import { descriptionOptions, readUrdfFlag, type DescriptionFlags } from '../description';
import { durationOption, rosOptions, tell, terminalConfirm, usingLive, yesOption, type RosFlags } from '../ros';
import { difference, table } from '../text';
import { armOptions, armSetupOf, sampleSourceOf, type ArmSetupFlags } from './kinematic-arm';

interface Flags extends CommonFlags, ArmSetupFlags, DescriptionFlags {
  urdf?: string;
}

interface CollectFlags extends Flags, RosFlags {
  out: string;
  still?: number;
  visit?: number;
  byHand?: boolean;
  duration?: number;
  yes?: boolean;
}

const setupOptions = (): Option[] => [
  new Option('--urdf <file>', "the robot's URDF or xacro, in place of its own"),
  ...descriptionOptions(),
  ...armOptions(),
];

async function requestOf(flags: Flags): Promise<Request<'arm'>> {
  return {
    setup: await armSetupOf(flags),
    settings: resolveSettings(armSettings, flags.set),
    urdf: await readUrdfFlag(flags),
    basis: {},
  };
}

const sigmaText = ({ sigmaM, sigmaRad }: { sigmaM: number; sigmaRad: number }): string =>
  difference({ distanceM: sigmaM, angleRad: sigmaRad });
const summaryOf = ({ samples, coverage }: Advice): string =>
  `${samples} sample${samples === 1 ? '' : 's'}${coverage?.tool ? `, which give the tool a sigma of ${sigmaText(coverage.tool)}` : ''}.`;

function enterKey(): Trigger {
  tell('Enter takes a sample; q and Enter finishes.');
  const orders: ReturnType<Trigger['poll']>[] = [];
  const lines = createInterface(process.stdin)
    .on('line', (line) => orders.push(/^\s*q/i.test(line) ? 'finish' : 'take'))
    .on('close', () => orders.push('finish'));
  return { poll: () => orders.shift() ?? 'wait', close: () => lines.close() };
}

async function collect(_: string[], flags: CollectFlags): Promise<Output> {
  const { collectSamples } = await import('../../workflows/arm/studio/collect');
  const request = await requestOf(flags);
  const { out: path, still, visit, duration: durationS } = flags;
  const advice = await usingLive(flags, { robot: Boolean(visit) }, (live, signal) =>
    collectSamples(live, request, {
      path,
      still,
      visit,
      durationS,
      signal,
      confirm: terminalConfirm(flags),
      byHand: flags.byHand ? enterKey : undefined,
      tell,
    }),
  );
  const { samples, coverage, stopped } = advice;
  return {
    json: { path, samples, tool: coverage?.tool, stopped },
    lines: [...(stopped ? [stopped] : []), summaryOf(advice), `Wrote ${path}`],
    verdict: stopped ? 'failed' : undefined,
  };
}

async function suggest(paths: string[], flags: Flags & { count: number }): Promise<Output> {
  const { Desk } = await import('../../workflows/arm/studio/desk');
  const [desk, request, saved] = [new Desk(), await requestOf(flags), paths.map(sampleSourceOf)];
  const { robot } = await desk.describe(saved[0], request).finally(() => desk.close());
  const advice = await desk.advise({ saved, shots: [], count: flags.count }, { robot, request });
  const { samples, coverage, poses } = advice;
  if (!coverage)
    throw new InputError(
      `${paths.join(', ')}: no sample shows the target, and poses are suggested around those that do.`,
    );
  const rows = poses.map(({ joints, tool }) => [
    ...coverage.joints.map(({ name, unit }) => quantity(joints[name], unit)),
    sigmaText(tool),
  ]);
  const lines = rows.length
    ? table([[...coverage.joints.map(({ name }) => name), "The tool's sigma then"], ...rows])
    : ['No pose was found that is clear and keeps the target in view.'];
  return { json: { samples, tool: coverage.tool, poses }, lines: [summaryOf(advice), '', ...lines] };
}

export function defineCollect(program: Command): void {
  const count = { min: 1, max: 100, integer: true };
  defineCommand<CollectFlags>(program, {
    usage: 'collect',
    description:
      "Take an arm's samples from a live robot, for kinematic. One is taken whenever the robot is still in a new pose with the target in view; --visit then moves it through suggested poses.",
    options: [
      new Option('--out <file>', 'the MCAP file to write').makeOptionMandatory(),
      numeric(
        '--still <count>',
        'stop waiting after this many samples (default: 1 with --visit alone, else no limit)',
        {
          ...count,
          max: 400,
        },
      ),
      new Option('--by-hand', 'take a sample only when Enter is pressed'),
      numeric('--visit <count>', 'then move the robot through this many suggested poses', count),
      durationOption('how long to wait for still poses'),
      yesOption(),
      ...setupOptions(),
      ...rosOptions(),
    ],
    settings: armSettings,
    examples: ['collect --board 9x6 --square 0.025 --still 4 --visit 16 --out samples.mcap'],
    run: collect,
  });
  defineCommand<Flags & { count: number }>(program, {
    usage: 'suggest <samples...>',
    description:
      "Name the poses that would shrink the uncertainty of an arm's calibration most. poses lists each one's joints, in radians and metres.",
    options: [numeric('--count <poses>', 'how many', count).default(5), ...setupOptions()],
    settings: armSettings,
    examples: ['suggest samples.csv --urdf robot.urdf --count 10'],
    run: suggest,
  });
}
