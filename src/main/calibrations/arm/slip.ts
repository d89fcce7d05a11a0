// A target or a sensor that was knocked partway through shows as a step in the misses.
import { invert, rotate } from '../../../shared/pose';
import type { Finding } from '../../../shared/result';
import { add, norm, subtract, ZERO, type Vec3 } from '../../../shared/vector';
import { bestBy, sum } from '../../numerics/statistics';
import { millimetres } from '../wording';
import { meanOf } from './blocks';
import { finding } from './findings';
import type { Fit } from './fit';
import type { ArmModel } from './model';
import { missOf, predict } from './residuals';

const LEAST_EACH_SIDE = 3;
const LEAST_STEP_M = 0.001;
/** The step must explain this share of the misses' variance, and stand out from the rest by this many sigmas. */
const EXPLAINED = 0.4;
const SIGMAS = 5;

function stepIn(misses: readonly Vec3[]): { at: number; sizeM: number } | undefined {
  const count = misses.length;
  const mean = meanOf(misses);
  const total = sum(misses.map((miss) => norm(subtract(miss, mean)) ** 2));
  let before = ZERO;
  const splits = misses.slice(0, -LEAST_EACH_SIDE).map((miss, n) => {
    before = add(before, subtract(miss, mean));
    const weight = ((n + 1) * (count - n - 1)) / count;
    return { at: n + 1, sizeM: norm(before) / weight, squares: norm(before) ** 2 / weight };
  });
  const best = bestBy(splits.slice(LEAST_EACH_SIDE - 1), ({ squares }) => squares);
  if (!best || best.sizeM < LEAST_STEP_M || best.squares < EXPLAINED * total) return undefined;
  // Taken as if all the scatter lay along one line, as a depth camera's does.
  return best.squares * (count - 2) > SIGMAS ** 2 * (total - best.squares) ? best : undefined;
}

export function slipFindings(model: ArmModel, { used, values }: Fit): Finding[] {
  return [...model.targets.keys()].flatMap((name) => {
    const rows = used.flatMap((sample) =>
      sample.views
        .filter(({ target }) => target.name === name)
        .map((view) => {
          const { seen, predicted } = missOf(model, view, sample, values);
          const inSensor = subtract(meanOf(seen), meanOf(predicted));
          return {
            index: sample.index,
            inSensor,
            inTarget: rotate(invert(predict(model, view, sample, values)), inSensor),
          };
        }),
    );
    const step = stepIn(rows.map(({ inTarget }) => inTarget)) ?? stepIn(rows.map(({ inSensor }) => inSensor));
    if (!step) return [];
    const message = `From sample ${rows[step.at].index} on, ${name} is seen ${millimetres(step.sizeM)} from where it was before.`;
    return [
      finding(
        'slipped',
        'warning',
        message,
        'The target, the sensor or the base may have been knocked. Leave out the samples on one side of it.',
      ),
    ];
  });
}
