import { InputError } from '../../shared/errors';
import type { Reading } from './workflow';

export const secondsOf = (ns: bigint): number => Number(ns) / 1e9;
export const nanosecondsOf = (seconds: number): bigint => BigInt(Math.round(seconds * 1e9));

/** A reading's stretch in log time. */
export function windowOf({ source, span = {} }: Reading): { startNs: bigint; endNs?: bigint } {
  const { startS = 0, endS } = span;
  const durationS = secondsOf(source.endNs - source.startNs);
  if (endS !== undefined && endS < startS) {
    throw new InputError(`The stretch of ${source.label} ends at ${endS} s, before it starts at ${startS} s.`);
  }
  if (startS > durationS) {
    throw new InputError(`${source.label} lasts ${durationS.toFixed(1)} s, so a stretch cannot start at ${startS} s.`);
  }
  return {
    startNs: source.startNs + nanosecondsOf(startS),
    endNs: endS === undefined || endS >= durationS ? undefined : source.startNs + nanosecondsOf(endS),
  };
}
