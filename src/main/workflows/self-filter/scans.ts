import type { RawMessage, Topic } from '../../formats/recording';
import { createFilterableReader, type FilterableScan } from '../../formats/ros/filterable';
import { robotTopics } from '../robot';
import { windowOf } from '../span';
import type { Reading } from '../workflow';

/** Joint states are kept this long round the scans, so that the first and last have one on each side. */
const MARGIN_NS = 300_000_000n;

/** At most `limit` messages of each topic, spread over the reading so that they show the limbs in many places. */
export async function* spreadMessages(
  reading: Reading,
  topics: readonly Topic[],
  limit: number,
): AsyncGenerator<RawMessage> {
  const { source } = reading;
  const { startNs, endNs } = windowOf(reading);
  const taken = new Map(topics.map(({ name }) => [name, 0]));
  const lengthNs = Number((endNs ?? source.endNs) - startNs);
  for await (const message of source.messages({ topics: [...taken.keys()], startNs, endNs })) {
    const count = taken.get(message.topic) ?? 0;
    const all = topics.some((topic) => topic.name === message.topic && topic.count <= limit);
    if (count >= limit || (!all && Number(message.logTimeNs - startNs) < (count * lengthNs) / limit)) continue;
    taken.set(message.topic, count + 1);
    yield message;
    if ([...taken.values()].every((each) => each >= limit)) return;
  }
}

export function scanOf(topics: readonly Topic[], message: RawMessage): FilterableScan {
  const scan = createFilterableReader(topics.find(({ name }) => name === message.topic) ?? topics[0])(message.data);
  return { ...scan, stampNs: scan.stampNs || message.logTimeNs };
}

/** The scans, and all that poses the robot among them. */
export function withRobotMessages(
  reading: Reading,
  topics: readonly Topic[],
  scans: AsyncIterable<RawMessage>,
): { topics: Topic[]; messages: AsyncIterable<RawMessage> } {
  const { source } = reading;
  const { startNs, endNs } = windowOf(reading);
  const { latched, streamed } = robotTopics(source.topics);
  const names = (list: Topic[]): string[] => list.map(({ name }) => name);
  async function* messages(): AsyncGenerator<RawMessage> {
    yield* scans;
    for await (const message of source.messages({ topics: names(latched) })) yield { ...message, logTimeNs: startNs };
    yield* source.messages({
      topics: names(streamed),
      startNs: startNs - MARGIN_NS,
      endNs: endNs && endNs + MARGIN_NS,
    });
  }
  return { topics: [...topics, ...latched, ...streamed], messages: messages() };
}
