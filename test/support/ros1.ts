import { parse, stringify } from '@foxglove/rosmsg';
import { ros1 } from '@foxglove/rosmsg-msgs-common';
import { MessageWriter } from '@foxglove/rosmsg-serialization';
import { writeRos1Bag } from './bag-writers';

/** As a bag holds it: the type's own text, then that of each type in it. `own` has those that are not standard. */
function definitionOf(type: string, own: Record<string, string>) {
  const texts = new Map<string, string>();
  const add = (name: string) => {
    texts.set(name, own[name] ?? stringify([ros1[name]]));
    for (const [inner] of texts.get(name).matchAll(/\w+\/\w+/g)) if (!texts.has(inner)) add(inner);
  };
  add(type);
  return Array.from(texts, ([name, text], at) => (at ? `${'='.repeat(80)}\nMSG: ${name}\n${text}` : text)).join('\n');
}

/** `types` is by topic, and `messages` are `[topic, object, seconds]`. */
export function writeRos1(path: string, types: Record<string, string>, messages, own = {}) {
  const topics = Object.entries(types).map(([name, type]) => ({ name, type, ros1Definition: definitionOf(type, own) }));
  const writers = new Map(topics.map(({ name, ros1Definition }) => [name, new MessageWriter(parse(ros1Definition))]));
  const encoded = messages.map(([topic, message, seconds]) => ({
    topic,
    data: writers.get(topic).writeMessage(message),
    logTimeNs: BigInt(Math.round(1e9 * seconds)),
  }));
  writeRos1Bag(path, topics, encoded);
}

export const ros1Header = (frame_id = '', seconds = 0) => ({
  seq: 0,
  stamp: { sec: Math.floor(seconds), nsec: Math.round(1e9 * (seconds % 1)) },
  frame_id,
});

export function ros1CameraInfo({ width, height, fx, fy, cx, cy, distortion }, frame = '') {
  return {
    header: ros1Header(frame),
    ...{ width, height, distortion_model: 'plumb_bob', D: distortion, binning_x: 0, binning_y: 0 },
    K: [fx, 0, cx, 0, fy, cy, 0, 0, 1],
    R: [1, 0, 0, 0, 1, 0, 0, 0, 1],
    P: [fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0],
    roi: { x_offset: 0, y_offset: 0, height: 0, width: 0, do_rectify: false },
  };
}
