import { conclude, verdictOf, type Finding } from '../../../shared/result';
import type { Lidar, ScanSet, ScanStream, Solution } from '../../calibrations/solver';
import type { TaskContext } from '../../jobs/job';
import type { Reading, Request, Solved } from '../workflow';
import { maskedLidars } from './body';
import { hasError, withSeverity } from './findings';
import { openRig, sensorsOf, type Rig } from './rig';
import { ScanSets, type PairingSettings } from './scan-sets';

/** What a lidar calibration makes of a rig: the lidars to use, and the solver to give their scans to. */
export interface Plan {
  rig: Rig;
  findings: Finding[];
  solve: (lidars: readonly Lidar[], captures: readonly ScanStream[]) => Promise<Solution>;
}

/** Reads the first set at once, so that a capture without any is known before the solver starts. */
async function openStream(sets: ScanSets, clock: { readMs: number }, signal?: AbortSignal): Promise<ScanStream> {
  const messages = sets.messages(signal);
  const next = async (): Promise<ScanSet | undefined> => {
    const startMs = performance.now();
    const { done, value } = await messages.next();
    const set = done ? undefined : sets.records(value);
    clock.readMs += performance.now() - startMs;
    return set;
  };
  const first = await next();
  async function* all(): AsyncGenerator<ScanSet> {
    try {
      for (let set = first; set; set = await next()) yield set;
    } finally {
      await messages.return(undefined);
    }
  }
  return { sets: all(), expectedCount: sets.expectedCount };
}

const distinct = (findings: Finding[]): Finding[] => [
  ...new Map(findings.map((each) => [each.message, each])).values(),
];

/** The first reading decides the lidars and their guesses; the others add scans of the same topics. */
export async function solveRigs(
  calibration: string,
  readings: readonly Reading[],
  request: Pick<Request, 'urdf'> & { setup: { topics?: string[] }; settings: PairingSettings & { maskBody: boolean } },
  context: TaskContext,
  planFor: (rig: Rig) => Plan,
): Promise<Solved> {
  const startMs = performance.now();
  const { rig, findings, solve } = planFor(await openRig(readings[0], request, context));
  const rigs = [rig];
  const setup = { topics: rig.lidars.map(({ topic }) => topic.name) };
  for (const reading of hasError(findings) ? [] : readings.slice(1)) {
    rigs.push(await openRig(reading, { ...request, setup }, context));
  }
  findings.push(...rigs.slice(1).flatMap(({ silent }) => silent), ...rigs.flatMap((each) => each.findings));
  const clock = { readMs: performance.now() - startMs };
  const failure = (causes: Finding[]): Solved => ({
    outcome: conclude({ calibration, findings: distinct(causes), transforms: [], metrics: {} }),
    sensors: sensorsOf(rig),
    ...clock,
  });
  if (hasError(findings)) return failure(findings);

  const allSets = rigs.map((each) => new ScanSets(each, request.settings));
  const captures: ScanStream[] = [];
  for (const sets of allSets) captures.push(await openStream(sets, clock, context.signal));
  const empty = allSets.find(({ count }) => count === 0);
  if (empty) return failure([...findings, ...empty.findings()]);

  const lidars = request.settings.maskBody ? await maskedLidars(rigs) : rig.lidars.map(({ frame }) => ({ frame }));
  const { outcome, review } = await solve(lidars, captures);
  // The solver judges what the scans that it got are worth, so how they paired is only for information now.
  const pairing = allSets.flatMap((sets) => sets.findings()).map(withSeverity('note'));
  const all = [...outcome.findings, ...distinct([...findings, ...pairing])];
  return {
    outcome: { ...conclude({ ...outcome, findings: all }), verdict: verdictOf(all) },
    review,
    sensors: sensorsOf(rig),
    ...clock,
  };
}
