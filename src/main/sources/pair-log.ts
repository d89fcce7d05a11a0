import { basename } from 'node:path';
import { InputError } from '../../shared/errors';
import { pairLogSchema, type PairLog } from '../../shared/radar';
import { parsePairFile } from '../formats/radar/pair-file';
import type { RawMessage, Topic } from '../formats/recording';
import { encodeMessage, standardTopic } from '../formats/ros/codec';
import { readString } from '../formats/ros/robot-messages';
import { readTextFile } from '../formats/text';
import type { Source } from './source';

// A radar calibration lasts minutes, and its scans would fill a disk. Its capture holds the pairs, as JSON in one
// message, and a sample of each sensor to look at.

const PAIR_TOPIC = '/boresight/radar_pairs';
const TYPE = 'std_msgs/msg/String';

export const pairTopic = (): Topic => standardTopic(PAIR_TOPIC, TYPE, 1);

export const pairMessage = (log: PairLog, logTimeNs: bigint): RawMessage => ({
  topic: PAIR_TOPIC,
  logTimeNs,
  data: encodeMessage(TYPE, { data: JSON.stringify(log) }),
});

/** Undefined for a source of raw sensor data. */
export async function readPairLog(source: Source): Promise<PairLog | undefined> {
  const topic = source.topics.find(({ name }) => name === PAIR_TOPIC);
  if (!topic) return undefined;
  for await (const { data } of source.messages({ topics: [PAIR_TOPIC] })) {
    try {
      return pairLogSchema.parse(JSON.parse(readString(data, topic.encoding)));
    } catch {
      break;
    }
  }
  throw new InputError(`${source.label}: the pairs in ${PAIR_TOPIC} are damaged.`);
}

/** A log as a recording of one moment, with any other messages that belong to it. */
export function pairLogSource(
  log: PairLog,
  { label, simulated }: Pick<Source, 'label' | 'simulated'>,
  { topics, messages }: { topics: readonly Topic[]; messages: readonly RawMessage[] } = { topics: [], messages: [] },
): Source {
  const atNs = messages.at(-1)?.logTimeNs ?? 0n;
  const all = [...messages, pairMessage(log, atNs)].map((message) => ({ ...message, logTimeNs: atNs }));
  return {
    label,
    simulated,
    topics: [pairTopic(), ...topics],
    startNs: atNs,
    endNs: atNs,
    warnings: [],
    metadata: {},
    async *messages({ topics: wanted, startNs = atNs, endNs = atNs }) {
      if (startNs <= atNs && endNs >= atNs) yield* all.filter(({ topic }) => wanted.includes(topic));
    },
    close: async () => undefined,
  };
}

export async function openPairFile(path: string): Promise<Source> {
  const { pairs, frames } = parsePairFile(await readTextFile(path), path);
  const rig = {
    lidar: { topic: '', frame: frames.lidar ?? 'lidar' },
    radar: { topic: '', frame: frames.radar ?? 'radar' },
  };
  return pairLogSource({ rig, pairs, findings: [] }, { label: basename(path), simulated: false });
}
