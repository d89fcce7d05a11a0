import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readCloudFile } from '../../../src/main/formats/clouds/read';
import { createDecoder } from '../../../src/main/formats/ros/codec';
import { describePath, describeSource } from '../../../src/main/sources/describe';
import { openRecording } from '../../../src/main/sources/recording/open';
import { readRobotState } from '../../../src/main/sources/robot-state';
import { dataPath, lacksData } from '../../support/data';
import { readAll } from '../../support/recordings';

const skip = lacksData('Reading the public clouds and recordings');

/** Each file of these kinds, with what its set's SOURCE.md says about it. */
function documentedFiles(groups: string[], kinds: RegExp) {
  if (skip) return [];
  return groups.flatMap((group) =>
    readdirSync(dataPath(group)).flatMap((set) => {
      const source = readFileSync(dataPath(group, set, 'SOURCE.md'), 'utf8');
      const sections = source.split(/^(?:## |- )?(?=`[\w./-]+`(?:$|:| \(upstream))/m);
      return readdirSync(dataPath(group, set), { recursive: true, encoding: 'utf8' })
        .map((file) => file.replaceAll('\\', '/'))
        .filter((file) => kinds.test(file))
        .map((file) => ({ name: `${group}/${set}/${file}`, text: sections.find((s) => s.startsWith(`\`${file}\``))! }));
    }),
  );
}

const vectorIn = (text: string, name: string) => text.match(`${name} \\((.*?)\\)`)![1].split(', ').map(Number);

function expectPoints(actual, text: string) {
  const [points, finitePoints, zeroPoints] = text
    .match(/(\d+) points, (\d+) finite, (\d+) at/)!
    .slice(1)
    .map(Number);
  const fields = (text.match(/(?:fields|vertex) `(.*?)`/) ?? text.match(/float32 (.*?);/))![1].replace(/:\S+/g, '');
  expect(actual).toMatchObject({ points, finitePoints, zeroPoints, fields: fields.split(' ') });
  for (const key of ['min', 'max', 'mean']) {
    vectorIn(text, key).forEach((value, axis) => expect(Math.abs(actual[key][axis] - value)).toBeLessThan(1e-4));
  }
}

function expectMessage(message, text: string) {
  const frame = text.match(/^frame `(.*?)`/);
  if (frame) expect(message.header.frame_id).toBe(frame[1]);
  const size = text.match(/(\d+) x (\d+)/);
  if (size) expect([message.width, message.height]).toEqual(size.slice(1).map(Number));
  const list = text.match(/(\d+) (ranges|transforms|joints)/);
  if (list) expect(message[list[2].replace('joints', 'name')]).toHaveLength(Number(list[1]));
}

async function firstMessage(source, topic) {
  for await (const { data } of source.messages({ topics: [topic.name] })) return createDecoder(topic)(data.slice());
}

async function expectRobotState(source, text: string) {
  const { tree, jointStates } = await readRobotState(source);
  for (const [, parent, child, xyz] of text.matchAll(/`(\S+)` > `(\S+)` xyz\+xyzw (\S+ \S+ \S+)/g)) {
    const T = tree.lookup(parent, child)!;
    xyz.split(' ').forEach((value, axis) => expect(T[4 * axis + 3]).toBeCloseTo(Number(value), 3));
  }
  for (const [, joint, value] of text.matchAll(/(\w*joint\d?)=(-?[\d.]+)/g)) {
    expect(jointStates[0].positions[joint] / Number(value)).toBeCloseTo(1, 3);
  }
}

describe.skipIf(skip)('the public data sets', () => {
  it.each(documentedFiles(['clouds', 'lidar'], /\.(pcd|ply|bin)$/))('$name', async ({ name, text }) => {
    expectPoints(await describePath(dataPath(name)), text);
    const { xyz, origin } = await readCloudFile(dataPath(name));
    const xs = xyz.filter((x, i) => i % 3 === 0 && Number.isFinite(x));
    expect(origin[0] + xs.reduce((sum, x) => sum + x, 0) / xs.length).toBeCloseTo(vectorIn(text, 'mean')[0], 3);
  });

  it.each(documentedFiles(['bags'], /\.(mcap|db3|bag|zstd)$/))('$name', async ({ name, text }) => {
    const [, total, start = 0, end = 0] = text.match(/(\d+) messages(?:, log time (\d+) to (\d+))?/)!;
    const read = await readAll(dataPath(name));
    expect(read).toMatchObject({ startNs: BigInt(start), endNs: BigInt(end), warnings: [], simulated: false });
    const times = read.keys.map((key) => BigInt(key.split(' ').at(-2)!));
    expect(times).toHaveLength(Number(total));
    expect(times.every((time, i) => i === 0 || times[i - 1] <= time)).toBe(true);

    const rows = [...text.matchAll(/^\| `(.*?)` \| (\S+) \| (\d+) \| (.*)\|$/gm)];
    const source = await openRecording(dataPath(name));
    const { topics } = await describeSource(source);
    expect(new Set(topics.map((topic) => topic.name))).toEqual(new Set(rows.map((row) => row[1])));
    for (const [, topicName, type, , first] of rows) {
      const count = rows.filter((row) => row[1] === topicName).reduce((sum, row) => sum + Number(row[3]), 0);
      const index = topics.findIndex((topic) => topic.name === topicName);
      expect(topics[index]).toMatchObject({ type, count });
      if (first.includes('point_step')) expectPoints(topics[index].first, first);
      if (!topics[index].problem) expectMessage(await firstMessage(source, source.topics[index]), first);
    }
    await expectRobotState(source, text);
    await source.close();
  });

  it.each([
    ['rosbag2-compressed', 'file_compression'],
    ['rosbag2-compressed', 'message_compression'],
    ['rosbag2-containers', 'wbag-mcap'],
    ['rosbag2-containers', 'wbag-sqlite3'],
    ['rosbag2-containers', 'empty_bag'],
    ['rosbags-all-types', 'test_bag_mcap'],
  ])('joins the parts of %s/%s', async (set, folder) => {
    const parts = documentedFiles(['bags'], /\.(mcap|db3|zstd)$/).filter(({ name }) => name.includes(`/${folder}/`));
    const total = parts.reduce((sum, { text }) => sum + Number(text.match(/(\d+) messages/)![1]), 0);
    const { keys, topics, warnings } = await readAll(dataPath('bags', set, folder));
    expect([keys.length, topics.reduce((sum, topic) => sum + topic.count, 0), warnings]).toEqual([total, total, []]);
  });

  it('reads only the file that metadata.yaml lists, where a folder holds the recording twice', async () => {
    expect((await readAll(dataPath('bags/rosbag2-containers/talker/metadata.yaml'))).keys).toHaveLength(20);
  });

  it.each([
    ['db3-velodyne-packets/1713492677464078412', { '/sensing/lidar/front/velodyne_packets': /raw lidar packets/ }],
    ['db3-laserscan/flatscan', { '/flatscan': /FlatScan is not a standard type/ }],
    ['mcap-ros1-ouster/ouster-os1.mcap', { '/os1_node/imu_packets': /raw/, '/os1_node/lidar_packets': /raw lidar/ }],
  ])('names what cannot be used in %s', async (path, reasons) => {
    const { topics } = await describePath(dataPath('bags', path));
    expect(topics.filter((topic) => topic.problem)).toMatchObject(
      Object.entries(reasons).map(([name, reason]) => ({ name, problem: expect.stringMatching(reason) })),
    );
  });

  it('reads the real Stretch 4 description', async () => {
    const source = readFileSync(dataPath('robots/stretch4/SOURCE.md'), 'utf8');
    const [, links, joints, root] = source.match(/(\d+) links, (\d+) joints, root `(\w+)`/)!;
    const robot = await describePath(dataPath('robots/stretch4/stretch4_francis_sg4.urdf'));
    expect([robot.links.length, robot.joints.length, robot.root]).toEqual([Number(links), Number(joints), root]);
  });

  it.each([
    'kinematic/pr2-bag/pr2.urdf',
    'kinematic/tiago/tiago_48_hey5.urdf',
    'robots/autoware-sensor-kit/expected.urdf',
    'robots/robotiq-2f85/expected.urdf',
    'robots/urdf-tutorial-r2d2/expected.urdf',
  ])('reads %s as one tree', async (path) => {
    const robot = await describePath(dataPath(path));
    expect(robot.links).toHaveLength(robot.joints.length + 1);
  });

  it('asks for the arguments that a xacro needs', async () => {
    await expect(describePath(dataPath('robots/stretch4/SE4.xacro'))).rejects.toThrow(
      /SE4.xacro: line 17: .* Does an argument need a value/,
    );
  });
});
