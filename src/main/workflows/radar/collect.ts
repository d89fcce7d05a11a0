import type { PairLog } from '../../../shared/radar';
import type { Finding } from '../../../shared/result';
import { Collector } from '../../calibrations/radar/collector';
import { Detector } from '../../calibrations/radar/detect/detector';
import type { RawMessage, Topic } from '../../formats/recording';
import type { TaskContext } from '../../jobs/job';
import type { Source } from '../../sources/source';
import { robotTopics } from '../robot';
import { secondsOf } from '../span';
import type { Reading, Request } from '../workflow';
import { framesOf } from './frames';
import type { OpenRig } from './rig';

/** An opening shorter than this has not seen all of the radar's fitful clutter. */
const SHORT_OPENING_S = 2;

function openingFindings({ learnt }: Detector): Finding[] {
  const advice = 'Begin with 15 s in which nothing moves and no reflector is in view.';
  if (!learnt) {
    return [
      { code: 'no-background', severity: 'note', message: 'The data ends before the background is complete.', advice },
    ];
  }
  if (learnt.end !== 'intrusion' || learnt.durationS >= SHORT_OPENING_S) return [];
  const message = `Something moved after ${learnt.durationS.toFixed(1)} s, so the background is thin.`;
  return [{ code: 'short-opening', severity: 'note', message, advice }];
}

export function logOf(collector: Collector, { findings }: OpenRig): PairLog {
  const log = collector.log();
  return { ...log, findings: [...findings, ...openingFindings(collector.detector), ...log.findings] };
}

/** Reads a whole recording with no help: the empty opening, then a pair for each still placement. */
export async function collectPairs(
  reading: Reading,
  open: OpenRig,
  { settings }: Request<'radar'>,
  { progress, signal }: TaskContext,
): Promise<{ log: PairLog; readMs: number }> {
  const collector = new Collector(new Detector(open.rig, settings), open.rig, settings);
  collector.detector.learnBackground();
  collector.collect('hands-free');
  const { startS = 0, endS = secondsOf(reading.source.endNs - reading.source.startNs) } = reading.span ?? {};
  let readMs = -performance.now();
  for await (const frame of framesOf(reading, open.topics)) {
    readMs += performance.now();
    signal?.throwIfAborted();
    collector.step(collector.detector.process(frame));
    const stage = collector.detector.learnt
      ? `Finding reflectors: ${collector.pairs.length} so far`
      : 'Learning the background';
    progress((frame.timeS - startS) / (endS - startS), stage);
    readMs -= performance.now();
  }
  readMs += performance.now();
  collector.finish();
  return { log: logOf(collector, open), readMs };
}

export interface Context {
  topics: Topic[];
  messages: RawMessage[];
}

/** What a capture keeps beside the pairs: the robot's fixed frames and description, and a sample of each sensor. */
export async function contextOf(source: Source, { topics, samples }: OpenRig): Promise<Context> {
  const { latched } = robotTopics(source.topics);
  const messages: RawMessage[] = [];
  if (latched.length > 0) {
    for await (const message of source.messages({ topics: latched.map(({ name }) => name) })) {
      messages.push({ ...message, data: Uint8Array.from(message.data) });
    }
  }
  return { topics: [topics.lidar, topics.radar, ...latched], messages: [...messages, samples.radar, samples.lidar] };
}
