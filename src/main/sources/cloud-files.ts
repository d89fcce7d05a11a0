import { basename, parse } from 'node:path';
import type { Cloud } from '../../shared/cloud';
import { readCloudFile } from '../formats/clouds/read';
import type { RawMessage } from '../formats/recording';
import { encodeMessage, standardTopic } from '../formats/ros/codec';
import type { Source } from './source';

const TYPE = 'sensor_msgs/msg/PointCloud2';
const [UINT16, FLOAT32, FLOAT64] = [4, 7, 8];

/** The file's name without its ending, numbered where files of one name come from several folders. */
export function cloudFrames(paths: readonly string[]): string[] {
  const frames: string[] = [];
  for (const { name } of paths.map((path) => parse(path))) {
    const stem = name.trim() || 'cloud';
    let frame = stem;
    for (let copy = 2; frames.includes(frame); copy++) frame = `${stem}_${copy}`;
    frames.push(frame);
  }
  return frames;
}

/** Survey-sized coordinates go back to float64, since a message has no origin to subtract. */
function encodeCloud({ count, xyz, origin, intensity, ring }: Cloud, frame: string): Uint8Array {
  const wide = origin.some((value) => value !== 0);
  const Coordinates = wide ? Float64Array : Float32Array;
  const size = Coordinates.BYTES_PER_ELEMENT;
  const stride = 3 * size + 8;
  const buffer = new ArrayBuffer(count * stride);
  const [coordinates, floats, shorts] = [new Coordinates(buffer), new Float32Array(buffer), new Uint16Array(buffer)];
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < 3; axis++) coordinates[(i * stride) / size + axis] = xyz[3 * i + axis] + origin[axis];
    if (intensity) floats[(i * stride + 3 * size) / 4] = intensity[i];
    if (ring) shorts[(i * stride + 3 * size + 4) / 2] = ring[i];
  }
  const fields = [
    ...['x', 'y', 'z'].map((name, axis) => ({ name, offset: axis * size, datatype: wide ? FLOAT64 : FLOAT32 })),
    ...(intensity ? [{ name: 'intensity', offset: 3 * size, datatype: FLOAT32 }] : []),
    ...(ring ? [{ name: 'ring', offset: 3 * size + 4, datatype: UINT16 }] : []),
  ];
  return encodeMessage(TYPE, {
    header: { frame_id: frame },
    height: 1,
    width: count,
    fields: fields.map((field) => ({ ...field, count: 1 })),
    point_step: stride,
    row_step: count * stride,
    data: new Uint8Array(buffer),
  });
}

/** Loose clouds as a recording of one moment: a topic and a frame for each file. */
export async function openCloudFiles(paths: readonly string[]): Promise<Source> {
  const frames = cloudFrames(paths);
  const scans: RawMessage[] = [];
  for (const [index, path] of paths.entries()) {
    scans.push({
      topic: `/${frames[index]}`,
      logTimeNs: 0n,
      data: encodeCloud(await readCloudFile(path), frames[index]),
    });
  }
  return {
    label: paths.map((path) => basename(path)).join(', '),
    simulated: false,
    topics: scans.map(({ topic }) => standardTopic(topic, TYPE, 1)),
    startNs: 0n,
    endNs: 0n,
    warnings: [],
    metadata: {},
    async *messages({ topics, startNs = 0n, endNs = 0n }) {
      if (startNs <= 0n && endNs >= 0n) yield* scans.filter(({ topic }) => topics.includes(topic));
    },
    close: async () => {},
  };
}
