import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../../../../shared/errors';
import { McapFileWriter } from '../../../formats/mcap/writer';
import { SIMULATED_KEY, type RawMessage, type Topic } from '../../../formats/recording';
import { nowNs } from '../protocol';
import type { LiveSource } from './live-source';
import { allSilent, explainSilence, missingPackage } from './silence';

export interface RecordOptions {
  topics: readonly string[];
  /** Left out: until `signal` aborts. */
  durationS?: number;
  /** Ends the recording, which is kept. */
  signal?: AbortSignal;
  /** For a calibration: the driver's known faults are mended, and a gap or a jump in time ends it. */
  asTake?: boolean;
  onProgress?: (seconds: number, sizeBytes: number) => void;
}

export interface Recorded {
  path: string;
  durationS: number;
  sizeBytes: number;
  topics: { name: string; type: string; count: number }[];
  /** Messages that reached this computer and were not written. */
  dropped: number;
  /** What interrupted it, in words. */
  interruptions: string[];
}

const LOOK_MS = 20;
const MAX_QUEUED_BYTES = 2 ** 30;

function topicsNamed(live: LiveSource, names: readonly string[]): Topic[] {
  const known = live.topics();
  return [...new Set(names)].map((name) => {
    const topic = known.find((other) => other.name === name);
    const [why] = explainSilence(live).filter(({ severity }) => severity === 'error');
    if (!topic) throw new InputError(`No node publishes ${name}. ${why ? `${why.message} ${why.advice}` : ''}`.trim());
    if (missingPackage(topic)) throw new InputError(`${name} cannot be recorded: ${missingPackage(topic)}.`);
    return topic;
  });
}

function interruptionOf(live: LiveSource, names: readonly string[], startMs: number): string | undefined {
  const feeds = names.flatMap((name) => live.feeds.get(name) ?? []);
  if (live.link.downReason) return 'The link to ROS 2 was lost.';
  if (feeds.some(({ jump }) => jump && jump.atMs > startMs)) return 'Time jumped back.';
  return allSilent(feeds) ? 'The data stopped arriving.' : undefined;
}

/** Writes every message of the topics to MCAP, starting with what is latched. However it ends, the file is kept. */
export async function recordLive(live: LiveSource, path: string, options: RecordOptions): Promise<Recorded> {
  const { durationS = Infinity, signal, asTake, onProgress } = options;
  const topics = topicsNamed(live, options.topics);
  const names = topics.map(({ name }) => name);
  const writer = await McapFileWriter.create(path, topics, live.simulated ? { [SIMULATED_KEY]: 'true' } : {});
  const recorded: Recorded = {
    path,
    durationS: 0,
    sizeBytes: 0,
    dropped: 0,
    interruptions: [],
    topics: topics.map(({ name, type }) => ({ name, type, count: 0 })),
  };

  const [startMs, logTimeNs] = [performance.now(), nowNs()];
  const isLatched = (name: string): boolean =>
    live.feeds.get(name)?.isLatched ||
    !!live.link.graph.topics.find((it) => it.name === name)?.publishers.some(({ latched }) => latched);
  const queue = names
    .filter(isLatched)
    .flatMap((name) => live.feeds.get(name)?.held ?? [])
    .map((message) => ({ ...message, logTimeNs }));
  let queuedBytes = queue.reduce((sum, { data }) => sum + data.length, 0);
  const onDropped = (name: string): unknown => names.includes(name) && recorded.dropped++;
  const take = (message: RawMessage): void => {
    if (asTake && interruptionOf(live, names, startMs)) return;
    if (queuedBytes > MAX_QUEUED_BYTES) return void recorded.dropped++;
    queue.push(asTake ? live.correct(message) : message);
    queuedBytes += queue[queue.length - 1].data.length;
  };
  const ends = names.map((name) => live.listen(name, take));
  live.link.on('dropped', onDropped);
  const stopListening = (): void => {
    for (const end of ends) end();
    live.link.off('dropped', onDropped);
  };
  const drain = async (): Promise<void> => {
    for (const message of queue.splice(0)) {
      await writer.write(message);
      queuedBytes -= message.data.length;
      recorded.sizeBytes += message.data.length;
      recorded.topics[names.indexOf(message.topic)].count++;
    }
  };

  try {
    while (!signal?.aborted && recorded.durationS < durationS) {
      const interruption = interruptionOf(live, names, startMs);
      if (interruption && !recorded.interruptions.includes(interruption)) recorded.interruptions.push(interruption);
      if (interruption && asTake) break;
      await Promise.all([drain(), sleep(LOOK_MS)]);
      recorded.durationS = (performance.now() - startMs) / 1000;
      onProgress?.(recorded.durationS, recorded.sizeBytes);
    }
    stopListening();
    await drain();
    await writer.finish();
    return recorded;
  } catch (error) {
    // A file without its index can still be read up to where it breaks off.
    await writer.finish().catch(() => undefined);
    throw new InputError(`${messageOf(error)} The first ${recorded.durationS.toFixed(0)} s are kept.`);
  } finally {
    stopListening();
  }
}
