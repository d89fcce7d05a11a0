// An arm's samples as messages: one JSON record for each, after its image if it has one.
import { basename } from 'node:path';
import { sampleRecordSchema, type SampleRecord } from '../../shared/arm-samples';
import { InputError } from '../../shared/errors';
import { parseSampleTable } from '../formats/arm/table';
import type { RawMessage, Topic } from '../formats/recording';
import { encodeMessage, standardTopic } from '../formats/ros/codec';
import { readString } from '../formats/ros/robot-messages';
import { readTextFile } from '../formats/text';
import { memorySource } from './memory-source';
import type { Source } from './source';

export const SAMPLE_TOPIC = '/boresight/arm_samples';
const STRING = 'std_msgs/msg/String';
const SECOND_NS = 1_000_000_000n;
/** A table does not name the frame that it was measured in. */
const TABLE_FRAME = 'sensor_frame';

/** A sample before any target is looked for in it. */
export interface Taken {
  record: SampleRecord;
  image?: { topic: Topic; data: Uint8Array };
}

export const sampleTopic = (count: number): Topic => standardTopic(SAMPLE_TOPIC, STRING, count);
export const hasSampleLog = ({ topics }: Source): boolean => topics.some(({ name }) => name === SAMPLE_TOPIC);

export function sampleMessages({ record, image }: Taken, index: number): RawMessage[] {
  const logTimeNs = BigInt(index + 1) * SECOND_NS;
  const text = {
    topic: SAMPLE_TOPIC,
    logTimeNs: logTimeNs + 1n,
    data: encodeMessage(STRING, { data: JSON.stringify(record) }),
  };
  return image ? [{ topic: image.topic.name, logTimeNs, data: image.data }, text] : [text];
}

export async function* readSampleLog(
  source: Source,
  imageTopics: readonly Topic[],
  window: { startNs?: bigint; endNs?: bigint } = {},
): AsyncGenerator<Taken> {
  let image: Taken['image'];
  for await (const { topic: name, data } of source.messages({
    topics: [SAMPLE_TOPIC, ...imageTopics.map(({ name }) => name)],
    ...window,
  })) {
    const topic = imageTopics.find((each) => each.name === name);
    if (topic) image = { topic, data: Uint8Array.from(data) };
    else {
      yield { record: recordOf(data, source.label), image };
      image = undefined;
    }
  }
}

function recordOf(data: Uint8Array, label: string): SampleRecord {
  try {
    return sampleRecordSchema.parse(JSON.parse(readString(data, 'cdr')));
  } catch {
    throw new InputError(`${label}: a sample in ${SAMPLE_TOPIC} is damaged.`);
  }
}

/** Samples as a recording, a second apart. */
export function sampleSource(
  taken: readonly Taken[],
  { urdf, ...named }: Pick<Source, 'label' | 'simulated'> & { warnings?: string[]; urdf?: string },
): Source {
  const described =
    urdf === undefined
      ? []
      : [{ topic: '/robot_description', logTimeNs: SECOND_NS, data: encodeMessage(STRING, { data: urdf }) }];
  const all = [...described, ...taken.flatMap(sampleMessages)];
  const images = new Map(
    taken.flatMap(({ image }) => (image ? [[image.topic.name, { ...image.topic, count: taken.length }]] : [])),
  );
  const topics = [
    sampleTopic(taken.length),
    ...images.values(),
    ...described.map(({ topic }) => standardTopic(topic, STRING, 1)),
  ];
  return memorySource(topics, all, named);
}

export async function openSampleTable(path: string): Promise<Source> {
  const { targets, rows, warnings } = parseSampleTable(await readTextFile(path), path);
  const taken = rows.map(({ measured, ...stance }) => ({
    record: {
      ...stance,
      frame: TABLE_FRAME,
      measured: measured.flatMap((each, at) => (each ? [{ target: targets[at].name, ...each }] : [])),
    },
  }));
  return sampleSource(taken, { label: basename(path), simulated: false, warnings });
}
