// The real PR2 bag: each stock step's RMS with plain, and both methods on samples that they did not see.
import { solveWith } from '../support/kinematic-trials';
import { compareOnFolds, loadPr2 } from '../support/pr2';

const FOLDS = {
  'every fourth sample': (index: number) => index % 4,
  'a quarter of the bag in one run': (index: number) => Math.floor(index / 11),
};

const rounded = (rms: Record<string, number>) =>
  Object.fromEntries(Object.entries(rms).map(([id, value]) => [id, Number(value.toPrecision(4))]));

export async function run() {
  const data = await loadPr2('dh');
  for (const { step, rms } of solveWith(data, { plain: true }).stages) console.log(step.output, rounded(rms));
  for (const [name, foldOf] of Object.entries(FOLDS)) {
    const { own, plain, ratio } = compareOnFolds(data, foldOf);
    console.log(`Left out: ${name}. Default over plain, geometric mean: ${ratio.toFixed(3)}`);
    console.log({ default: rounded(own), plain: rounded(plain) });
  }
}
