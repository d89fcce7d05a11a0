/** The robot is posed this often in a scan, and moves evenly in between. */
const KNOT_INTERVAL_S = 0.025;
const MAX_KNOTS = 9;

export interface ScanTiming {
  /** Evenly spaced over the scan. */
  knotsNs: bigint[];
  /** From 0 at the first knot to 1 at the last, for each point. */
  phases?: Float32Array;
}

/** `timesS` becomes the phases. */
export function timingOf(stampNs: bigint, offsetS: number, timesS?: Float32Array): ScanTiming {
  const at = (seconds: number): bigint => stampNs + BigInt(Math.round((offsetS + seconds) * 1e9));
  if (!timesS) return { knotsNs: [at(0)] };
  let [first, last] = [Infinity, -Infinity];
  for (let i = 0; i < timesS.length; i++) {
    if (timesS[i] < first) first = timesS[i];
    if (timesS[i] > last) last = timesS[i];
  }
  const spanS = last - first;
  if (!(spanS > 0 && spanS < Infinity)) return { knotsNs: [at(Number.isFinite(first) ? first : 0)] };
  for (let i = 0; i < timesS.length; i++) timesS[i] = (timesS[i] - first) / spanS;
  const steps = Math.min(MAX_KNOTS - 1, Math.ceil(spanS / KNOT_INTERVAL_S));
  return {
    knotsNs: Array.from({ length: steps + 1 }, (_, knot) => at(first + (spanS * knot) / steps)),
    phases: timesS,
  };
}
