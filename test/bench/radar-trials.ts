// Whole hands-free runs on the simulated vehicle, against its truth. BORESIGHT_TRIALS sets their number.
// BORESIGHT_FULL_SCANS=1 leaves the still scene unthinned, and takes four times as long.
import { median, quantile, sum } from '../../src/main/numerics/statistics';
import { createVehicle } from '../../src/main/sources/simulator/vehicle/vehicle';
import { DEGREE } from '../../src/shared/vector';
import { collectAll, scoreRun } from '../support/radar-trials';
import { withThinLidar } from '../support/thin-lidar';

const RUNS = Number(process.env.BORESIGHT_TRIALS ?? 100);

function summary(scores: ReturnType<typeof scoreRun>[]) {
  const total = (key: string) => sum(scores.map((score) => score[key]));
  const [distances, angles] = ['distanceM', 'angleRad'].map((key) => scores.map((score) => score[key]));
  const sigmas = scores.flatMap((score) => score.sigmas).map(Math.abs);
  return {
    runs: scores.length,
    good: scores.filter(({ verdict }) => verdict === 'good').length,
    pairs: total('pairs'),
    false: total('falsePairs'),
    rejected: total('rejected'),
    'median cm': Number((100 * median(distances)).toFixed(2)),
    'median °': Number((median(angles) / DEGREE).toFixed(3)),
    'worst cm': Number((100 * quantile(distances, 1)).toFixed(1)),
    'worst °': Number((quantile(angles, 1) / DEGREE).toFixed(2)),
    '% in 2 sigma': Number(((100 * sigmas.filter((value) => value <= 2).length) / sigmas.length).toFixed(1)),
  };
}

function trials(runs: number, yawErrorRad?: (seed: number) => number) {
  const scores = Array.from({ length: runs }, (_, index) => {
    const whole = createVehicle({ seed: index + 1, yawErrorRad: yawErrorRad?.(index + 1) });
    const vehicle = process.env.BORESIGHT_FULL_SCANS ? whole : withThinLidar(whole);
    const both = collectAll(vehicle, [{}, { plain: true }]).map((collector) => scoreRun(vehicle, collector));
    const { pairs, falsePairs, distanceM } = both[0];
    console.error(`Seed ${index + 1}: ${pairs} pairs, ${falsePairs} false, ${(100 * distanceM).toFixed(1)} cm`);
    return both;
  });
  return [0, 1].map((method) => summary(scores.map((both) => both[method])));
}

export function run() {
  const [ours, plain] = trials(RUNS);
  console.table({ default: ours, plain });
  const [oursOff, plainOff] = trials(Math.ceil(RUNS / 10), (seed) => (seed % 2 ? 15 : -15) * DEGREE);
  console.table({ 'default, 15° off': oursOff, 'plain, 15° off': plainOff });
}
