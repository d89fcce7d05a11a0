// Sigma takes every parameter that no step frees as exact. This asks the samples whether that is so.
import { quantity } from '../../../shared/kinematic-review';
import type { Finding } from '../../../shared/result';
import { suspectsAmong } from '../../numerics/bundle/suspects';
import { bestBy } from '../../numerics/statistics';
import type { Model } from './model';
import { problemOf } from './problem';
import { limitsOf, recipeOf, type FinalResult } from './steps';
import { listed } from './wording';

/** A solved parameter is biased if it would move by this many sigmas and by this share of its limit. */
const BIAS = { sigmas: 4, ofLimit: 0.04 };

export function wronglyHeld(model: Model, { step, shots, values, noise, analysis }: FinalResult): Finding[] {
  const limitOf = limitsOf(model);
  const problem = problemOf(values, analysis.determined, shots, recipeOf(step, noise));
  const held = [...model.parameters.keys()].filter((at) => !step.free.includes(at));
  const { suspects, shifts } = suspectsAmong(problem, held);
  if (suspects.length === 0) return [];

  const moved = (at: number, by: number): string =>
    `${model.parameters[at].name} by ${quantity(by, model.parameters[at].unit)}`;
  const effects = analysis.determined.map((at, slot) => {
    const least = Math.max(BIAS.sigmas * (analysis.sigma.get(at) ?? Infinity), BIAS.ofLimit * limitOf(at));
    return { at, by: shifts[slot], gravity: Math.abs(shifts[slot]) / least };
  });
  const worst = bestBy(effects, ({ gravity }) => gravity);
  const biased = worst !== undefined && worst.gravity > 1;
  const wanted = listed(suspects.map(({ parameter, change }) => moved(parameter, change)));
  const effect = biased
    ? `Freeing them would move ${moved(worst.at, worst.by)}, far beyond its sigma.`
    : 'That changes the answer little.';
  return [
    {
      code: 'wrongly-held',
      severity: biased ? 'warning' : 'note',
      message: `The samples contradict values that no step frees. ${effect}`,
      advice: `Most likely they would change ${wanted}. Check those values, or free them.`,
    },
  ];
}
