import type { RadarSetup } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import { MOST_PAIRS, type Pair, type PairLog } from '../../../shared/radar';
import { solveRadar } from '../../calibrations/radar/solve';
import { within, type TaskContext } from '../../jobs/job';
import { pairLogSource, readPairLog } from '../../sources/pair-log';
import type { Source } from '../../sources/source';
import { refuseErrors } from '../lidars/select';
import { readRobot } from '../robot';
import type { Reading, Request, Selection, Workflow } from '../workflow';
import { checkRadar } from './check';
import { collectPairs, contextOf } from './collect';
import { reviewRadar } from './review';
import { openRadarRig, placeRig } from './rig';

/** The pairs that a source holds ready-made, if it does. */
async function storedLog({ source }: Reading, request: Request<'radar'>): Promise<PairLog | undefined> {
  const log = await readPairLog(source);
  if (!log) return undefined;
  const robot = await readRobot(source, { logTimeNs: source.startNs }, request.urdf);
  const rig = placeRig(log.rig, robot, request);
  const answered = [rig.T_radar_lidar && 'no-guess', rig.parallel && 'no-parallel-frame'];
  return { ...log, rig, findings: log.findings.filter(({ code }) => !answered.includes(code)) };
}

async function logFrom(
  reading: Reading,
  request: Request<'radar'>,
  context: TaskContext,
): ReturnType<typeof collectPairs> {
  const startMs = performance.now();
  const stored = await storedLog(reading, request);
  if (stored) return { log: stored, readMs: performance.now() - startMs };
  return collectPairs(reading, await openRadarRig(reading, request), request, context);
}

function joined(logs: readonly PairLog[], readings: readonly Reading[]): PairLog {
  const sensorsOf = ({ rig }: PairLog): string => `${rig.lidar.frame} and ${rig.radar.frame}`;
  const odd = logs.findIndex((log) => sensorsOf(log) !== sensorsOf(logs[0]));
  if (odd > 0) {
    const [first, other] = [0, odd].map((index) => `${readings[index].source.label} has ${sensorsOf(logs[index])}`);
    throw new InputError(`${first}, but ${other}.`);
  }
  const findings = new Map(logs.flatMap((log) => log.findings).map((finding) => [finding.message, finding]));
  const pairs = logs.flatMap((log) => log.pairs);
  if (pairs.length > MOST_PAIRS) throw new InputError(`Together there are more than the limit of ${MOST_PAIRS} pairs.`);
  return { rig: logs[0].rig, pairs, findings: [...findings.values()] };
}

function withChoices(pairs: readonly Pair[], { deleted = [], kept = [] }: RadarSetup): Pair[] {
  const missing = [...deleted, ...kept].find((index) => index >= pairs.length);
  if (missing !== undefined) {
    throw new InputError(`There is no pair ${missing}: there are ${pairs.length}, counted from 0.`);
  }
  return pairs.map((pair, index) => ({
    ...pair,
    choice: deleted.includes(index) ? 'deleted' : kept.includes(index) ? 'kept' : pair.choice,
  }));
}

const everything = (source: Source): Selection => ({
  topics: source.topics,
  messages: source.messages({ topics: source.topics.map(({ name }) => name) }),
});

export const workflow: Workflow<'radar'> = {
  async check(reading, request) {
    const log = await storedLog(reading, request);
    if (!log) return checkRadar(await openRadarRig(reading, request), request);
    return { sensors: [log.rig.lidar, log.rig.radar], findings: [], passed: [`There are ${log.pairs.length} pairs.`] };
  },

  async select(reading, request, context) {
    const { source } = reading;
    if (await readPairLog(source)) return everything(source);
    const open = await openRadarRig(reading, request);
    refuseErrors(open.findings.filter(({ severity }) => severity === 'error'));
    const { log } = await collectPairs(reading, open, request, context);
    return everything(pairLogSource(log, source, await contextOf(source, open)));
  },

  async solve(readings, request, context) {
    const parts = [];
    for (const [index, reading] of readings.entries()) {
      parts.push(
        await logFrom(reading, request, within(context, index / readings.length, (index + 1) / readings.length)),
      );
    }
    const log = joined(
      parts.map((part) => part.log),
      readings,
    );
    const solution = solveRadar({ ...log, pairs: withChoices(log.pairs, request.setup) }, request.settings);
    return {
      outcome: solution.outcome,
      sensors: [log.rig.lidar, log.rig.radar],
      review: () => reviewRadar(log.rig, solution),
      readMs: parts.reduce((sum, { readMs }) => sum + readMs, 0),
    };
  },
};
