// A seeded share of the trials that `npm run bench -- align-trials` runs in full.
import { expect, it } from 'vitest';
import { EASY, HARD, runTrial } from '../../support/trials';

it('is good in easy scenes, with the truth mostly inside 2 sigma', async () => {
  const deviations = [];
  for (const [seed, [kind, make]] of [...Object.entries(EASY), ...Object.entries(EASY)].entries()) {
    const result = await runTrial(make, seed);
    expect({ kind, verdict: result.outcome.verdict, wrong: result.wrongButGood }).toEqual({
      kind,
      verdict: 'good',
      wrong: false,
    });
    deviations.push(...result.deviations.map(Math.abs));
  }
  const shareWithin = (sigmas: number) =>
    deviations.filter((deviation) => deviation < sigmas).length / deviations.length;
  expect(shareWithin(2)).toBeGreaterThan(0.85);
  // Nor is sigma padded.
  expect(shareWithin(0.5)).toBeLessThan(0.7);
}, 300_000);

it.each(Object.entries(HARD))('is never good and wrong: %s', async (kind, make) => {
  const { outcome, wrongButGood } = await runTrial(make, 21);
  expect(wrongButGood).toBe(false);
  if (/^(no overlap|unrelated)/.test(kind)) expect(outcome).toMatchObject({ verdict: 'failed', transforms: [] });
  if (/^(corridor|one wall|bare floor|symmetric)/.test(kind)) expect(outcome.verdict).toBe('weak');
  if (/^(people|robot moved)/.test(kind)) expect(outcome.verdict).toBe('good');
});
