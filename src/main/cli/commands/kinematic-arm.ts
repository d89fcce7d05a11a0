// The `kinematic` command on a URDF, where there is no configuration of the PR2 estimator's.
import { basename, dirname } from 'node:path';
import { Option } from 'commander';
import type { ArmSetup } from '../../../shared/arm-setup';
import { InputError } from '../../../shared/errors';
import { detailsOf, type OutputFile } from '../../../shared/kinematic-review';
import { armSettings } from '../../../shared/settings/arm';
import { resolveSettings } from '../../../shared/settings/declare';
import type { SourceSpec } from '../../../shared/source';
import { hasTableName } from '../../workflows/arm/sniff';
import { calibrate, type CalibrateFlags, type Run } from '../calibrate';
import { repeatable, type Output } from '../command';
import { kinematicLines } from '../kinematic-text';
import { targetOf, targetOptions, type TargetFlags } from '../target';

export interface ArmSetupFlags extends TargetFlags {
  topic?: string;
  cameraLink?: string;
  targetLink?: string;
  cameraInfo?: string;
  markers?: string;
  free?: string[];
  hold?: string[];
}

interface Flags extends CalibrateFlags, ArmSetupFlags {
  config?: string;
  out?: string;
  validate?: string;
  exclude?: number[];
  plain?: boolean;
}

export const armOptions = (): Option[] => [
  new Option('--topic <topic>', 'the images, or the measured points or poses (default: the likeliest)'),
  new Option(
    '--camera-link <link>',
    "the camera's optical frame, the link that carries it, or room (default: proposed)",
  ),
  new Option('--target-link <link>', 'the link that carries the target, or room (default: proposed)'),
  new Option('--camera-info <file>', "the camera's calibration, in place of the recorded CameraInfo"),
  ...targetOptions(),
  new Option('--markers <file>', "a stretch_marker_dict.yaml: use the markers on the robot's own links").conflicts([
    'board',
    'aruco',
  ]),
  repeatable('--free <name>', 'also solve for this parameter, joint or mount; repeatable'),
  repeatable('--hold <name>', 'do not solve for this parameter, joint or mount; repeatable'),
];

export async function armSetupOf(flags: ArmSetupFlags): Promise<ArmSetup> {
  const { topic, cameraLink, targetLink, cameraInfo, markers } = flags;
  const [free, hold] = [flags.free, flags.hold].map((names) =>
    names?.flatMap((name) => name.split(/[\s,]+/)).filter(Boolean),
  );
  const { SETUP_FILES } = await import('../../workflows/arm/setup-files');
  return {
    ...{ topic, cameraLink, targetLink, free, hold },
    target: targetOf(flags),
    camera: cameraInfo === undefined ? undefined : await SETUP_FILES.camera(cameraInfo),
    markers: markers === undefined ? undefined : await SETUP_FILES.markers(markers),
  };
}

export const sampleSourceOf = (path: string): SourceSpec => ({
  kind: hasTableName(path) ? 'samples' : 'recording',
  path,
});

/** Whether the estimator's own messages are in the first bag, or else what the project has been set up for. */
async function isEstimators(paths: readonly string[], { project, capture }: Flags): Promise<boolean> {
  const source = paths.map(sampleSourceOf).at(0);
  const isMeasurement = ({ type }: { type: string }): boolean => type.endsWith('/RobotMeasurement');
  if (source?.kind === 'samples') return false;
  if (source)
    return (await import('../../workflows/sources')).withReadings([{ source }], async ([reading]) =>
      reading.source.topics.some(isMeasurement),
    );
  return project === undefined || !capture?.some((id) => id.endsWith('-arm'));
}

/** Undefined for a run that is the PR2 estimator's. */
export async function kinematicOnUrdf(paths: string[], flags: Flags): Promise<Output | undefined> {
  const { config, out, validate, exclude } = flags;
  const isYaml = config !== undefined && /\.ya?ml$/i.test(config);
  if ((config !== undefined && !isYaml) || (await isEstimators(paths, flags))) return undefined;
  const recipe = isYaml
    ? await (await import('../../workflows/arm/setup-files')).SETUP_FILES.recipe(config)
    : undefined;
  resolveSettings(armSettings, flags.set);
  if (flags.plain) throw new InputError("--plain is only for the PR2 estimator's bags.");
  const run: Run = {
    calibration: 'arm',
    sources: [...paths, ...(validate === undefined ? [] : [validate])].map(sampleSourceOf),
    setup: { ...(await armSetupOf(flags)), recipe, exclude, validateLast: validate !== undefined },
    details: kinematicLines,
  };
  if (out !== undefined) {
    const { writeOutput } = await import('../../workflows/kinematic/write');
    const isFile = /\.urdf$/i.test(out);
    const named = (file: OutputFile): OutputFile => (isFile && file.links ? { ...file, path: basename(out) } : file);
    run.write = (review) => writeOutput(isFile ? dirname(out) : out, detailsOf(review)?.files.map(named) ?? []);
  }
  return calibrate(run, flags);
}
