import { Option, type Command } from 'commander';
import type { Result } from '../../../shared/project';
import { handEyeSettings } from '../../../shared/settings/hand-eye';
import type { SourceSpec } from '../../../shared/source';
import { InputError } from '../../../shared/errors';
import { calibrate, calibrateOptions, type CalibrateFlags } from '../calibrate';
import { defineCommand, type Output } from '../command';

const FRAMES = ['base', 'hand', 'camera', 'target'] as const;

interface Flags extends CalibrateFlags, Partial<Record<`${(typeof FRAMES)[number]}Frame`, string>> {
  eyeToHand?: boolean;
  hand?: string;
  camera?: string;
}

function details({ metrics: { timeOffsetS, timeOffsetSigmaS } }: Result): string[] {
  if (typeof timeOffsetS !== 'number' || typeof timeOffsetSigmaS !== 'number') return [];
  return [
    '',
    `Add ${(1000 * timeOffsetS).toFixed(1)} ± ${(1000 * timeOffsetSigmaS).toFixed(1)} ms to the camera's stamps.`,
  ];
}

function sourcesOf(paths: string[], { hand, camera, capture }: Flags): SourceSpec[] {
  if (paths.length === 0 && !capture)
    throw new InputError("hand-eye needs the hand's poses and the camera's, or a recording.");
  const isText = /\.(csv|tsv|txt|ya?ml)$/i.test(paths[0]) && hand === undefined && camera === undefined;
  return paths.length === 2 || isText ? [{ kind: 'poses', paths }] : paths.map((path) => ({ kind: 'recording', path }));
}

function handEye(paths: string[], flags: Flags): Promise<Output> {
  const { hand, camera, eyeToHand } = flags;
  const named = FRAMES.flatMap((frame) => (flags[`${frame}Frame`] ? [[frame, flags[`${frame}Frame`]] as const] : []));
  const setup = { hand, camera, eyeToHand, frames: named.length ? Object.fromEntries(named) : undefined };
  return calibrate({ calibration: 'hand-eye', sources: sourcesOf(paths, flags), setup, details }, flags);
}

export function defineHandEye(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'hand-eye [hand-poses] [camera-poses]',
    description:
      "Find where a camera sits on a hand, from two files of poses (t, x, y, z, qx, qy, qz, qw), one file of pairs, or a recording. The first transform's parent is the hand, and its child the camera or the held target. metrics.timeOffsetS is added to the camera's stamps.",
    options: [
      new Option(
        '--eye-to-hand',
        "the camera is fixed and the hand holds the target, whose poses are in the camera's frame",
      ),
      new Option('--hand <topic>', "in a recording, the hand's poses; /tf for those of --hand-frame in --base-frame"),
      new Option(
        '--camera <topic>',
        "in a recording, the camera's poses; /tf for those between --camera-frame and --target-frame",
      ),
      ...FRAMES.map((frame) => new Option(`--${frame}-frame <name>`, `the ${frame}'s frame, in the result and in TF`)),
      ...calibrateOptions().filter(({ long }) => !/urdf|package|arg/.test(long ?? '')),
    ],
    settings: handEyeSettings,
    examples: [
      'hand-eye hand.csv camera.csv',
      'hand-eye TransformPairsInput.yml --eye-to-hand',
      'hand-eye run.mcap --hand /tf --camera /tf --base-frame base_link --hand-frame tool0 --camera-frame camera_optical --target-frame marker',
    ],
    run: handEye,
  });
}
