import { describe, expect, it } from 'vitest';
import { lacksData } from '../support/data';
import { fuzz } from './fuzz.js';

describe.skipIf(lacksData('Fuzzing'))('damaged files', () => {
  it('are read or clearly refused by every parser, in bounded time and memory', { timeout: 600_000 }, async () => {
    const targets = await fuzz({ seed: 1, cases: 50 });
    expect(Object.values(targets).flatMap(({ faults }) => faults)).toEqual([]);
    for (const [name, { read, refused }] of Object.entries(targets)) {
      expect([read + refused, refused > 0], name).toEqual([50, true]);
    }
  });
});
