import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ScanPairer } from '../../../src/main/workflows/lidars/pairing';

/** Feeds [lidar, stamp in ms] through one buffer, as a reader does, and reads each set's stamps back from its bytes. */
function pair(lidars: number, arrivals: number[][]) {
  const pairer = new ScanPairer(lidars, 0.05);
  const data = new Uint8Array(4);
  return arrivals.flatMap(([lidar, ms]) => {
    new DataView(data.buffer).setUint32(0, ms);
    const set = pairer.add(lidar, { message: { topic: '', logTimeNs: 0n, data }, stampNs: BigInt(ms) * 1_000_000n });
    return set ? [set.map(({ message }) => new DataView(message.data.buffer).getUint32(0))] : [];
  });
}

it('pairs by stamp, not by arrival, and skips a scan whose partner was lost', () => {
  const arrivals = [
    [0, 0],
    [0, 100],
    [0, 200],
    [1, 10],
    [1, 210],
    [1, 310],
    [0, 300],
  ];
  expect(pair(2, arrivals)).toEqual([
    [0, 10],
    [200, 210],
    [300, 310],
  ]);
});

it('pairs free-running 10 Hz lidars at any phases, each scan at most once', () => {
  const property = fc.property(fc.array(fc.integer({ min: 0, max: 99 }), { minLength: 1, maxLength: 5 }), (phases) => {
    const arrivals = phases.flatMap((phase, lidar) => Array.from({ length: 30 }, (_, i) => [lidar, phase + 100 * i]));
    const sets = pair(
      phases.length,
      arrivals.toSorted((a, b) => a[1] - b[1]),
    );
    expect(sets.length).toBeGreaterThanOrEqual(28);
    for (const [lidar, phase] of phases.entries()) {
      expect(new Set(sets.map((set) => set[lidar])).size).toBe(sets.length);
      expect(sets.every((set) => set[lidar] % 100 === phase && Math.abs(set[lidar] - set[0]) <= 50)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1 });
});

it('holds only the last ten scans of a lidar that has no partner', () => {
  const alone = Array.from({ length: 50 }, (_, i) => [0, 100 * i]);
  expect(pair(2, [...alone, [1, 3900], [1, 4000]])).toEqual([[4000, 4000]]);
});
