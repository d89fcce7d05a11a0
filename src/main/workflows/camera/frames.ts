// Which of a source's images a calibration uses.
import { IMAGE_TYPE, imageTopicsOf, type CameraSetup } from '../../../shared/camera-calibration';
import { InputError } from '../../../shared/errors';
import type { RawMessage, Topic } from '../../formats/recording';
import { fileNameTopic, readImageHeader } from '../../formats/ros/image';
import type { Source } from '../../sources/source';
import { nanosecondsOf, windowOf } from '../span';
import type { Reading } from '../workflow';

/** One camera's image, or a stereo pair's left and right, of which one may be missing. The bytes are copies. */
export type Moment = (RawMessage | undefined)[];

/** A right image is looked for within this much log time of its left. */
const ARRIVAL_NS = 300_000_000n;

export function imageTopicsAmong(topics: readonly Topic[], label: string, setup: CameraSetup): Topic[] {
  const offered = topics.filter(({ type }) => IMAGE_TYPE.test(type));
  const names = imageTopicsOf(offered, setup).map((name) =>
    offered.some((each) => each.name === name) ? name : name.replace(/^\/?/, '/'),
  );
  if (offered.length === 0) throw new InputError(`${label} has no Image or CompressedImage messages.`);
  if (names[0] === names[1]) throw new InputError(`${names[0]} cannot be both the left and the right camera.`);
  return names.map((name) => {
    const topic = offered.find((each) => each.name === name);
    if (topic) return topic;
    throw new InputError(
      `${label} has no images on ${name}. Its image topics are ${offered.map((each) => each.name).join(', ')}.`,
    );
  });
}

export const imageTopics = ({ topics, label }: Source, setup: CameraSetup): Topic[] =>
  imageTopicsAmong(
    topics.filter(({ count }) => count > 0),
    label,
    setup,
  );

export const nameTopicOf = ({ topics }: Source, image: Topic): Topic | undefined =>
  topics.find(({ name, type }) => name === fileNameTopic(image.name) && type.endsWith('/String'));

const copied = (message: RawMessage): RawMessage => ({ ...message, data: new Uint8Array(message.data) });

/** All, or else the first in each of `most` equal stretches. It seeks, so a long recording costs no more. */
async function* thinned(reading: Reading, topic: Topic, most: number): AsyncIterable<RawMessage> {
  const { source } = reading;
  const { startNs, endNs = source.endNs } = windowOf(reading);
  if (topic.count <= most) {
    for await (const message of source.messages({ topics: [topic.name], startNs, endNs })) yield copied(message);
    return;
  }
  const startOf = (slot: number): bigint => startNs + ((endNs + 1n - startNs) * BigInt(slot)) / BigInt(most);
  for (let slot = 0; slot < most; slot++) {
    for await (const message of source.messages({
      topics: [topic.name],
      startNs: startOf(slot),
      endNs: startOf(slot + 1) - 1n,
    })) {
      yield copied(message);
      break;
    }
  }
}

export const stampOf = ({ data, logTimeNs }: RawMessage, topic: Topic): bigint =>
  readImageHeader(data, topic).stampNs || logTimeNs;

/** The image nearest in stamp. It takes its left's log time, so that a capture keeps the two together. */
async function partnerOf(
  source: Source,
  left: RawMessage,
  [leftTopic, topic]: readonly Topic[],
  maxSkewS: number,
): Promise<RawMessage | undefined> {
  const [wantedNs, { logTimeNs }] = [stampOf(left, leftTopic), left];
  const startNs = logTimeNs > ARRIVAL_NS ? logTimeNs - ARRIVAL_NS : 0n;
  let [best, bestNs]: [RawMessage | undefined, number] = [undefined, Number(nanosecondsOf(maxSkewS))];
  for await (const message of source.messages({ topics: [topic.name], startNs, endNs: logTimeNs + ARRIVAL_NS })) {
    const lateNs = Number(stampOf(message, topic) - wantedNs);
    if (Math.abs(lateNs) <= bestNs) [best, bestNs] = [{ ...copied(message), logTimeNs }, Math.abs(lateNs)];
    if (lateNs >= 0) break;
  }
  return best;
}

export async function* momentsOf(
  reading: Reading,
  topics: readonly Topic[],
  most: number,
  maxSkewS: number,
): AsyncIterable<Moment> {
  for await (const left of thinned(reading, topics[0], most)) {
    yield topics.length > 1 ? [left, await partnerOf(reading.source, left, topics, maxSkewS)] : [left];
  }
}
