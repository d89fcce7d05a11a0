import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RadarSetup } from '../../shared/calibrations';
import { InputError } from '../../shared/errors';
import type { SessionStatus } from '../../shared/radar-session';
import { resolveSettings } from '../../shared/settings/declare';
import { radarSettings } from '../../shared/settings/radar';
import type { Take } from '../../shared/source';
import type { Live } from '../workflows/live/live';
import { Collection } from '../workflows/radar/session/collection';
import { collectInto } from '../workflows/radar/session/in-project';
import { calibrate, type CalibrateFlags } from './calibrate';
import type { Output } from './command';
import { readUrdfFlag } from './description';
import { openProject, usingProject } from './in-project';
import { interruption, tell, usingLive, type RosFlags } from './ros';

export interface SessionFlags extends CalibrateFlags, RosFlags {
  live?: boolean;
  handsFree?: boolean;
  background?: string;
  saveBackground?: string;
}

const AS_FAST_AS_IT_GOES = 1000;
const BELL = '\x07';

function narrate({ thread }: Collection): void {
  let last = thread.status;
  thread.on('status', (status: SessionStatus) => {
    const { background, pairs, gaveUp } = status;
    if (background !== last.background)
      tell(background === 'learnt' ? 'The background is complete.' : 'Keep the scene empty.');
    if (gaveUp && gaveUp !== last.gaveUp) tell(gaveUp);
    if (pairs.length > last.pairs.length) {
      tell(`Pair ${pairs.length - 1} is ${pairs.at(-1) === 'used' ? 'added' : 'rejected'}.`);
      if (process.stderr.isTTY) process.stderr.write(BELL);
      void thread.ask('nextWords').then(tell, () => undefined);
    }
    last = status;
  });
}

/** A recording, and a hands-free run, go on by themselves. Otherwise the services give the orders. */
async function begin(collection: Collection, flags: SessionFlags): Promise<void> {
  const { thread, finish } = collection;
  const { live, handsFree, background, saveBackground } = flags;
  if (live) narrate(collection);
  if (background !== undefined) await thread.ask('loadBackground', background);
  if (!live || handsFree) {
    if (background === undefined) await thread.ask('order', { op: 'learn' });
    await thread.ask('order', { op: 'collect', collecting: 'hands-free' });
    await thread.ask('order', { op: 'play', speed: AS_FAST_AS_IT_GOES });
    thread.until(({ playing, enough }) => playing?.ended ?? enough).then(finish, finish);
  }
  if (live)
    tell(
      `The calibrator's services are offered. ${handsFree ? 'Enough pairs' : 'send_calibration'} or Ctrl-C ends it.`,
    );
  if (saveBackground === undefined) return;
  thread
    .until((status) => status.background === 'learnt')
    .then(
      () => thread.ask('saveBackground', saveBackground),
      () => undefined,
    )
    .catch((error: Error) => tell(error.message));
}

async function onLooseFiles(
  data: Take | Live,
  setup: RadarSetup,
  flags: SessionFlags,
  signal: AbortSignal,
): Promise<Output> {
  const request = {
    setup,
    settings: resolveSettings(radarSettings, flags.set),
    urdf: await readUrdfFlag(flags),
    basis: {},
  };
  const folder = await mkdtemp(join(tmpdir(), 'boresight-radar-'));
  const path = join(folder, 'pairs.mcap');
  try {
    const collection = await Collection.open(data, request, signal);
    await begin(collection, flags)
      .then(() => collection.untilFinished(signal))
      .then(() => collection.record(path))
      .finally(() => collection.close());
    const sources = [{ kind: 'recording', path } as const];
    return await calibrate({ calibration: 'radar', sources, setup }, { ...flags, from: undefined, to: undefined });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function inProject(folder: string, data: Take | Live, setup: RadarSetup, flags: SessionFlags): Promise<Output> {
  const given = Object.fromEntries(Object.entries(setup).filter(([, value]) => value !== undefined));
  const capture = await usingProject(await openProject(folder), flags, (project, { signal }) =>
    collectInto(project, data, { signal, choices: { setup: given, settings: flags.set } }, (open) =>
      begin(open, flags),
    ),
  );
  if (!capture) throw new InputError(`No pair was collected, so ${folder} is as it was.`);
  const captures = [...(flags.capture ?? []), capture.id];
  return calibrate({ calibration: 'radar', sources: [], setup }, { ...flags, capture: captures });
}

/** The runs that need a session: live ones, and those that load or save a background. */
export function collectAndSolve(sources: Take['source'][], setup: RadarSetup, flags: SessionFlags): Promise<Output> {
  const run = (data: Take | Live, signal: AbortSignal): Promise<Output> =>
    flags.project === undefined
      ? onLooseFiles(data, setup, flags, signal)
      : inProject(flags.project, data, setup, flags);
  if (flags.project === undefined && flags.accept) throw new InputError('--accept needs --project.');
  if (flags.live && sources.length > 0) throw new InputError('--live takes no recording and no pair file.');
  if (flags.live) return usingLive(flags, { sensors: [setup.lidar, setup.radar].flatMap((name) => name ?? []) }, run);
  if (sources.length !== 1 || sources[0].kind !== 'recording') {
    throw new InputError('--background and --save-background need one recording, or --live.');
  }
  return run({ source: sources[0], span: { startS: flags.from, endS: flags.to } }, interruption());
}
