// The self-filter's speed and accuracy on one thread: a Stretch 4's real meshes, the arm moving, 115,200 points a scan.
import { poseScan, SelfFilter } from '../../src/main/calibrations/self-filter/filter';
import { sum } from '../../src/main/numerics/statistics';
import { useWorkspace } from '../../src/main/numerics/workspace';
import { bodyOver, filterRules, loadStretch, scanStretch, scoreFilter, waving } from '../support/body';

const SCANS = 20;
/** Each scan counts with the processor time of its quickest round. */
const ROUNDS = 8;
const CASES = {
  box: { method: 'box' },
  'box, posed once a scan': { method: 'box', pointTimes: false },
  'links with shadows': {},
  'links with shadows, posed once a scan': { pointTimes: false },
  'links without shadows': { shadowTest: false },
};

export async function run() {
  const stretch = await loadStretch();
  const body = bodyOver(stretch, waving, 10);
  const scansOf = (robot: typeof stretch) =>
    Array.from({ length: SCANS }, (_, index) =>
      scanStretch(robot, waving, 0.4 * (index + 1), { frame: `lidar_${index % 2 ? 'right' : 'left'}_link` }),
    );
  const scans = scansOf(stretch);
  const percent = (share: number) => (100 * share).toFixed(3);
  const rows = Object.entries(CASES).map(([name, settings]) => {
    const rules = filterRules(settings);
    const timesMs = useWorkspace((workspace) => {
      const filter = new SelfFilter(workspace, body, rules);
      const timeOf = (scan: (typeof scans)[number]) => {
        const start = process.cpuUsage();
        filter.label(poseScan(body, scan, rules));
        const { user, system } = process.cpuUsage(start);
        return (user + system) / 1000;
      };
      const rounds = Array.from({ length: ROUNDS }, () => scans.map(timeOf));
      return scans.map((_, index) => Math.min(...rounds.map((round) => round[index])));
    });
    const { removed, kept, bodyReturns } = scoreFilter(body, scans, rules);
    const speed = (SCANS * scans[0].points.count) / sum(timesMs) / 1000;
    return {
      name,
      'million points/s': speed.toFixed(1),
      'body returns': bodyReturns,
      'removed %': percent(removed),
      'far kept %': percent(kept),
    };
  });
  console.table(rows);
  const { removed, kept } = scoreFilter(body, scansOf(await loadStretch(['visual'])));
  console.log(
    `Scans of the visual meshes, filtered by the collision meshes: ${percent(removed)} % removed, ${percent(kept)} % kept.`,
  );
}
