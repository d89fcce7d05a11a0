// The real PR2 bag: the time of the six stock steps, and both methods on samples that they did not see.
import { median } from '../../src/main/numerics/statistics';
import { boresightJson } from '../support/cli';
import { solveWith } from '../support/kinematic-trials';
import { compareOnFolds, loadPr2, PR2_BAG, pr2Launch } from '../support/pr2';

const RUNS = 5;

/** A new process each time, so that the time includes the compiler's warming up. */
async function solveMs(copies: number, ...flags: string[]) {
  const times: number[] = [];
  for (let turn = 0; turn < RUNS; turn++) {
    const args = [...Array(copies).fill(PR2_BAG), '--config', pr2Launch('dh'), '--threads', '1', ...flags];
    times.push((await boresightJson('kinematic', ...args)).timing.solveMs);
  }
  return median(times);
}

export async function run() {
  const data = await loadPr2('dh');
  const [once, tenfold] = [await solveMs(1, '--plain'), await solveMs(10, '--plain')];
  console.table({ 'plain, 44 samples': once, 'plain, 440 samples': tenfold, 'default, 44 samples': await solveMs(1) });
  console.table(solveWith(data, { plain: true }).stages.map(({ step, rms }) => ({ step: step.output, ...rms })));
  for (const [name, foldOf] of Object.entries({
    'every fourth sample': (index: number) => index % 4,
    'runs of three samples': (index: number) => Math.floor(index / 3) % 4,
  })) {
    const { own, plain, ratio } = compareOnFolds(data, foldOf);
    console.log(`Left out: ${name}. Default over plain, geometric mean: ${ratio.toFixed(3)}`);
    console.table(Object.fromEntries(Object.keys(own).map((id) => [id, { default: own[id], plain: plain[id] }])));
  }
}
