import { setImmediate as yieldTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Frame } from '../../../calibrations/radar/detect/detector';
import { secondsOf } from '../../span';
import type { Reading } from '../../workflow';
import { framesOf } from '../frames';
import type { SensorTopics } from '../topics';

const PAUSED_POLL_MS = 50;
const LONGEST_WAIT_MS = 1000;

/** Plays a recording as if it were live. No scan is skipped, so the pairs are the same at any speed. */
export class Player {
  share = 0;
  speed = 0;
  ended = false;
  #stopped = false;

  constructor(private readonly reading: Reading) {}

  async play(topics: SensorTopics, onFrame: (frame: Frame) => void): Promise<void> {
    const { source, span = {} } = this.reading;
    const { startS = 0, endS = secondsOf(source.endNs - source.startNs) } = span;
    let last = { timeS: startS, atMs: performance.now() };
    for await (const frame of framesOf(this.reading, topics)) {
      while (this.speed === 0 && !this.#stopped) await sleep(PAUSED_POLL_MS);
      const waitMs = last.atMs + (1000 * (frame.timeS - last.timeS)) / this.speed - performance.now();
      await (waitMs > 1 ? sleep(Math.min(waitMs, LONGEST_WAIT_MS)) : yieldTurn());
      if (this.#stopped) return;
      last = { timeS: frame.timeS, atMs: performance.now() };
      this.share = Math.min(1, Math.round((100 * (frame.timeS - startS)) / (endS - startS)) / 100 || 0);
      onFrame(frame);
    }
    [this.share, this.ended] = [1, true];
  }

  stop(): void {
    this.#stopped = true;
  }
}
