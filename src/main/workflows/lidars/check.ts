import type { PointRecords } from '../../../shared/cloud';
import type { CheckReport } from '../../../shared/project';
import type { Finding } from '../../../shared/result';
import { changedShare } from '../../calibrations/lidar/movement';
import type { TaskContext } from '../../jobs/job';
import { secondsOf } from '../span';
import { hasError, robotMoved, sceneMoved } from './findings';
import { sensorsOf, type Rig } from './rig';
import { ScanSets, type PairingSettings } from './scan-sets';

/** Noise alone changes up to about 0.01. */
const SCENE_MOVED_SHARE = 0.02;
const ROBOT_MOVED_SHARE = 0.2;
const COMPARISONS = 8;

const SEVERITIES = ['error', 'warning', 'note'];
const gravestFirst = (a: Finding, b: Finding): number =>
  SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);

const copyOf = (records: PointRecords): PointRecords => ({ ...records, bytes: new Uint8Array(records.bytes) });

/** Compares scans spread over the stretch with its first. */
async function findMovement(rig: Rig, sets: ScanSets, { progress, signal }: TaskContext): Promise<Finding[]> {
  const expected = sets.expectedCount;
  const stride = Math.max(1, Math.floor(expected / COMPARISONS));
  let first: PointRecords[] | undefined;
  let worst = { share: 0, topic: '', atS: 0 };
  for await (const set of sets.messages(signal)) {
    progress(sets.count / expected, 'Checking the scans');
    if (!first) first = sets.records(set).map(copyOf);
    else if (sets.count % stride === 0 || sets.count === expected) {
      for (const [lidar, records] of sets.records(set).entries()) {
        const share = changedShare(first[lidar], records);
        const atS = secondsOf(set[lidar].logTimeNs - rig.source.startNs);
        if (share > worst.share && worst.share <= ROBOT_MOVED_SHARE) worst = { share, topic: set[lidar].topic, atS };
      }
    }
  }
  if (worst.share > ROBOT_MOVED_SHARE) return [robotMoved(worst.topic, worst.atS)];
  return worst.share > SCENE_MOVED_SHARE ? [sceneMoved(worst.topic, worst.atS, worst.share)] : [];
}

function passedLines(rig: Rig, sets: ScanSets, findings: readonly Finding[]): string[] {
  const several = rig.lidars.length > 1;
  const topics = rig.lidars.map(({ topic }) => topic.name).join(', ');
  const lines: [applies: boolean, line: string, ...failures: string[]][] = [
    [true, `Scans arrive on ${topics}.`, 'silent-topic'],
    [several, 'Each lidar has its own frame.', 'shared-frame'],
    [several && sets.count > 1, `The clocks agree, and ${sets.count} scans pair up.`, 'clock-offset', 'few-pairs'],
    [sets.count > 1, 'Nothing moves.', 'robot-moved', 'scene-movement'],
  ];
  return lines
    .filter(([applies, , ...failures]) => applies && !findings.some(({ code }) => failures.includes(code)))
    .map(([, line]) => line);
}

/** `own` is what the calibration itself has found. If that already rules the run out, no scans are read. */
export async function checkRig(
  rig: Rig,
  own: Pick<CheckReport, 'findings' | 'passed'>,
  settings: PairingSettings,
  context: TaskContext,
): Promise<CheckReport> {
  const findings = [...own.findings, ...rig.findings];
  const sets = new ScanSets(rig, settings);
  if (!hasError(findings)) {
    findings.push(...(await findMovement(rig, sets, context)), ...sets.findings());
  }
  const passed = [...passedLines(rig, sets, findings), ...own.passed];
  return { findings: findings.toSorted(gravestFirst), sensors: sensorsOf(rig), passed };
}
