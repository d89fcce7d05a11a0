import { Option, type Command } from 'commander';
import { SHAPES, summariesOf } from '../../../shared/body-shape/model';
import { InputError } from '../../../shared/errors';
import type { Result, StoredResult } from '../../../shared/project';
import { bodyShapeSettings } from '../../../shared/settings/body-shape';
import { resolveSettings } from '../../../shared/settings/declare';
import { calibrate, calibrateOptions, type CalibrateFlags } from '../calibrate';
import { defineCommand, repeatable, type Output } from '../command';
import { table } from '../text';

interface Flags extends CalibrateFlags {
  shape?: string;
  out?: string;
  topic?: string[];
  verify?: string;
  nav2?: string;
}

function details(result: Result): string[] {
  const rows = summariesOf(result).map(({ shape, meanAreaM2, uncoveredM }) => [
    shape === result.metrics.shape ? `${shape} (chosen)` : shape,
    `${meanAreaM2.toFixed(4)} m²`,
    `${(1000 * uncoveredM).toFixed(1)} mm`,
  ]);
  return rows.length ? ['', ...table([['Shape', 'Mean area', 'Uncovered'], ...rows])] : [];
}

async function bodyShape(paths: string[], flags: Flags): Promise<Output> {
  if (paths.length === 0 && !flags.capture) throw new InputError('body-shape needs a sweep folder or a recording.');
  if (!(flags.out ?? flags.project ?? flags.verify ?? flags.nav2 ?? flags.preflight))
    throw new InputError('body-shape needs --out with the model file to write.');
  const files = await import('../../workflows/body-shape/files');
  const set = { ...flags.set, ...(flags.shape !== undefined && { shape: flags.shape }) };
  const setup = {
    topics: flags.topic,
    model: flags.verify === undefined ? undefined : await files.readModelFile(flags.verify),
  };
  const sources = paths.map((path) => ({ kind: 'recording', path }) as const);
  const output = await calibrate({ calibration: 'body-shape', sources, setup, details }, { ...flags, set });
  if (flags.preflight) return output;
  const result = output.json as Result & Partial<StoredResult>;
  const written = await files.writeBodyFiles(
    result,
    resolveSettings(bodyShapeSettings, result.provenance?.settings ?? set),
    flags,
  );
  return {
    ...output,
    json: { ...result, written },
    lines: [...output.lines, ...written.map((path) => `Wrote ${path}`)],
  };
}

export function defineBodyShape(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'body-shape [sweeps...]',
    description:
      "Fit the robot's outline, seen from above, to a sweep: a recording, or a folder of Hello Robot's collector. metrics.uncoveredM is how far the body sticks out of the model, and metrics.shapes compares all five shapes.",
    options: [
      new Option('--shape <name>', `${SHAPES.join(', ')} (default: tapered_capsule)`),
      new Option('--out <file>', 'write the model file here'),
      new Option('--nav2 <folder>', "write Nav2's footprints and collision-monitor polygons here"),
      new Option('--verify <file>', 'also say how far the body sticks out of this model file'),
      repeatable('--topic <topic>', 'a lidar to use; repeatable (default: all raw lidar topics)'),
      ...calibrateOptions(),
    ],
    settings: bodyShapeSettings,
    examples: [
      'body-shape collected_body_shape_data --urdf stretch.urdf --out model.yaml',
      'body-shape sweep.mcap --shape circle --set yawDependent=false --out model.yaml',
    ],
    run: bodyShape,
  });
}
