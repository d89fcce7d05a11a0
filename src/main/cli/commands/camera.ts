import { Option, type Command } from 'commander';
import { LENS_MODELS } from '../../../shared/camera';
import type { CameraSetup } from '../../../shared/camera-calibration';
import { InputError } from '../../../shared/errors';
import type { Result } from '../../../shared/project';
import { cameraSettings } from '../../../shared/settings/camera';
import { resolveSettings } from '../../../shared/settings/declare';
import type { SourceSpec } from '../../../shared/source';
import { calibrate, calibrateOptions, type CalibrateFlags } from '../calibrate';
import { defineCommand, numeric, repeatable, type Output } from '../command';
import { rosOptions, tell, usingLive, type RosFlags } from '../ros';
import { boardOptions, targetOf, type TargetFlags } from '../target';
import { table } from '../text';

interface Flags extends CalibrateFlags, TargetFlags, RosFlags {
  right?: string[];
  mono?: boolean;
  topic?: string[];
  model?: string;
  out?: string;
  live?: boolean;
  record?: string;
  views?: number;
  duration?: number;
}

async function sourcesOf(operands: string[], flags: Flags): Promise<SourceSpec[]> {
  const { isImageFile, photographsSpec, withFolderImages } = await import('../../workflows/camera/photographs');
  const paths = await withFolderImages(operands);
  if (paths.length === 0 && !flags.capture) throw new InputError('camera needs JPEG or PNG files, or a recording.');
  if (flags.right) return [{ kind: 'images', paths, right: await withFolderImages(flags.right) }];
  if (!paths.some(isImageFile)) return paths.map((path) => ({ kind: 'recording', path }));
  return [flags.mono ? { kind: 'images', paths } : photographsSpec(paths)];
}

async function takeLive(operands: string[], setup: CameraSetup, flags: Flags): Promise<SourceSpec[]> {
  const { record: path, views, duration: durationS } = flags;
  if (operands.length) throw new InputError('--live takes its images from ROS 2, not from files.');
  if (path === undefined) throw new InputError('--live needs --record, the MCAP file that keeps the images.');
  if (!setup.target) throw new InputError('--live needs --board and --square.');
  const { collectImages } = await import('../../workflows/camera/live/collect');
  const request = { setup, settings: resolveSettings(cameraSettings, flags.set), basis: {} };
  await usingLive(flags, { sensors: setup.topics, camera: true }, ({ source }, signal) =>
    collectImages(source, request, { path, views, durationS, signal, tell }),
  );
  return [{ kind: 'recording', path }];
}

function details({ cameras = [], parameters = [], metrics }: Result): string[] {
  const lenses = cameras.flatMap(({ name, camera }) => {
    const rows = parameters
      .filter((each) => each.name.startsWith(`${name}.`))
      .map(({ name: full, value, sigma, unit }) => {
        const digits = unit ? 2 : 5;
        return [
          full.slice(name.length + 1),
          value.toFixed(digits).padStart(9),
          sigma === null ? 'held' : `± ${sigma.toFixed(digits)} ${unit}`,
        ];
      });
    return ['', `${name}: ${camera.model}, ${camera.width} × ${camera.height} (± is 1 sigma):`, ...table(rows)];
  });
  const { rmsPx, views, images, baselineM, epipolarPx } = metrics;
  const fit =
    typeof rmsPx === 'number'
      ? ['', `${rmsPx.toFixed(3)} px RMS over ${Number(views)} of ${Number(images)} images.`]
      : [];
  const stereo =
    typeof baselineM === 'number'
      ? [
          `Baseline ${(1000 * baselineM).toFixed(2)} mm. Rectified rows agree to ${Number(epipolarPx).toFixed(3)} px RMS.`,
        ]
      : [];
  return [...lenses, ...fit, ...stereo];
}

async function write(folder: string, { cameras = [] }: Result): Promise<string[]> {
  const { cameraFile } = await import('../../workflows/exporters/camera');
  const files = cameras.map(cameraFile).map(({ path, text }) => ({ path, content: text }));
  return (await import('../../workflows/kinematic/write')).writeOutput(folder, files);
}

async function camera(operands: string[], flags: Flags): Promise<Output> {
  const { out, model, topic: topics } = flags;
  const target = targetOf(flags);
  if (!target && flags.project === undefined)
    throw new InputError('camera needs --board and --square, such as --board 9x6 --square 0.025.');
  if (topics && topics.length > 2) throw new InputError('--topic names one camera, or a left and a right one.');
  const setup = { target, topics };
  const chosen = model === undefined ? flags : { ...flags, set: { ...flags.set, model } };
  const sources = flags.live ? await takeLive(operands, setup, chosen) : await sourcesOf(operands, flags);
  return calibrate(
    {
      calibration: 'camera',
      sources,
      setup,
      details,
      write: out === undefined ? undefined : (_, result) => write(out, result),
    },
    chosen,
  );
}

export function defineCamera(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'camera [images...]',
    description:
      "Calibrate a camera's lens, or a stereo pair, from JPEG or PNG files, a folder of them, recordings, or live. Files named left and right are taken as a pair's. intrinsics is the first camera's, and cameras lists each.",
    options: [
      ...boardOptions(),
      new Option('--model <name>', `${LENS_MODELS.join(', ')} or auto (the default)`),
      new Option('--right <images...>', "the right camera's images; the others are then the left's"),
      new Option('--mono', "take all the files as one camera's, whatever their names").conflicts('right'),
      repeatable('--topic <topic>', 'in a recording or live, the images to use; twice for a stereo pair, left first'),
      new Option('--out <folder>', "write each camera's camera_info YAML here"),
      new Option(
        '--live',
        'take an image from ROS 2 whenever the board pauses in a new place; Ctrl-C ends that early',
      ).conflicts(['right', 'mono', 'from', 'to', 'preflight']),
      new Option('--record <file>', 'with --live: the MCAP file that keeps the images'),
      numeric('--views <count>', 'with --live: how many images to take (default: until they are enough)', {
        min: 3,
        max: 500,
        integer: true,
      }),
      numeric('--duration <seconds>', 'with --live: take none after this long', { min: 0.1, max: 1e6 }),
      ...rosOptions(),
      ...calibrateOptions().filter(({ long }) => !/urdf|package|arg/.test(long ?? '')),
    ],
    settings: cameraSettings,
    examples: [
      'camera photos/*.jpg --board 9x6 --square 0.025 --out calibration',
      'camera run.mcap --topic /left/image_raw --topic /right/image_raw --board 10x7 --square 0.025 --marker 0.018',
      'camera --live --record images.mcap --board 9x6 --square 0.025 --out calibration',
    ],
    run: camera,
  });
}
