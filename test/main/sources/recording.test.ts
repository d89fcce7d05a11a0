import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import zstd from '@foxglove/wasm-zstd';
import { McapIndexedReader, McapWriter, TempBuffer } from '@mcap/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mergeBlocks } from '../../../src/main/formats/bags/merge';
import { writeMcap } from '../../../src/main/formats/mcap/writer';
import { standardTopic } from '../../../src/main/formats/ros/codec';
import { openRecording } from '../../../src/main/sources/recording/open';
import { InputError } from '../../../src/shared/errors';
import { createDb3, writeDb3, writeRos1Bag } from '../../support/bag-writers.js';
import { dataPath, lacksData } from '../../support/data';
import { messageKey, readAll, scratchFolder } from '../../support/recordings';

await zstd.isLoaded;
const topics = ['/large', '/small'].map((name) => standardTopic(name, 'std_msgs/msg/String', 0));
const messages = Array.from({ length: 120 }, (_, i) => ({
  topic: i % 3 ? '/small' : '/large',
  logTimeNs: 1_700_000_000_000_000_001n + BigInt(i) * 1000n,
  data: Uint8Array.from({ length: i % 3 ? 20 + i : 60_000 + 997 * i }, (_, k) => (k < 2 ? k : (k * (i + 7)) % 251)),
}));
const keys = messages.map(messageKey);

/** Through the MCAP library, so that our reader is not only tested against our writer. */
const libraryMcap = (options) => async (path: string) => {
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable, chunkSize: 500_000, ...options });
  await writer.start({ profile: 'ros2', library: '' });
  const schemaId = await writer.registerSchema({ name: topics[0].type, encoding: 'ros2msg', data: new Uint8Array() });
  for (const { name } of topics)
    await writer.registerChannel({ topic: name, schemaId, messageEncoding: 'cdr', metadata: new Map() });
  for (const { topic, logTimeNs, data } of messages) {
    await writer.addMessage({
      channelId: topic === '/large' ? 0 : 1,
      sequence: 0,
      logTime: logTimeNs,
      publishTime: 0n,
      data,
    });
  }
  await writer.end();
  writeFileSync(path, writable.get());
};

const writers = {
  'our MCAP': (path) => writeMcap(path, topics, messages),
  'chunked MCAP': libraryMcap({}),
  'zstd MCAP': libraryMcap({ compressChunk: (b) => ({ compression: 'zstd', compressedData: zstd.compress(b) }) }),
  'unchunked MCAP': libraryMcap({ useChunks: false }),
  'MCAP without message indexes': libraryMcap({ useMessageIndex: false }),
  'MCAP without statistics': libraryMcap({ useStatistics: false }),
  db3: (path) => writeDb3(path, topics, messages),
  'db3 with small pages and pointer maps': (path) =>
    writeDb3(path, topics, messages, 'PRAGMA page_size = 512; PRAGMA auto_vacuum = FULL'),
  'db3 with 64 kB pages': (path) => writeDb3(path, topics, messages, 'PRAGMA page_size = 65536'),
  'ROS 1 bag': (path) => writeRos1Bag(path, topics, messages, 500_000),
};

describe.each(Object.entries(writers))('%s', (_, write) => {
  const written = async () => {
    const path = join(scratchFolder(), 'no-extension');
    await write(path);
    return path;
  };

  it('gives every message, or those of one topic and stretch', async () => {
    const path = await written();
    const all = await readAll(path);
    expect(all).toMatchObject({ keys, warnings: [], startNs: messages[0].logTimeNs, endNs: messages[119].logTimeNs });
    expect(all.topics.map((topic) => topic.count)).toEqual([40, 80]);
    for (const { name } of topics) {
      const part = await readAll(path, {
        topics: [name],
        startNs: messages[30].logTimeNs,
        endNs: messages[91].logTimeNs,
      });
      expect(part.keys).toEqual(keys.slice(30, 92).filter((key) => key.startsWith(name)));
    }
  });

  it('gives what was written before a cut, with a warning', async () => {
    const path = await written();
    const whole = readFileSync(path);
    for (const percent of fc.sample(fc.integer({ min: 30, max: 90 }), { seed: 3, numRuns: 4 })) {
      writeFileSync(path, whole.subarray(0, (whole.length * percent) / 100));
      const cut = await readAll(path);
      expect(cut.warnings).toEqual([expect.stringContaining(`${cut.keys.length} messages could be recovered`)]);
      expect(cut.keys.every((key) => keys.includes(key))).toBe(true);
      expect(cut.keys.length).toBeGreaterThan(percent * 1.2 - 30);
    }
  });

  it('survives random damage, or refuses it by name', async () => {
    const path = await written();
    const whole = readFileSync(path);
    const place = fc.oneof(
      fc.nat(600),
      fc.nat(1500).map((n) => whole.length - 5 - n),
      fc.nat(16_000),
    );
    for (const places of fc.sample(fc.array(place, { minLength: 1, maxLength: 4 }), { seed: 5, numRuns: 12 })) {
      const damaged = Buffer.from(whole);
      for (const at of places) damaged.fill(0xff, at, at + 4);
      writeFileSync(path, damaged);
      const outcome = await readAll(path).catch((error) => error);
      if (outcome instanceof Error)
        expect(outcome).toMatchObject({ name: 'InputError', message: expect.stringContaining(path) });
      else expect(outcome.keys.length).toBeLessThanOrEqual(keys.length);
    }
  });
});

describe('the MCAP writer', () => {
  it('writes what the MCAP library reads, from reused buffers and in any order', async () => {
    const path = join(scratchFolder(), 'a.mcap');
    const shared = new Uint8Array(200_000);
    function* reusing() {
      for (let i = 0; i < 120; i++) {
        const message = messages[(i * 37) % 120];
        shared.set(message.data);
        yield { ...message, data: shared.subarray(0, message.data.length) };
      }
    }
    await writeMcap(path, topics, reusing(), { 'boresight.simulated': 'true' });
    expect(await readAll(path)).toMatchObject({ keys, simulated: true, label: 'a.mcap' });
    const reader = await McapIndexedReader.Initialize({ readable: new TempBuffer(readFileSync(path)) });
    const seen: string[] = [];
    for await (const { channelId, logTime, data } of reader.readMessages()) {
      seen.push(messageKey({ topic: reader.channelsById.get(channelId)!.topic, logTimeNs: logTime, data }));
    }
    expect(seen).toEqual(keys);
  });

  it('leaves no file when the messages fail', async () => {
    const folder = scratchFolder();
    await expect(writeMcap(join(folder, 'a.mcap'), [topics[0]], messages)).rejects.toThrow('/small was not declared');
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('a rosbag2 folder', () => {
  async function split(...names: string[]) {
    const folder = scratchFolder();
    for (const [i, name] of names.entries())
      await writeMcap(join(folder, name), topics, messages.slice(60 * i, 60 * i + 60));
    return folder;
  }

  it('opens without metadata.yaml, and past an empty last part', async () => {
    const folder = await split('run_9.MCAP', 'run_10.MCAP');
    writeFileSync(join(folder, 'run_11.MCAP'), '');
    expect(await readAll(folder)).toMatchObject({
      keys,
      warnings: [expect.stringContaining('no metadata.yaml'), expect.stringContaining('run_11.MCAP: is empty')],
    });
  });

  it('names a listed part that is missing', async () => {
    const folder = await split('run_0.mcap');
    const yaml = 'rosbag2_bagfile_information:\r\n  relative_file_paths: [run/run_0.mcap, run/run_1.mcap]\r\n';
    writeFileSync(join(folder, 'metadata.yaml'), `\uFEFF${yaml}`, 'utf16le');
    expect(await readAll(folder)).toMatchObject({
      keys: keys.slice(0, 60),
      warnings: [expect.stringContaining('lacks run_1')],
    });
  });

  it('names a part that metadata.yaml leaves out', async () => {
    const folder = await split('run_0.mcap', 'run_1.mcap');
    writeFileSync(join(folder, 'metadata.yaml'), 'rosbag2_bagfile_information: { relative_file_paths: [run_0.mcap] }');
    expect((await readAll(folder)).warnings).toEqual([expect.stringContaining('does not list run_1.mcap')]);
  });

  it('may be a split ROS 1 recording', async () => {
    const folder = scratchFolder();
    writeRos1Bag(join(folder, 'hall_2024-05-01-10-00-00_0.bag'), topics, messages.slice(0, 60));
    writeRos1Bag(join(folder, 'hall_2024-05-01-10-00-30_1.bag'), topics, messages.slice(60));
    expect(await readAll(folder)).toMatchObject({ keys, warnings: [] });
  });

  it('is not made of unrelated recordings', async () => {
    await expect(openRecording(await split('hall.mcap', 'lab.mcap'))).rejects.toThrow('holds several recordings');
    await expect(openRecording(scratchFolder())).rejects.toThrow('holds no MCAP');
  });

  it('includes what a dead recorder left in the write-ahead log, and writes nothing', async () => {
    const [live, folder] = [join(scratchFolder(), 'a.db3'), scratchFolder()];
    const database = createDb3(live, topics, 'PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 300');
    for (let i = 0; i < 120; i += 10) database.add(messages.slice(i, i + 10));
    for (const suffix of ['', '-wal']) copyFileSync(live + suffix, join(folder, `a.db3${suffix}`));
    database.close();
    expect(statSync(join(folder, 'a.db3')).size).toBeLessThan(statSync(live).size);
    const before = statSync(folder).mtimeMs;
    expect((await readAll(folder)).keys).toEqual(keys);
    expect(statSync(folder).mtimeMs).toBe(before);
  });

  it('unpacks compressed files and compressed messages', async () => {
    const path = join(scratchFolder(), 'a.db3');
    writeDb3(
      path,
      topics,
      messages.map((message) => ({ ...message, data: zstd.compress(message.data) })),
    );
    writeFileSync(`${path}.zstd`, zstd.compress(readFileSync(path)));
    expect(await readAll(`${path}.zstd`)).toMatchObject({ keys, warnings: [] });
  });
});

it('refuses what is no recording', async () => {
  const path = join(scratchFolder(), 'notes.mcap');
  await expect(openRecording(path)).rejects.toEqual(new InputError(`${path}: no such file or folder`));
  writeFileSync(path, 'hello');
  await expect(openRecording(path)).rejects.toThrow(`${path}: is not an MCAP, db3 or ROS 1 bag file`);
});

it('keeps order and contents when more blocks overlap than fit in memory', async () => {
  let reads = 0;
  const blocks = Array.from({ length: 8 }, (_, i) => ({
    startNs: BigInt(i),
    endNs: BigInt(i + 16),
    sizeBytes: 50 << 20,
    async read(_wanted, allocate) {
      reads++;
      const data = allocate(100_000).fill(i);
      return [16, 0, 8].map((time) => ({ topic: '/large', logTimeNs: BigInt(time + i), data }));
    },
  }));
  const seen: number[][] = [];
  for await (const { logTimeNs, data } of mergeBlocks(blocks, new Set(topics), {}))
    seen.push([Number(logTimeNs), data[0]]);
  expect(seen).toEqual(Array.from({ length: 24 }, (_, time) => [time, time % 8]));
  expect(reads).toBeGreaterThan(blocks.length);
});

describe.skipIf(lacksData('Cutting real recordings'))('a real recording', () => {
  it.each([
    'ros1-compression-variants/example.bag',
    'ros1-compression-variants/example-lz4.bag',
    'repacked-three-lidars/lz4.mcap',
    'mcap-ros1-ouster/ouster-os1.mcap',
    'db3-laserscan/laserscan/laserscan_0.db3',
  ])('%s, cut off, gives only true messages', async (name) => {
    const whole = readFileSync(dataPath('bags', name));
    const original = new Set((await readAll(dataPath('bags', name))).keys);
    const path = join(scratchFolder(), 'cut');
    for (const percent of fc.sample(fc.integer({ min: 35, max: 95 }), { seed: 11, numRuns: 3 })) {
      writeFileSync(path, whole.subarray(0, (whole.length * percent) / 100));
      const cut = await readAll(path);
      expect(cut.warnings).toEqual([expect.stringContaining('cut off')]);
      expect(cut.keys.length).toBeGreaterThan(0);
      expect(cut.keys.every((key) => original.has(key))).toBe(true);
    }
  });

  it('whose recorder never closed the last chunk gives its messages', async () => {
    const bytes = readFileSync(dataPath('bags/ros1-compression-variants/example.bag')).subarray(0, 400_000);
    const chunk = 4117;
    const [size, index] = [bytes.indexOf('size=', chunk) + 5, bytes.indexOf('index_pos=') + 10];
    const dataLength = chunk + 4 + bytes.readUInt32LE(chunk);
    bytes
      .fill(0, size, size + 4)
      .fill(0, index, index + 8)
      .fill(0, dataLength, dataLength + 4);
    const path = join(scratchFolder(), 'a.bag.active');
    writeFileSync(path, bytes);
    expect((await readAll(path)).keys.length).toBeGreaterThan(4000);
  });

  it('with a damaged lz4 chunk is refused, and does not spoil the next', async () => {
    const good = dataPath('bags/repacked-three-lidars/lz4.mcap');
    const path = join(scratchFolder(), 'bad.mcap');
    writeFileSync(path, readFileSync(good).fill(0xff, 600_000, 600_900));
    await expect(readAll(path)).rejects.toThrow(/bad.mcap: the data at byte \d+ cannot be read/);
    expect((await readAll(good)).keys).toHaveLength(4);
  });
});
