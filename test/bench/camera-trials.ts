import { quantile } from '../../src/main/numerics/statistics';
import { DEGREE } from '../../src/shared/vector';
import { alone, cameraTrial, LENSES } from '../support/camera-trials';
import { handEyeTrial, MOTIONS } from '../support/hand-eye-trials';

const SEEDS = Array.from({ length: Number(process.env.TRIALS ?? 20) }, (_, k) => k + 1);

function summary(results: { verdict: string; scores: number[]; codes: string[] }[]) {
  const scores = results.flatMap((result) => result.scores);
  const verdicts = ['good', 'weak', 'failed'].map(
    (verdict) => results.filter((result) => result.verdict === verdict).length,
  );
  return {
    'good/weak/failed': verdicts.join('/'),
    'within 3 sigma': scores.length
      ? `${((100 * scores.filter((score) => score < 3).length) / scores.length).toFixed(0)} %`
      : '',
    findings: [...new Set(results.flatMap(({ codes }) => codes))].join(' '),
  };
}

const worst = (values: number[], digits: number) => (values.length ? quantile(values, 1).toFixed(digits) : '');

export function run() {
  console.table(
    Object.entries(LENSES).map(([lens, camera]) => {
      const results = SEEDS.map((seed) => cameraTrial({ cameras: alone(camera), seed }));
      const good = results.filter(({ verdict }) => verdict === 'good');
      return {
        lens,
        'worst good f, %': worst(
          good.map(({ focalError }) => 100 * focalError),
          2,
        ),
        ...summary(results),
      };
    }),
  );
  console.table(
    (Object.keys(MOTIONS) as (keyof typeof MOTIONS)[]).map((motion) => {
      const results = SEEDS.map((seed) =>
        handEyeTrial({ motion, seed, offsetS: motion === 'stream' ? 0.3 * seed : 0 }),
      );
      const good = results.filter(({ verdict }) => verdict === 'good');
      return {
        motion,
        'worst good, mm': worst(
          good.map(({ distanceM }) => 1000 * distanceM),
          1,
        ),
        '°': worst(
          good.map(({ angleRad }) => angleRad / DEGREE),
          2,
        ),
        ...summary(results),
      };
    }),
  );
}
