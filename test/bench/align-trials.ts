// Whether sigma and the verdict can be believed: 500 seeded scenes, half of them hard.
import { EASY, HARD, runTrial } from '../support/trials';

const SCENES_PER_HALF = 250;
/** Not the seeds that the tests use. */
const FIRST_SEED = 1000;

type Result = Awaited<ReturnType<typeof runTrial>>;

function summary(kind: string, results: Result[]) {
  const count = (verdict: string) => results.filter(({ outcome }) => outcome.verdict === verdict).length;
  const deviations = results.flatMap((result) => result.deviations);
  const inside = deviations.filter((deviation) => Math.abs(deviation) < 2).length;
  return {
    kind,
    good: count('good'),
    weak: count('weak'),
    failed: count('failed'),
    'wrong but good': results.filter(({ wrongButGood }) => wrongButGood).length,
    'scenes with sigma': results.filter((result) => result.deviations.length > 0).length,
    'inside 2 sigma %': deviations.length ? ((100 * inside) / deviations.length).toFixed(1) : '',
  };
}

export async function run() {
  let seed = FIRST_SEED;
  const everything: Result[] = [];
  for (const [half, kinds] of Object.entries({ easy: EASY, hard: HARD })) {
    const byKind = Object.entries(kinds).map(([kind, make]) => ({ kind, make, results: [] as Result[] }));
    for (let index = 0; index < SCENES_PER_HALF; index++, seed++) {
      const { kind, make, results } = byKind[index % byKind.length];
      const result = await runTrial(make, seed);
      results.push(result);
      if (result.wrongButGood || (half === 'easy' && result.outcome.verdict !== 'good')) {
        console.log(
          `${kind}, seed ${seed}: ${result.outcome.verdict}`,
          result.error,
          result.outcome.findings.map(({ code }) => code),
        );
      }
    }
    const results = byKind.flatMap((entry) => entry.results);
    everything.push(...results);
    console.table([...byKind.map((entry) => summary(entry.kind, entry.results)), summary(`all ${half}`, results)]);
  }
  console.table([summary('all', everything)]);
}
