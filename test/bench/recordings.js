// Lists and reads large recordings, each in a fresh process so that its peak memory is its own.
// BORESIGHT_BENCH_GB sets the size of the large ones (10 by default); one at a time must fit in the temporary folder.
import { execFileSync } from 'node:child_process';
import { closeSync, fsyncSync, openSync } from 'node:fs';
import { mkdtemp, open, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { McapWriter } from '@mcap/core';
import zstd from '@foxglove/wasm-zstd';
import { build } from 'vite';
import { encodeRos1Cloud, writeDb3, writeRos1Bag } from '../support/bag-writers.js';

const root = resolve(import.meta.dirname, '../..');
// Inside the project, so that the bundle finds its dependencies.
const bundleFolder = join(root, 'out/bench-recordings');
const bundleUrl = (name) => pathToFileURL(join(bundleFolder, `${name}.js`)).href;

const POINTS = 115_200;
const POINT_BYTES = 26;
const CLOUD = 'sensor_msgs/msg/PointCloud2';
const IMU = 'sensor_msgs/msg/Imu';

function bundle() {
  const input = {
    open: 'src/main/sources/recording/open.ts',
    scan: 'src/main/formats/ros/point-cloud.ts',
    codec: 'src/main/formats/ros/codec.ts',
    writer: 'src/main/formats/mcap/writer.ts',
  };
  const options = { ssr: true, outDir: bundleFolder, rollupOptions: { input } };
  return build({ root, configFile: false, logLevel: 'error', build: options });
}

/** A Hesai-style scan with noisy ranges, which compress about as badly as real ones. */
function makeCloud() {
  const data = Buffer.alloc(POINTS * POINT_BYTES);
  for (let i = 0, state = 1; i < POINTS; i++) {
    state = (state * 48271) % 2147483647;
    const [range, azimuth, elevation] = [3 + state / 5e10, (i >> 7) * 0.007, (i & 127) * 0.012];
    const xyz = [Math.cos(azimuth) * Math.cos(elevation), Math.sin(azimuth) * Math.cos(elevation), Math.sin(elevation)];
    xyz.forEach((value, axis) => data.writeFloatLE(value * range, i * POINT_BYTES + 4 * axis));
    data.writeUInt16LE(i & 127, i * POINT_BYTES + 16);
  }
  const layout = { x: [0, 7], y: [4, 7], z: [8, 7], intensity: [12, 7], ring: [16, 4], timestamp: [18, 8] };
  const fields = Object.entries(layout).map(([name, [offset, datatype]]) => ({ name, offset, datatype, count: 1 }));
  const header = { stamp: { sec: 1, nanosec: 0 }, frame_id: 'lidar' };
  const sizes = { height: 1, width: POINTS, point_step: POINT_BYTES, row_step: data.length };
  return { header, fields, is_bigendian: false, data, ...sizes };
}

/** Two lidars at 10 Hz and an IMU at 200 Hz. */
function* messagesOf(cloudCount, cloud, imu) {
  for (let i = 0; i < cloudCount; i++) {
    const logTimeNs = 1_700_000_000_000_000_000n + BigInt(i) * 50_000_000n;
    yield { topic: i % 2 ? '/right' : '/left', logTimeNs, data: cloud };
    for (let k = 0n; k < 10n; k++) yield { topic: '/imu', logTimeNs: logTimeNs + k * 5_000_000n, data: imu };
  }
}

async function writeZstdMcap(path, topics, messages) {
  await zstd.isLoaded;
  const file = await open(path, 'w');
  let position = 0n;
  const write = async (bytes) => void (position += BigInt((await file.write(bytes)).bytesWritten));
  const compressChunk = (bytes) => ({ compression: 'zstd', compressedData: zstd.compress(bytes, 1) });
  const writer = new McapWriter({ writable: { write, position: () => position }, compressChunk });
  await writer.start({ profile: 'ros2', library: '' });
  const ids = new Map();
  for (const { name, type, definition } of topics) {
    const schemaId = await writer.registerSchema({
      name: type,
      encoding: 'ros2msg',
      data: Buffer.from(definition.text),
    });
    ids.set(name, await writer.registerChannel({ topic: name, schemaId, messageEncoding: 'cdr', metadata: new Map() }));
  }
  for (const { topic, logTimeNs, data } of messages) {
    await writer.addMessage({
      channelId: ids.get(topic),
      sequence: 0,
      logTime: logTimeNs,
      publishTime: logTimeNs,
      data,
    });
  }
  await writer.end();
  await file.close();
}

const MEASURE = `
  const start = performance.now();
  const { openRecording } = await import(${JSON.stringify(bundleUrl('open'))});
  const { createScanReader } = await import(${JSON.stringify(bundleUrl('scan'))});
  const source = await openRecording(process.argv[1]);
  const listed = performance.now();
  const readScan = createScanReader(source.topics.find((topic) => topic.name === '/left'));
  let points = 0;
  for await (const { topic, data } of source.messages({ topics: source.topics.map((topic) => topic.name) })) {
    if (topic !== '/imu') points += readScan(data).records().count;
  }
  await source.close();
  const peakMb = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ listMs: listed - start, readMs: performance.now() - listed, peakMb, points }));`;

function measure(path, cloudCount) {
  const figures = JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', MEASURE, path]));
  if (figures.points !== cloudCount * POINTS) throw new Error(`${path}: read ${figures.points} points`);
  return figures;
}

/** Drops the file from the page cache where GNU dd can, and says whether it did. */
function evict(path) {
  const file = openSync(path, 'r+');
  fsyncSync(file);
  closeSync(file);
  try {
    execFileSync('dd', [`if=${path}`, 'iflag=nocache', 'count=0'], { stdio: 'ignore' });
    return true;
  } catch {
    return false;
  }
}

async function cases() {
  const { encodeMessage, standardTopic } = await import(bundleUrl('codec'));
  const { writeMcap } = await import(bundleUrl('writer'));
  const topics = [standardTopic('/left', CLOUD, 0), standardTopic('/right', CLOUD, 0), standardTopic('/imu', IMU, 0)];
  const ros1Topics = topics.map(({ name, type }) => ({ name, type: type.replace('/msg', '') }));
  const [cloud, imu] = [makeCloud(), encodeMessage(IMU, {})];
  const [cdr, ros1] = [encodeMessage(CLOUD, cloud), encodeRos1Cloud(cloud)];
  const large = Math.ceil((Number(process.env.BORESIGHT_BENCH_GB ?? 10) * 1e9) / cdr.length);
  const mcap = (path, count) => writeMcap(path, topics, messagesOf(count, cdr, imu));
  return [
    { format: 'MCAP', count: 200, write: mcap },
    { format: 'MCAP, zstd', count: 200, write: (path, n) => writeZstdMcap(path, topics, messagesOf(n, cdr, imu)) },
    { format: 'MCAP', count: large, write: mcap },
    { format: 'db3', count: large, write: (path, n) => writeDb3(path, topics, messagesOf(n, cdr, imu)) },
    { format: 'ROS 1 bag', count: large, write: (path, n) => writeRos1Bag(path, ros1Topics, messagesOf(n, ros1, imu)) },
  ];
}

const seconds = (ms) => Number((ms / 1000).toFixed(2));

export async function run() {
  const folder = await mkdtemp(join(tmpdir(), 'boresight-bench-'));
  const rows = [];
  try {
    await bundle();
    for (const { format, count, write } of await cases()) {
      const path = join(folder, 'recording');
      const start = performance.now();
      await write(path, count);
      const writeMs = performance.now() - start;
      const cold = evict(path) ? measure(path, count) : undefined;
      const warm = measure(path, count);
      rows.push({
        format,
        GB: Number(((await stat(path)).size / 1e9).toFixed(2)),
        'write s': seconds(writeMs),
        'list s, from disk': cold && seconds(cold.listMs),
        'list s, cached': seconds(warm.listMs),
        'read s, from disk': cold && seconds(cold.readMs),
        'read s, cached': seconds(warm.readMs),
        'peak MB': Math.round(Math.max(warm.peakMb, cold?.peakMb ?? 0)),
      });
      await rm(path);
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
    await rm(bundleFolder, { recursive: true, force: true });
  }
  console.log('Recordings (targets: topics listed in under 2 s, read in under 500 MB)');
  console.table(rows);
}
