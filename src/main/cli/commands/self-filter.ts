import { Option, type Command } from 'commander';
import { InputError } from '../../../shared/errors';
import type { Result } from '../../../shared/project';
import { linkPaddingsOf, withCalibratedPadding } from '../../../shared/self-filter';
import { selfFilterSettings } from '../../../shared/settings/self-filter';
import { calibrate, calibrateOptions, type CalibrateFlags } from '../calibrate';
import { defineCommand, type Output } from '../command';
import { filterChoices, filterOptions, filterRequest, type FilterFlags } from '../filter-flags';
import { durationOption, rosOptions } from '../ros';
import { showProgress } from '../terminal';
import { resultLines, table } from '../text';
import { follow, type FollowFlags } from './body-live';

interface Flags extends CalibrateFlags, FilterFlags, FollowFlags {
  live?: boolean;
  out?: string;
  calibrate?: boolean;
  saveConfig?: string;
}

function paddingLines(result: Result): string[] {
  const rows = linkPaddingsOf(result).map(({ link, returns, paddingM, offsetM, disagrees }) => [
    link,
    String(returns),
    `${Math.round(1000 * paddingM)} mm`,
    `${Math.round(1000 * offsetM)} mm${disagrees ? ', disagrees' : ''}`,
  ]);
  return rows.length ? ['', ...table([['Link', 'Returns', 'Padding', 'Offset'], ...rows])] : [];
}

const countLines = ({ metrics: { points, scans, removed, inside, shadow, clipped } }: Result): string[] => [
  `Removed ${removed} of ${points} points in ${scans} scans: ${inside} inside, ${shadow} in shadow, ${clipped} clipped.`,
];

async function calibratePadding(paths: string[], flags: Flags): Promise<Output> {
  const { setup, settings } = await filterChoices(flags);
  const sources = paths.map((path) => ({ kind: 'recording', path }) as const);
  return calibrate({ calibration: 'self-filter', sources, setup, details: paddingLines }, { ...flags, set: settings });
}

async function selfFilter(paths: string[], flags: Flags): Promise<Output> {
  const { out, saveConfig } = flags;
  if (flags.live) {
    if (paths.length > 0) throw new InputError('--live takes no recording.');
    const request = await filterRequest(flags);
    return follow(flags, async (live) =>
      (await import('../../workflows/self-filter/live')).republishFiltered(live, request),
    );
  }
  const calibrates = flags.calibrate ?? flags.preflight ?? flags.accept ?? flags.capture;
  if (!calibrates && out === undefined)
    throw new InputError('self-filter needs --out with the MCAP file to write, --calibrate or --live.');
  if ((out !== undefined && paths.length !== 1) || (paths.length === 0 && !flags.capture))
    throw new InputError('self-filter needs one recording.');
  let output = calibrates ? await calibratePadding(paths, flags) : undefined;
  if (output && (flags.preflight || output.verdict === 'failed')) return output;
  const padding = output?.json as Result | undefined;
  const chosen = await filterRequest(flags);
  const request = { ...chosen, setup: withCalibratedPadding(chosen.setup, padding) };
  if (out !== undefined) {
    const take = {
      source: { kind: 'recording', path: paths[0] } as const,
      span: { startS: flags.from, endS: flags.to },
    };
    const { runTask } = await import('../../workflows/run-task');
    const result = await runTask(
      { name: 'filter', input: { take, request, path: out, padding } },
      { inline: true, onProgress: showProgress },
    );
    const lines = resultLines(result, [...paddingLines(result), ...countLines(result)]);
    output = { json: result, lines, verdict: result.verdict };
  }
  if (!output || output.verdict === 'failed') return output as Output;
  if (saveConfig !== undefined)
    await (
      await import('../../workflows/self-filter/config')
    ).saveFilterYaml(saveConfig, request, output.json as Result);
  const written = [out, saveConfig].filter((path) => path !== undefined);
  return {
    ...output,
    json: { ...output.json, written },
    lines: [...output.lines, ...written.map((path) => `Wrote ${path}`)],
  };
}

export function defineSelfFilter(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'self-filter [recordings...]',
    description:
      "Remove the robot's own returns from a recording. The kept points are written under the same topic, frame, stamps and fields, and other topics are copied. metrics.points and metrics.removed count them.",
    options: [
      ...filterOptions(),
      new Option('--out <file>', 'the MCAP file to write'),
      new Option('--calibrate', "first find each link's least padding; the robot must stand in clear space"),
      new Option('--save-config <file>', 'write the settings as a robot_body_filter YAML'),
      ...calibrateOptions(),
      new Option('--live', 'republish live scans under /self_filter and their own topic').conflicts([
        'out',
        'calibrate',
        'saveConfig',
        'preflight',
      ]),
      durationOption('with --live: how long'),
      ...rosOptions(),
    ],
    settings: selfFilterSettings,
    examples: [
      'self-filter run.mcap --topic /lidar_points_left --urdf robot.urdf --out filtered.mcap',
      'self-filter clear-space.mcap --calibrate --save-config body_filter.yaml',
    ],
    run: selfFilter,
  });
}
