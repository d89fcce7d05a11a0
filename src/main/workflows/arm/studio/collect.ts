// Samples from a live robot into a file, with no window.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Advice } from '../../../../shared/arm-review';
import { InputError, messageOf } from '../../../../shared/errors';
import type { Confirm } from '../../../sources/ros/robot/driver';
import type { Live } from '../../live/live';
import { reserve } from '../../live/reserve';
import type { Request } from '../../workflow';
import { deskInThread } from './desk-thread';
import { LiveFeed } from './live-feed';
import { Studio } from './studio';

const LOOK_MS = 150;
const DISCOVERY_MS = 20_000;

export interface Trigger {
  /** Whether the operator has asked for a sample since the last call, or has finished. */
  poll(): 'take' | 'wait' | 'finish';
  close(): void;
}

export interface Collection {
  signal: AbortSignal;
  path: string;
  /** How many samples to wait for, and how many suggested poses to visit after them. */
  still?: number;
  visit?: number;
  durationS?: number;
  /** Left out: a sample is taken whenever the robot is still. */
  byHand?: () => Trigger;
  confirm: Confirm;
  tell(line: string): void;
}

/** On a busy network the camera, the description and the controller can each show up well after the others. */
async function waitForRobot(studio: Studio, { visit, signal }: Collection): Promise<void> {
  for (
    const endMs = performance.now() + DISCOVERY_MS;
    performance.now() < endMs && !signal.aborted;
    await sleep(LOOK_MS)
  ) {
    const look = await studio.look(0).catch(() => undefined);
    if (look && !(visit && look.immobile)) return;
  }
}

async function waitForStills(
  studio: Studio,
  { visit, byHand, still = visit && !byHand ? 1 : Infinity, durationS = Infinity, signal, tell }: Collection,
  trigger?: Trigger,
): Promise<void> {
  let told = '';
  for (
    const endMs = performance.now() + 1000 * durationS;
    studio.unsaved < still && performance.now() < endMs && !signal.aborted;
    await sleep(LOOK_MS)
  ) {
    const order = trigger?.poll() ?? 'take';
    if (order === 'finish') return;
    const { unsaved, obstacle = trigger ? 'Ready.' : '' } = await studio.look(
      0,
      order === 'take' ? 'ifNew' : undefined,
    );
    const line = `Samples: ${unsaved}. ${obstacle}`;
    if (line !== told || (trigger && order === 'take')) tell((told = line));
  }
}

/** Whatever stops it, the samples so far are written. `stopped` says what did. */
export async function collectSamples(
  live: Live,
  request: Request<'arm'>,
  collection: Collection,
): Promise<Advice & { stopped?: string }> {
  const { path, visit, signal } = collection;
  const fill = await reserve(path);
  const [feed, ask] = [new LiveFeed(live), deskInThread()];
  const studio = new Studio(feed, ask, async () => request);
  let stopped: string | undefined;
  try {
    await waitForRobot(studio, collection);
    const trigger = collection.byHand?.();
    await waitForStills(studio, collection, trigger).finally(() => trigger?.close());
    if (visit && !signal.aborted)
      await studio.visit([], visit, { ...collection, timeS: 0, onProgress: ({ stage }) => collection.tell(stage) });
  } catch (error) {
    if (!studio.unsaved) throw error;
    stopped = messageOf(error);
  } finally {
    feed.close();
  }
  if (!studio.unsaved) throw new InputError('No sample was taken: the robot was never still with the target in view.');
  await fill((aside) => studio.save(aside));
  return { ...(await studio.advise([{ kind: 'recording', path }], 0)), stopped };
}
