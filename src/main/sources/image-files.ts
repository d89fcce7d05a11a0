import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../shared/errors';
import { readImageBytes } from '../formats/images/decode';
import { withFile } from '../formats/files';
import type { RawMessage } from '../formats/recording';
import { encodeMessage, standardTopic } from '../formats/ros/codec';
import { fileNameTopic } from '../formats/ros/image-topics';
import { headerOf } from './simulator/streams';
import type { Source } from './source';

const [IMAGE, TEXT] = ['sensor_msgs/msg/CompressedImage', 'std_msgs/msg/String'];
const SECOND_NS = 1_000_000_000n;
const MOST_FILES = 2000;

/** The number that ends a file's name, or else none. */
const numberOf = (path: string): string | undefined => /(\d+)\D*$/.exec(basename(path).replace(/\.\w+$/, ''))?.[1];

/** Each moment's left and right file. They pair by the numbers in their names, or else in order. */
function momentsOf(left: readonly string[], right: readonly string[]): (string | undefined)[][] {
  const [lefts, rights] = [left, right].map((paths) => new Map(paths.map((path) => [numberOf(path), path])));
  const shared = [...lefts.keys()].filter((key) => key !== undefined && rights.has(key));
  const isNumbered =
    lefts.size === left.length &&
    rights.size === right.length &&
    shared.length > 0.75 * Math.min(left.length, right.length);
  if (isNumbered) {
    return [...new Set([...lefts.keys(), ...rights.keys()])].map((key) => [lefts.get(key), rights.get(key)]);
  }
  if (left.length === right.length) return left.map((path, k) => [path, right[k]]);
  throw new InputError(
    `There are ${left.length} left images and ${right.length} right ones, and their names do not say which belong together.`,
  );
}

/** Photographs as a recording of one a second, each with its file's name on a topic beside it. */
export async function openImageFiles(paths: readonly string[], right?: readonly string[]): Promise<Source> {
  const all = [...paths, ...(right ?? [])];
  if (all.length > MOST_FILES) throw new InputError(`${all.length} images are more than the limit of ${MOST_FILES}.`);
  for (const path of all) await withFile(path, async () => undefined);
  const moments = right ? momentsOf(paths, right) : paths.map((path) => [path]);
  const cameras = (right ? ['left', 'right'] : ['camera']).map((name, side) => {
    const image = `/${name}/image_raw/compressed`;
    return {
      frame: `${name}_optical_frame`,
      image,
      text: fileNameTopic(image),
      count: moments.filter((files) => files[side]).length,
    };
  });
  const lastNs = BigInt(moments.length) * SECOND_NS;
  async function* messagesOf(
    path: string,
    side: number,
    logTimeNs: bigint,
    wanted: readonly string[],
  ): AsyncIterable<RawMessage> {
    const { frame, image, text } = cameras[side];
    if (wanted.includes(text)) yield { topic: text, logTimeNs, data: encodeMessage(TEXT, { data: basename(path) }) };
    if (!wanted.includes(image)) return;
    const data = await readImageBytes(path);
    yield {
      topic: image,
      logTimeNs,
      data: encodeMessage(IMAGE, {
        header: headerOf(logTimeNs, frame),
        format: data[0] === 0xff ? 'jpeg' : 'png',
        data,
      }),
    };
  }
  return {
    label: all.length > 1 ? `${all.length} images in ${basename(dirname(resolve(all[0])))}` : basename(all[0]),
    simulated: false,
    topics: cameras.flatMap(({ image, text, count }) => [
      standardTopic(image, IMAGE, count),
      standardTopic(text, TEXT, count),
    ]),
    startNs: SECOND_NS,
    endNs: lastNs,
    warnings: [],
    metadata: {},
    async *messages({ topics, startNs = 0n, endNs = lastNs }) {
      for (const [moment, files] of moments.entries()) {
        const atNs = BigInt(moment + 1) * SECOND_NS;
        for (const [side, path] of files.entries())
          if (path && atNs >= startNs && atNs <= endNs) yield* messagesOf(path, side, atNs, topics);
      }
    },
    close: async () => undefined,
  };
}
