// Simulated robots of both eras against their truth. BORESIGHT_TRIALS sets the number in each row.
import { Random } from '../../src/main/numerics/random';
import { deviationsOf, shareWithin, simulate, solveWith } from '../support/kinematic-trials';

const RUNS = Number(process.env.BORESIGHT_TRIALS ?? 30);

/** One sample in ten has a joint that was read 3 to 10 degrees wrong, and one in ten a board seen half a turn round. */
function spoil({ samples }: ReturnType<typeof simulate>['data'], seed: number) {
  const random = new Random(seed, 4);
  samples.forEach(({ chains, cameras }, index) => {
    if (index % 10 === 3) chains[0].positions[random.index(6)] += random.uniform(0.05, 0.17);
    if (index % 10 === 7) cameras[random.index(3)].points.reverse();
  });
}

const CASES = {
  'noise as stated': {},
  'noise 3 times the stated': { noise: 3 },
  'noise half the stated': { noise: 0.5 },
  '12 samples': { count: 12 },
  '100 samples': { count: 100 },
  'a fifth of the reach': { reach: 0.2 },
  'bad and turned samples': { spoilt: true },
  'plain, noise as stated': { plain: true },
};

function trials({ spoilt = false, plain = false, ...options }) {
  const runs = Array.from({ length: RUNS }, (_, seed) => {
    const { data, errors } = simulate(seed % 2 ? 'urdf' : 'dh', seed, options);
    if (spoilt) spoil(data, seed);
    const solution = solveWith(data, { plain, folds: 0 });
    return { ...solution.outcome, deviations: deviationsOf(solution, errors) };
  });
  const deviations = runs.flatMap((each) => each.deviations);
  return {
    robots: runs.length,
    good: runs.filter(({ verdict }) => verdict === 'good').length,
    failed: runs.filter(({ verdict }) => verdict === 'failed').length,
    rejected: runs.flatMap(({ metrics }) => metrics.rejectedSamples ?? []).length,
    parameters: deviations.length,
    '% in 2 sigma': Number((100 * shareWithin(deviations, 2)).toFixed(1)),
    'worst, sigmas': Number(Math.max(...deviations).toFixed(1)),
  };
}

export function run() {
  console.table(Object.fromEntries(Object.entries(CASES).map(([name, options]) => [name, trials(options)])));
}
