// The time that the six stock steps take on the real PR2 bag, and on ten copies of it.
import { median } from '../../src/main/numerics/statistics';
import { boresightJson } from '../support/cli';
import { PR2_BAG, pr2Launch } from '../support/pr2';

const RUNS = 3;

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
  const [once, tenfold] = [await solveMs(1, '--plain'), await solveMs(10, '--plain')];
  console.table({
    'plain, 44 samples': { solveMs: once },
    'plain, 440 samples': { solveMs: tenfold, ratio: Number((tenfold / once).toFixed(1)) },
    'default, 44 samples': { solveMs: await solveMs(1) },
  });
}
