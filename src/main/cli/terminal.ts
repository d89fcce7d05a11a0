import type { Progress } from '../../shared/job';

/** A log gets no progress from work that is over this soon, and then a line this often at most. */
const LOG_EVERY_MS = 2000;
const ERASE_LINE = '\r\x1b[K';

let lastLoggedMs = 0;

/** Names from a file must not be able to steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');

export function showProgress({ fraction, stage, secondsLeft }: Progress): void {
  const left = secondsLeft === undefined ? '' : `, ${Math.ceil(secondsLeft)} s left`;
  const line = `${printable(stage)}: ${Math.round(fraction * 100)} %${left}`;
  if (process.stderr.isTTY) process.stderr.write(ERASE_LINE + line);
  else if (performance.now() - lastLoggedMs > LOG_EVERY_MS) {
    lastLoggedMs = performance.now();
    process.stderr.write(`${line}\n`);
  }
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(ERASE_LINE);
}
