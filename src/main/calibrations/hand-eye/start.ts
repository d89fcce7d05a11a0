import { invert } from '../../../shared/pose';
import { spreadOut } from '../../numerics/statistics';
import { closedForm, typicalMisfit, type Pair } from './closed-form';
import { LEAST_PAIRS } from './findings';
import type { Start } from './fit';
import type { Pairing } from './pairing';

export interface Opening extends Start {
  misfit: number;
  /** Another time offset that fits about as well. */
  rivalOffsetS?: number;
}

const ABOUT_AS_WELL = 1.3;

export const pairsAt = (pairing: Pairing, offsetS: number): Pair[] =>
  spreadOut(pairing.momentsAt(offsetS), 400).map(({ B, handAt }) => ({ A: handAt(offsetS), B }));

export const inverted = (pairing: Pairing): Pairing => ({
  ...pairing,
  momentsAt: (offsetS) => pairing.momentsAt(offsetS).map((moment) => ({ ...moment, B: invert(moment.B) })),
});

/** The closed form at each likely offset. Of those that fit about as well as the best, the smallest offset wins. */
export function openingOf(pairing: Pairing): Opening | undefined {
  const tried = pairing.offsetsS.flatMap((offsetS) => {
    const pairs = pairsAt(pairing, offsetS);
    return pairs.length < LEAST_PAIRS ? [] : { offsetS, pairs };
  });
  const most = Math.max(...tried.map(({ pairs }) => pairs.length));
  const openings = tried
    .filter(({ pairs }) => pairs.length >= most / 3)
    .map(({ offsetS, pairs }) => {
      const mounts = closedForm(pairs);
      return { ...mounts, offsetS, misfit: typicalMisfit(mounts, pairs) };
    });
  const least = Math.min(...openings.map(({ misfit }) => misfit));
  const [first, ...others] = openings
    .filter(({ misfit }) => misfit <= ABOUT_AS_WELL * least)
    .sort((a, b) => Math.abs(a.offsetS) - Math.abs(b.offsetS));
  return (
    first && { ...first, rivalOffsetS: others.find(({ offsetS }) => Math.abs(offsetS - first.offsetS) > 0.5)?.offsetS }
  );
}
