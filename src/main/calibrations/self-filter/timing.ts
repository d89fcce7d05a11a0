import type { SelfFilterSettings } from '../../../shared/settings/self-filter';

/** The robot is posed this often in a scan, and moves evenly in between. A box is too coarse to need as much. */
const KNOT_INTERVALS_S = { links: 0.025, box: 0.05 };
const MAX_KNOTS = 9;

export interface ScanTiming {
  /** Evenly spaced over the scan. */
  knotsNs: bigint[];
  /** From 0 at the first knot to 1 at the last, for each point. The box does without. */
  phases(): Float32Array | undefined;
}

/** The times of every `step`-th point, in seconds after the stamp. The caller may change them. */
export type PointTimes = (step: number) => Float32Array | undefined;

/** A sample tells when a scan starts and ends. A prime step falls in with no number of channels or columns. */
const stepFor = (count: number): number => (count > 20_000 ? 61 : 1);

export function timingOf(
  stampNs: bigint,
  { timeOffsetS, method }: SelfFilterSettings,
  count: number,
  timesS?: PointTimes,
): ScanTiming {
  const at = (seconds: number): bigint => stampNs + BigInt(Math.round((timeOffsetS + seconds) * 1e9));
  let [first, last] = [Infinity, -Infinity];
  for (const time of timesS?.(stepFor(count)) ?? []) {
    if (time < first) first = time;
    if (time > last) last = time;
  }
  const spanS = last - first;
  if (!(spanS > 0 && spanS < Infinity))
    return { knotsNs: [at(Number.isFinite(first) ? first : 0)], phases: () => undefined };
  const steps = Math.min(MAX_KNOTS - 1, Math.ceil(spanS / KNOT_INTERVALS_S[method]));
  return {
    knotsNs: Array.from({ length: steps + 1 }, (_, knot) => at(first + (spanS * knot) / steps)),
    phases: () => intoPhases(timesS?.(1), first, 1 / spanS),
  };
}

function intoPhases(times: Float32Array | undefined, firstS: number, perS: number): Float32Array | undefined {
  if (times) for (let i = 0; i < times.length; i++) times[i] = (times[i] - firstS) * perS;
  return times;
}
