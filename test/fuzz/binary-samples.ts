// Small valid files of the binary formats, for the fuzzer to damage.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import zstd from '@foxglove/wasm-zstd';
import { McapWriter, TempBuffer } from '@mcap/core';
import { encode as encodePng } from 'fast-png';
import { zipSync } from 'fflate';
import jpeg from 'jpeg-js';
import { writeMcap } from '../../src/main/formats/mcap/writer';
import { formatBackground } from '../../src/main/formats/radar/background-file';
import { encodeMessage, standardTopic } from '../../src/main/formats/ros/codec';
import { encodeRos1Cloud, writeDb3, writeRos1Bag } from '../support/bag-writers.js';

const floats = Buffer.from(Float32Array.from({ length: 12 }, (_, i) => i / 4).buffer);
const uint32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const header = { stamp: { sec: 5, nanosec: 0 }, frame_id: 'lidar' };
const pixels = { width: 8, height: 8, data: Uint8Array.from({ length: 256 }, (_, i) => i * 37) };
const cloud = {
  header,
  height: 2,
  width: 2,
  fields: ['x', 'y', 'z'].map((name, i) => ({ name, offset: 4 * i, datatype: 7, count: 1 })),
  is_bigendian: false,
  point_step: 12,
  row_step: 24,
  data: floats,
};
const rotation = { x: 0, y: 0, z: 0, w: 1 };

/** By type. */
export const MESSAGES = {
  'sensor_msgs/PointCloud2': cloud,
  'tf2_msgs/TFMessage': { transforms: [{ header, child_frame_id: 'radar', transform: { rotation } }] },
  'sensor_msgs/JointState': { header, name: ['lift', 'arm'], position: [0.5, 0.25] },
  'sensor_msgs/LaserScan': { header, angle_increment: 0.1, range_max: 9, ranges: [1, 2, 3] },
  'radar_msgs/RadarTracks': { header, tracks: [{ position: { x: 5, y: 1, z: 0 } }] },
  'radar_msgs/RadarScan': { header, returns: [{ range: 5, azimuth: 0.1 }] },
  'sensor_msgs/Image': { header, ...pixels, encoding: 'rgba8', step: 32 },
  'sensor_msgs/CompressedImage': { header, format: 'png', data: encodePng(pixels) },
  'sensor_msgs/CameraInfo': { header, width: 8, height: 8, distortion_model: 'plumb_bob', d: [0.1, 0, 0, 0, 0] },
};

const topics = Object.keys(MESSAGES)
  .slice(0, 3)
  .map((type, i) => standardTopic(['/points', '/tf', '/joint_states'][i], type, 0));
const messages = [0, 1, 2, 0, 0].map((i, at) => ({
  topic: topics[i].name,
  logTimeNs: 5_000_000_000n + BigInt(at),
  data: encodeMessage(topics[i].type, Object.values(MESSAGES)[i]).slice(),
}));

/** Without checksums, which would turn away most damage before it reaches a parser. */
async function libraryMcap(options: object) {
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable, chunkSize: 300, ...options });
  await writer.start({ profile: 'ros2', library: '' });
  for (const { name, type } of topics) {
    const schemaId = await writer.registerSchema({ name: type, encoding: 'ros2msg', data: new Uint8Array() });
    await writer.registerChannel({ topic: name, schemaId, messageEncoding: 'cdr', metadata: new Map() });
  }
  for (const { topic, logTimeNs, data } of messages) {
    const channelId = topics.findIndex(({ name }) => name === topic);
    await writer.addMessage({ channelId, sequence: 0, logTime: logTimeNs, publishTime: 0n, data });
  }
  await writer.end();
  const bytes = Buffer.from(writable.get());
  return bytes.fill(0, bytes.length - 12, bytes.length - 8);
}

export async function writeBinarySamples(folder: string) {
  const at = (name: string) => join(folder, name);
  const headOf = (name: string, end: string) => readFileSync(at(name), 'utf8').split(end)[0];
  await zstd.isLoaded;
  await writeMcap(at('own.mcap'), topics, messages);
  writeDb3(
    at('run.db3'),
    topics,
    [...messages, { ...messages[0], data: Buffer.concat([messages[0].data, Buffer.alloc(1200, 7)]) }],
    'PRAGMA page_size = 512',
  );
  const ros1 = [0n, 1n, 2n].map((i) => ({
    topic: '/points',
    logTimeNs: 5_000_000_000n + i,
    data: encodeRos1Cloud(cloud),
  }));
  writeRos1Bag(at('run.bag'), [{ name: '/points', type: 'sensor_msgs/PointCloud2' }], ros1, 200);
  const pcd = headOf('cloud.pcd', 'DATA');
  const ply = 'ply\nformat binary_little_endian 1.0\nelement face 1\nproperty list uchar int i\nelement vertex 4\n';
  const layout = "{'descr': '<f4', 'fortran_order': False, 'shape': (4, 3), }".padEnd(118);
  const npz = { 'points.npy': Buffer.concat([Buffer.from(`\x93NUMPY\x01\0v\0${layout}`, 'latin1'), floats]) };
  const files = {
    'plain.mcap': [await libraryMcap({})],
    'unchunked.mcap': [await libraryMcap({ useChunks: false })],
    'zstd.mcap': [
      await libraryMcap({ compressChunk: (bytes) => ({ compression: 'zstd', compressedData: zstd.compress(bytes) }) }),
    ],
    'run.db3.zstd': [zstd.compress(readFileSync(at('run.db3')))],
    'binary.pcd': [`${pcd}DATA binary\n`, floats.subarray(0, 42)],
    'lzf.pcd': [`${pcd}DATA binary_compressed\n`, uint32(36, 42), [31], floats.subarray(0, 32), [0xe0, 1, 15]],
    'binary.ply': [
      ply,
      ...[...'xyz'].map((axis) => `property float ${axis}\n`),
      'end_header\n',
      [1],
      uint32(0),
      floats,
    ],
    'cloud.bin': [floats],
    'background.pcd': [formatBackground({ lidar: Float32Array.of(1, 2, 3), radar: Float32Array.of(4, 5, 0) })],
    'binary.stl': [Buffer.alloc(80), uint32(1), floats, [0, 0]],
    'stored.npz': [zipSync(npz, { level: 0 })],
    'deflated.npz': [zipSync(npz)],
    // One observation, with every string and list empty.
    'CalibrationData.cdr': [[0, 1, 0, 0], Buffer.alloc(28), uint32(1), Buffer.alloc(420)],
    'image.png': [encodePng(pixels)],
    'image.jpg': [jpeg.encode(pixels).data],
    ...Object.fromEntries(
      Object.entries(MESSAGES).map(([type, message]) => [
        `${type.split('/')[1]}.cdr`,
        [encodeMessage(type, message).slice()],
      ]),
    ),
  };
  for (const [name, parts] of Object.entries(files))
    writeFileSync(at(name), Buffer.concat(parts.map((part) => Buffer.from(part))));
}
