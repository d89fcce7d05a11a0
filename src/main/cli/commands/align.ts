import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { GUESS_ORIGINS, type AlignSetup } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import { alignSettings } from '../../../shared/settings/align';
import type { SourceSpec } from '../../../shared/source';
import { calibrate, calibrateOptions, cloudTopics, sourcesOf, type CalibrateFlags } from '../calibrate';
import { defineCommand, repeatable, type Output } from '../command';

interface Flags extends CalibrateFlags {
  target?: string;
  source?: string[];
  initial?: string[];
  plain?: boolean;
}

const originOf = (word: string): AlignSetup['guess'] => GUESS_ORIGINS.find((origin) => origin === word.toLowerCase());

/** Target first. Undefined leaves the choice to the workflow. */
async function topicsOf(
  spec: SourceSpec | undefined,
  { target, source, initial = [] }: Flags,
): Promise<string[] | undefined> {
  if (spec?.kind === 'clouds') {
    if (target ?? source)
      throw new InputError('--target and --source name topics. Of cloud files, the first is the target.');
    if (spec.paths.length < 2) throw new InputError(`align needs a source cloud after the target ${spec.paths[0]}.`);
    return cloudTopics(spec.paths);
  }
  if (target && source) return [target, ...source];
  if (!target && !source && initial.every(originOf)) return undefined;
  if (!spec) throw new InputError('With stored captures alone, give both --target and --source.');
  const { withReadings } = await import('../../workflows/sources');
  const { lidarTopics } = await import('../../workflows/lidar-topics');
  const usual = await withReadings([{ source: spec }], async ([reading]) => lidarTopics(reading.source.topics));
  const others = usual.filter(
    (name) => ![target, ...(source ?? [])].some((given) => given === name || `/${given}` === name),
  );
  return source ? [...others.slice(0, 1), ...source] : [...(target ? [target] : []), ...others];
}

async function guessesOf(
  initial: readonly string[],
  topics: readonly string[] = [],
): Promise<Pick<AlignSetup, 'guess' | 'poses'>> {
  if (initial.length === 0) return {};
  const origins = [...new Set(initial.flatMap((word) => originOf(word) ?? []))];
  if (origins.length > 1) throw new InputError(`--initial cannot be both ${origins.join(' and ')}.`);
  if (initial.every(originOf)) return { guess: origins[0], poses: {} };
  const sources = topics.slice(1);
  if (initial.length !== sources.length) {
    throw new InputError(
      `Give --initial once for each source, in order: ${initial.length} given for ${sources.join(', ')}.`,
    );
  }
  const { readPose } = await import('../../formats/pose-text');
  const poses: [string, number[]][] = [];
  for (const [index, word] of initial.entries())
    if (!originOf(word)) poses.push([sources[index], [...(await readPose(word))]]);
  return { guess: origins[0], poses: Object.fromEntries(poses) };
}

async function align(operands: string[], flags: Flags): Promise<Output> {
  // In `--source /topic run.mcap`, the list of topics has swallowed the recording.
  const swallowed =
    operands.length === 0 && flags.source && flags.source.length > 1 && existsSync(flags.source.at(-1) ?? '');
  const sources = await sourcesOf(swallowed ? (flags.source?.splice(-1) ?? []) : operands);
  const topics = await topicsOf(sources[0], flags);
  const setup = { topics, ...(await guessesOf(flags.initial ?? [], topics)) };
  const set = { ...flags.set, ...(flags.plain && { plain: 'true' }) };
  return calibrate({ calibration: 'align', sources, setup }, { ...flags, set });
}

export function defineAlign(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'align [inputs...]',
    description:
      'Find where lidars sit relative to one another. The inputs are a target cloud and source clouds, or recordings, each from one robot position. There is one transform for each source, with the target as its parent.',
    options: [
      new Option('--target <topic>', "the lidar that stays in place (default: a Stretch's left, else the densest)"),
      new Option('--source <topics...>', 'the lidars to place; repeatable (default: all the others)'),
      repeatable(
        '--initial <guess>',
        'tf, urdf, none, or a pose for each source in order (default: TF, else the URDF, else none)',
      ),
      new Option('--plain', "run Hello Robot's method with its defaults, to reproduce its numbers"),
      ...calibrateOptions(),
    ],
    settings: alignSettings,
    examples: [
      'align top.pcd left.pcd --initial "-0.07 0.63 -0.35 0 0 1.57"',
      'align run.mcap --target /lidar_points_left --source /lidar_points_right --from 2 --to 12',
      'align run.mcap --project robot.boresight --accept',
    ],
    run: align,
  });
}
