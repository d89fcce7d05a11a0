import { Option, type Command } from 'commander';
import type { RadarSetup } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import type { Result } from '../../../shared/project';
import { ESTIMATORS, radarSettings } from '../../../shared/settings/radar';
import type { SourceSpec } from '../../../shared/source';
import { calibrate, calibrateOptions } from '../calibrate';
import { defineCommand, repeatable, type Output } from '../command';
import type { SessionFlags } from '../radar-session';
import { rosOptions } from '../ros';
import { printable } from '../terminal';

interface Flags extends SessionFlags {
  lidar?: string;
  radar?: string;
  pairs?: string[];
  initial?: string;
  parallel?: string;
  type?: string;
  params?: string;
  plain?: boolean;
  delete?: string[];
  restore?: string[];
  savePairs?: string;
}

function indicesOf(flag: string, values?: string[]): number[] | undefined {
  return values
    ?.flatMap((value) => value.split(/[\s,]+/).filter(Boolean))
    .map((word) => {
      if (/^\d{1,6}$/.test(word)) return Number(word);
      throw new InputError(`${flag} takes the numbers of pairs, counted from 0, and "${word}" is none.`);
    });
}

async function setupOf(flags: Flags): Promise<RadarSetup> {
  const { readPose } = await import('../../formats/pose-text');
  const poseOf = async (text?: string): Promise<number[] | undefined> =>
    text === undefined ? undefined : [...(await readPose(text))];
  const word = flags.initial?.toLowerCase();
  return {
    lidar: flags.lidar,
    radar: flags.radar,
    initial: word === 'tf' || word === 'none' ? undefined : await poseOf(flags.initial),
    noGuess: word === undefined ? undefined : word === 'none',
    parallel: await poseOf(flags.parallel),
    deleted: indicesOf('--delete', flags.delete),
    kept: indicesOf('--restore', flags.restore),
  };
}

/** The parameter file first, then `--set`, then the flags that name one setting. */
async function settingsOf({ params, set, type, plain }: Flags): Promise<Record<string, string>> {
  const { readRadarParameters } = await import('../../formats/radar/parameters');
  const { settings = {}, ignored = [] } = params === undefined ? {} : await readRadarParameters(params);
  if (ignored.length > 0) process.stderr.write(`${printable(`${params}: ignored ${ignored.join(', ')}`)}\n`);
  const imported = Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, String(value)]));
  return { ...imported, ...set, ...(type && { transformation_type: type }), ...(plain && { plain: 'true' }) };
}

async function radar(recordings: string[], flags: Flags): Promise<Output> {
  const { radarLines } = await import('../radar-text');
  const sources: SourceSpec[] = [
    ...recordings.map((path) => ({ kind: 'recording', path }) as const),
    ...(flags.pairs ?? []).map((path) => ({ kind: 'pairs', path }) as const),
  ];
  if (sources.length === 0 && !flags.capture && !flags.live) {
    throw new InputError('radar needs a recording, --pairs with a file, or --live.');
  }
  if (flags.handsFree && !flags.live) throw new InputError('--hands-free needs --live. A recording always is.');
  const [setup, settled] = [await setupOf(flags), { ...flags, set: await settingsOf(flags) }];
  const output =
    flags.live || (flags.background ?? flags.saveBackground) !== undefined
      ? await (await import('../radar-session')).collectAndSolve(sources, setup, settled)
      : await calibrate({ calibration: 'radar', sources, setup }, settled);
  if (flags.preflight) return output;
  const result = output.json as Result;
  if (flags.savePairs !== undefined)
    await (await import('../../workflows/radar/pairs')).savePairs(result, flags.savePairs);
  return { ...output, lines: [...output.lines, ...radarLines(result)] };
}

export function defineRadar(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'radar [recordings...]',
    description:
      'Place a radar against a lidar, from corner reflectors. In a recording the empty opening and each still placement are found by themselves. The parent is the radar and the child the lidar.',
    options: [
      new Option('--lidar <topic>', "the lidar's point cloud (default: the first)"),
      new Option('--radar <topic>', "the radar's RadarTracks, RadarScan or point cloud (default: the first)"),
      repeatable('--pairs <file>', "use the pairs of a CSV, or of TIER IV's pair file; repeatable"),
      new Option('--initial <pose>', "the lidar in the radar's frame: tf (the default), none or a pose"),
      new Option('--parallel <pose>', 'the lidar in the radar-parallel frame (default: from TF)'),
      new Option('--type <estimator>', `${ESTIMATORS.join(', ')} (default: svd_2d)`),
      new Option('--params <file>', 'take settings from a ROS 2 parameter file'),
      new Option('--plain', "run TIER IV's own method: no weights, rejection or rematching"),
      repeatable('--delete <pairs>', 'leave out these pairs, counted from 0'),
      repeatable('--restore <pairs>', 'use these pairs although they were rejected or deleted'),
      new Option('--save-pairs <file>', "write the pairs used as TIER IV's pair file, or as CSV for a .csv").conflicts(
        'preflight',
      ),
      new Option('--background <file>', 'use a saved background, so that no empty opening is needed').conflicts(
        'preflight',
      ),
      new Option('--save-background <file>', 'write the background as a PCD').conflicts('preflight'),
      new Option('--live', "listen on ROS 2, and offer the services and topics of TIER IV's calibrator").conflicts(
        'preflight',
      ),
      new Option('--hands-free', 'with --live: learn the background and add pairs unasked, until there are enough'),
      ...rosOptions(),
      ...calibrateOptions(),
    ],
    settings: radarSettings,
    examples: [
      'radar run.mcap --lidar /sensing/lidar/front/pointcloud_raw --radar /sensing/radar/front_center/objects_raw',
      'radar --pairs pairs.csv --initial "-2.5 0.15 0.9 0 0 -1.57"',
      'radar --live --hands-free --domain 7',
    ],
    run: radar,
  });
}
