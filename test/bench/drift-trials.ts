// Whether the check catches a knock of 0.3°, names the right part, and stays quiet otherwise.
import { DEGREE } from '../../src/shared/vector';
import { calibratedRobot, COARSE, randomKnock } from '../support/drift-trials';

const RIGS = [
  { title: '64 x 450 returns a scan, 10 scans', robots: 40, options: { model: COARSE, maxScans: 10 } },
  { title: 'JT128, 20 scans', robots: 6, options: {} },
];
const QUIET_VISITS = 8;
const PARTS = { left: 'lidar_left_link', right: 'lidar_right_link', base: 'base_link' } as const;
/** Not the seeds that the tests use. */
const FIRST_SEED = 2000;

async function tryRig({ title, robots, options }: (typeof RIGS)[number]) {
  const quiet = {
    checks: 0,
    'false alarms': 0,
    unsure: 0,
    'largest turn °': 0,
    'largest shift mm': 0,
    'most sigmas': 0,
  };
  const knocked = Object.fromEntries(
    Object.keys(PARTS).map((part) => [
      part,
      { knocks: 0, caught: 0, named: 0, 'one of two': 0, 'wrongly named': 0, 'largest error °': 0 },
    ]),
  );
  let place = 10 * FIRST_SEED;
  const nextVisit = () => ({ place: ++place, scene: place % 4 ? ('room' as const) : ('people' as const) });
  for (let seed = FIRST_SEED; seed < FIRST_SEED + robots; seed++) {
    const { check } = await calibratedRobot(seed, options);
    for (let visit = 0; visit < QUIET_VISITS; visit++) {
      const { state, comparisons, findings } = await check(nextVisit());
      quiet.checks++;
      quiet['false alarms'] += Number(state === 'moved');
      quiet.unsure += Number(state === 'unsure');
      if (state !== 'calibrated')
        console.log(
          `robot ${seed}, place ${place}:`,
          findings.map(({ message }) => message),
        );
      for (const { angleRad, distanceM, sigmas } of comparisons) {
        quiet['largest turn °'] = Math.max(quiet['largest turn °'], +(angleRad / DEGREE).toFixed(3));
        quiet['largest shift mm'] = Math.max(quiet['largest shift mm'], +(1000 * distanceM).toFixed(1));
        quiet['most sigmas'] = Math.max(quiet['most sigmas'], +sigmas.toFixed(1));
      }
    }
    for (const part of ['left', 'right', 'base'] as const) {
      const { moved } = await check({ ...nextVisit(), knock: randomKnock(part, place) });
      const row = knocked[part];
      row.knocks++;
      if (moved.length === 0) continue;
      row.caught++;
      const isAmong = moved.length === 1 && moved[0].candidates.includes(PARTS[part]);
      row[isAmong ? (moved[0].frame ? 'named' : 'one of two') : 'wrongly named']++;
      row['largest error °'] = Math.max(row['largest error °'], +Math.abs(moved[0].angleRad / DEGREE - 0.3).toFixed(3));
    }
    process.stderr.write(`${seed - FIRST_SEED + 1} of ${robots} robots\n`);
  }
  console.log(title);
  console.table([quiet]);
  console.table(knocked);
}

export async function run() {
  for (const rig of RIGS) await tryRig(rig);
}
