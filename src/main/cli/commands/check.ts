import { Option, type Command } from 'commander';
import { titleOf } from '../../../shared/calibrations';
import { DRIFT_HEADLINES, type DriftReport } from '../../../shared/drift';
import { InputError } from '../../../shared/errors';
import { checkSettings } from '../../../shared/settings/check';
import { resolveSettings } from '../../../shared/settings/declare';
import { changeLines } from '../change-text';
import { defineCommand, numeric, type Output } from '../command';
import { openProject, usingProject } from '../in-project';
import { rosOptions, usingLive, type RosFlags } from '../ros';
import { showProgress } from '../terminal';
import { findingLines } from '../text';

interface Flags extends RosFlags {
  from?: number;
  to?: number;
  live?: boolean;
  duration: number;
}

async function measure([folder, ...paths]: string[], flags: Flags): Promise<DriftReport> {
  if (Boolean(flags.live) === paths.length > 0) throw new InputError('check needs either a recording or --live.');
  const { checkDrift, checkedResults } = await import('../../workflows/drift/check');
  const settings = resolveSettings(checkSettings, flags.set);
  const project = await openProject(folder, { readOnly: true });
  const sensors = checkedResults(project).flatMap((result) => result.sensors);
  if (!flags.live) {
    const take = {
      source: (await import('../../workflows/sources')).specFor(paths),
      span: { startS: flags.from, endS: flags.to },
    };
    return usingProject(project, flags, (_, options) => checkDrift(project, take, settings, options));
  }
  const { withLiveTake } = await import('../../workflows/live/take');
  const topics = sensors.map(({ topic }) => topic);
  return usingLive(flags, { sensors: topics }, async ({ source }, signal) => {
    // The seconds count from the first scans. A lidar that stays silent is named by the solve.
    for (const topic of topics) source.listen(topic);
    await source.next(topics, 0n, signal).catch(() => undefined);
    const options = {
      durationS: flags.duration,
      setup: topics,
      signal,
      threads: flags.threads,
      onProgress: showProgress,
    };
    return withLiveTake(source, options, (take, rest) => checkDrift(project, take, settings, rest));
  });
}

async function check(operands: string[], flags: Flags): Promise<Output> {
  const report = await measure(operands, flags);
  const lines = [
    `${DRIFT_HEADLINES[report.state]}${report.simulated ? ' (simulated data)' : ''}`,
    ...findingLines(report.findings),
    ...report.comparisons.flatMap(({ calibration, state, changes }) => [
      '',
      `${titleOf(calibration)}: ${state}`,
      ...changeLines(changes, ['accepted', 'now']),
    ]),
  ];
  return { json: report, lines, verdict: report.verdict };
}

export function defineCheck(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'check <project> [recording...]',
    description:
      'Say whether lidars and floor still agree with the accepted results, and which sensor moved. It reads a recording, a cloud file for each lidar, or the live robot, and changes nothing. The exit status is 1 if something moved or could not be measured.',
    options: [
      numeric('--from <seconds>', 'start this long after the first message').conflicts('live'),
      numeric('--to <seconds>', 'end this long after the first message').conflicts('live'),
      new Option('--live', 'listen to the robot over ROS 2'),
      numeric('--duration <seconds>', 'with --live: how long to listen', { min: 0.1, max: 60 }).default(3),
      ...rosOptions(),
    ],
    settings: checkSettings,
    examples: ['check robot.boresight this-morning.mcap', 'check robot.boresight --live'],
    run: check,
  });
}
