import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planTransforms } from '../../../src/main/workflows/live/transform-plan';
import { CALIBRATION_NAMES } from '../../../src/shared/calibrations';
import { madeUpAlignment, madeUpResult, T_LEFT_RIGHT } from '../../support/results';

const stateOf = (given) => ({
  calibrations: Object.fromEntries(CALIBRATION_NAMES.map((name) => [name, given[name] ?? {}])),
});

describe('the plan of a broadcast', () => {
  it('never makes a loop or a second parent, and accounts for every transform', () => {
    const frames = ['a', 'b', 'c', 'd', 'floor_plane'];
    const pair = fc.shuffledSubarray(frames, { minLength: 2, maxLength: 2 });
    const forest = fc
      .tuple(fc.shuffledSubarray(frames), fc.array(fc.nat(), { minLength: 5 }))
      .map(([order, picks]) =>
        order.flatMap((child, index) =>
          picks[index] % (index + 1) < index ? [{ parent: order[picks[index] % (index + 1)], child }] : [],
        ),
      );
    const holds = (edges, align, floor) => {
      const current = (name, [parent, child]) => ({ current: madeUpResult(name, parent, child, T_LEFT_RIGHT) });
      const { sent, leftOut } = planTransforms(
        stateOf({ align: current('align', align), floor: current('floor', floor) }),
        edges,
      );
      const parents = new Map([...edges, ...sent].map(({ parent, child }) => [child, parent]));
      expect(parents.size).toBe(edges.length + sent.length);
      for (let frame of parents.keys())
        for (let steps = 0; parents.has(frame); frame = parents.get(frame)) expect(steps++).toBeLessThan(10);
      for (const ends of [align, floor])
        expect([...sent, ...leftOut].some(({ parent, child }) => ends.includes(parent) && ends.includes(child))).toBe(
          true,
        );
      expect(leftOut.every(({ reason }) => reason)).toBe(true);
    };
    fc.assert(fc.property(forest, pair, pair, holds), { seed: 1, numRuns: 500 });
  });

  it('leaves out what is stale, and what is simulated unless that is allowed', () => {
    const simulated = stateOf({ align: { current: madeUpAlignment({ simulated: true }) } });
    const stale = stateOf({ align: { current: madeUpAlignment(), stale: true } });
    expect(planTransforms(stale, [])).toMatchObject({ sent: [], leftOut: [{ reason: 'the result is stale' }] });
    expect(planTransforms(simulated, []).sent).toEqual([]);
    expect(planTransforms(simulated, [], { allowSimulated: true })).toMatchObject({ sent: [{}], simulated: true });
  });
});
