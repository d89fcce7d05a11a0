// The demo arm against its truth, and suggested poses against random ones. BORESIGHT_TRIALS sets the number of arms.
import { median, quantile, sum } from '../../src/main/numerics/statistics';
import { createArm } from '../../src/main/sources/simulator/arm/arm';
import { toolError } from '../../src/main/sources/simulator/arm/judge';
import { tourOf } from '../../src/main/sources/simulator/arm/tour';
import { createDemo } from '../../src/main/sources/simulator/demo';
import { workflow } from '../../src/main/workflows/arm/workflow';
import { armSettings } from '../../src/shared/settings/arm';
import { resolveSettings } from '../../src/shared/settings/declare';
import { DEGREE } from '../../src/shared/vector';
import { context, samplesToReach, shotsOf, solveShots } from '../support/arm-trials';

const SEEDS = Array.from({ length: Number(process.env.BORESIGHT_TRIALS ?? 10) }, (_, at) => at + 1);
const GOAL = { sigmaM: 2e-4, sigmaRad: 0.02 * DEGREE };
const spread = (values: number[], factor = 1) => ({
  median: Number((factor * median(values)).toPrecision(3)),
  worst: Number((factor * quantile(values, 1)).toPrecision(3)),
});

/** Two links are 2 mm out (1 sigma), and 16 noisy samples barely show that. */
function bentArm(seed: number) {
  const arm = createArm({ seed, linkM: 0.002 });
  const { calibrated, metrics } = solveShots(shotsOf(arm, tourOf(arm, 16, seed), { noisePx: 0.5, seed }));
  const { distanceM } = toolError(arm, calibrated);
  return [distanceM, distanceM / metrics.toolSigmaM, distanceM / metrics.toolSigmaWithLinksM];
}

export async function run() {
  const scores = [];
  for (const seed of SEEDS) {
    const { source, judge } = createDemo({ robot: 'arm', seed });
    const { outcome } = await workflow.solve(
      [{ source }],
      { setup: {}, settings: resolveSettings(armSettings), basis: {} },
      context,
    );
    scores.push({ ...judge(outcome)[0], ...outcome.metrics, good: outcome.verdict === 'good' });
  }
  const counts = SEEDS.map((seed) => samplesToReach(seed, GOAL)).map(({ suggested, random }) => [
    suggested.length,
    random.length,
  ]);
  const bent = [...SEEDS, ...SEEDS.map((seed) => seed + SEEDS.length)].map(bentArm);
  console.log(`${sum(scores.map(({ good }) => Number(good)))} of ${scores.length} good`);
  console.table({
    'tool error, mm': spread(
      scores.map(({ distanceM }) => distanceM),
      1000,
    ),
    'tool error, °': spread(
      scores.map(({ angleRad }) => angleRad),
      1 / DEGREE,
    ),
    'tool sigma, mm': spread(
      scores.map(({ toolSigmaM }) => toolSigmaM),
      1000,
    ),
    'suggested samples': spread(counts.map(([suggested]) => suggested)),
    'random samples': spread(counts.map(([, random]) => random)),
    ratio: spread(counts.map(([suggested, random]) => suggested / random)),
    'bent links: tool error, mm': spread(
      bent.map(([errorM]) => errorM),
      1000,
    ),
    'bent links: error in sigmas': spread(bent.map(([, sigmas]) => sigmas)),
    'bent links: in sigmas with links': spread(bent.map(([, , sigmas]) => sigmas)),
  });
}
