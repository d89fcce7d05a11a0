import { Option, type Command } from 'commander';
import { InputError } from '../../../shared/errors';
import { outcomeSchema, type Outcome } from '../../../shared/result';
import { floorSettings } from '../../../shared/settings/floor';
import { calibrate, calibrateOptions, cloudTopics, sourcesOf, type CalibrateFlags } from '../calibrate';
import { defineCommand, repeatable, type Output } from '../command';

interface Flags extends CalibrateFlags {
  topic?: string[];
  frame?: string;
  alignment?: string;
}

async function readAlignment(path: string): Promise<Outcome> {
  const { readJson, validate } = await import('../../project/files');
  const outcome = validate(outcomeSchema, await readJson(path), path);
  if (outcome.calibration === 'align' && outcome.transforms.length > 0) return outcome;
  throw new InputError(
    `${path} holds no alignment. It must be what "align --json" prints for a run that did not fail.`,
  );
}

async function floor(operands: string[], flags: Flags): Promise<Output> {
  const sources = await sourcesOf(operands);
  const topics = flags.topic ?? (sources[0]?.kind === 'clouds' ? await cloudTopics(operands) : undefined);
  const setup = { topics, frame: flags.frame?.replace(/^\/+/, ''), ownFrame: flags.project === undefined || undefined };
  const basis = flags.alignment === undefined ? {} : { align: await readAlignment(flags.alignment) };
  return calibrate({ calibration: 'floor', sources, setup, basis }, flags);
}

export function defineFloor(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'floor [inputs...]',
    description:
      "Find the floor in a cloud, or in recordings, each at one heading of the robot. The transform's parent is base_footprint; metrics.normal and metrics.heightM give the plane in the child frame.",
    options: [
      repeatable('--topic <topic>', 'a lidar to use; repeatable (default: all raw lidar topics)'),
      new Option('--frame <frame>', "the child frame (default: the first lidar's; in a project, base_link if known)"),
      new Option('--alignment <file>', 'merge the lidars by this output of align --json, not by TF').conflicts(
        'project',
      ),
      ...calibrateOptions(),
    ],
    settings: floorSettings,
    examples: ['floor scan.pcd', 'floor run.mcap --frame base_link --alignment lidars.json'],
    run: floor,
  });
}
