import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../../shared/errors';
import { detailsOf } from '../../../shared/kinematic-review';
import { armSettings } from '../../../shared/settings/arm';
import { kinematicSettings } from '../../../shared/settings/kinematic';
import { calibrate, calibrateOptions, type CalibrateFlags, type Run } from '../calibrate';
import { defineCommand, type Output } from '../command';
import { kinematicLines } from '../kinematic-text';
import { armOptions, kinematicOnUrdf, type ArmSetupFlags } from './kinematic-arm';

interface Flags extends CalibrateFlags, ArmSetupFlags {
  config?: string;
  out?: string;
  validate?: string;
  exclude?: number[];
  plain?: boolean;
}

function addSamples(text: string, earlier: number[] = []): number[] {
  const words = text.trim().split(/[\s,;]+/);
  if (!words.every((word) => /^\d{1,9}$/.test(word)))
    throw new InvalidArgumentError('Give sample numbers, from 0, such as 3,17.');
  return [...earlier, ...words.map(Number)];
}

async function kinematic(bags: string[], flags: Flags): Promise<Output> {
  const onUrdf = await kinematicOnUrdf(bags, flags);
  if (onUrdf) return onUrdf;
  const { out, validate, exclude } = flags;
  if (flags.config === undefined && flags.project === undefined) {
    throw new InputError('kinematic needs --config: the launch file that lists the steps, or the same tree as YAML.');
  }
  if (bags.length === 0 && !flags.capture) throw new InputError('kinematic needs a bag of samples.');
  const { readKinematicConfig } = await import('../../formats/kinematic/config');
  const config = flags.config === undefined ? undefined : await readKinematicConfig(flags.config, flags.package);
  const run: Run = {
    calibration: 'kinematic',
    sources: [...bags, ...(validate === undefined ? [] : [validate])].map((path) => ({ kind: 'recording', path })),
    setup: { config, exclude, validateLast: validate !== undefined },
    details: kinematicLines,
  };
  if (out !== undefined) {
    const { writeOutput } = await import('../../workflows/kinematic/write');
    run.write = (review) => writeOutput(out, detailsOf(review)?.files ?? []);
  }
  return calibrate(run, { ...flags, set: { ...flags.set, ...(flags.plain && { plain: 'true' }) } });
}

export function defineKinematic(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'kinematic [inputs...]',
    description:
      "Calibrate a robot's joints and sensor mounts. It takes a URDF with a table of samples, a recording of a target or a bag of robot_calibration's; or the PR2 estimator's bags and files. metrics.rms and metrics.validationRms are by sensor, in metres or pixels; parameters lists each free one with its sigma.",
    options: [
      new Option(
        '--config <file>',
        "the launch file that lists the steps, the same tree as YAML, or robot_calibration's calibrate.yaml (default: the project's)",
      ),
      new Option(
        '--out <folder>',
        "write the calibrated URDF, the camera files and the PR2 estimator's step files here",
      ),
      new Option('--validate <bag>', 'report the RMS on these other samples, fitting only their boards'),
      new Option('--exclude <samples>', 'leave out these samples, counted from 0, such as 3,17').argParser(addSamples),
      new Option('--plain', "the PR2 estimator's own method"),
      ...armOptions(),
      ...calibrateOptions(),
    ],
    settings: { ...armSettings, ...kinematicSettings },
    examples: [
      'kinematic samples.csv --urdf robot.urdf --out calibrated',
      'kinematic poses.mcap --urdf robot.urdf --board 9x6 --square 0.025 --target-link room --out calibrated',
      'kinematic cal_measurements.bag --config head_then_arms_params.launch --out calibrated',
      'kinematic monday.bag --config steps.launch --package pr2_calibration_launch=src/launch --validate tuesday.bag',
    ],
    run: kinematic,
  });
}
