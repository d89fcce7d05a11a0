// Images from a live camera into a file, with no window.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../../shared/errors';
import type { LiveSource } from '../../../sources/ros/live/live-source';
import { reserve } from '../../live/reserve';
import type { Request } from '../../workflow';
import { Booth } from './booth';

const LOOK_MS = 50;

export interface Collection {
  path: string;
  /** How many images to take. Left out: until they are enough. */
  views?: number;
  durationS?: number;
  signal: AbortSignal;
  tell(line: string): void;
}

/** Whatever stops it, the images so far are written. */
export async function collectImages(
  source: LiveSource,
  request: Request<'camera'>,
  { path, views, durationS = Infinity, signal, tell }: Collection,
): Promise<void> {
  const fill = await reserve(path);
  const booth = new Booth(source, request);
  const endMs = performance.now() + 1000 * durationS;
  let [told, advisedOn, isEnough] = ['', 0, false];
  try {
    while (!isEnough && !booth.isFull && !signal.aborted && performance.now() < endMs) {
      const { unsaved, obstacle, hint } = await booth.look('ifNew');
      const line = `Images: ${unsaved}. ${obstacle ?? hint ?? ''}`;
      if (line !== told) tell((told = line));
      if (views !== undefined) isEnough = unsaved >= views;
      else if (unsaved > advisedOn) {
        const advice = await booth.advise([]);
        [advisedOn, isEnough] = [unsaved, advice.isEnough];
        tell(advice.next);
      }
      await sleep(LOOK_MS);
    }
    if (!booth.unsaved) throw new InputError(`No image was taken. ${told.replace(/^Images: 0\. /, '')}`);
  } finally {
    await (booth.unsaved ? fill((aside) => booth.save(aside)) : Promise.resolve()).finally(() => booth.close());
  }
}
