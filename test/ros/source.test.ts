import { once } from 'node:events';
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createDecoder } from '../../src/main/formats/ros/codec';
import { createScanReader } from '../../src/main/formats/ros/point-cloud';
import { openRecording } from '../../src/main/sources/recording/open';
import { recordLive } from '../../src/main/sources/ros/live/record';
import { explainSilence } from '../../src/main/sources/ros/live/silence';
import { boresight, boresightJson } from '../support/cli';
import { temporaryFolders } from '../support/folders';
import { eventually, killOutright, lacksRos, rosSetup } from '../support/ros';
import { newWorld } from './world';

const newFolder = temporaryFolders();

/** `lidar(…)` gives a function that publishes a cloud whose every x is the scan's number. */
const LIDAR = `
  import array, itertools, numpy
  from sensor_msgs.msg import PointCloud2, PointField
  offset = {'s': 0}
  def lidar(name, points, qos):
      publisher, numbers = node.create_publisher(PointCloud2, name, qos), itertools.count()
      fields = [PointField(name=axis, offset=4 * at, datatype=7, count=1) for at, axis in enumerate('xyz')]
      def scan():
          cloud = PointCloud2(height=1, width=points, fields=fields, point_step=24, row_step=24 * points)
          cloud.header.frame_id = 'lidar'
          cloud.header.stamp.sec, cloud.header.stamp.nanosec = divmod(time.time_ns() + offset['s'] * 10 ** 9, 10 ** 9)
          cloud.data = array.array('B', numpy.full(6 * points, next(numbers), '<f4').tobytes())
          publisher.publish(cloud)
      scan.publisher = publisher
      return scan`;

async function scanNumbers(path: string, name: string) {
  const recording = await openRecording(path);
  const read = createScanReader(recording.topics.find((topic) => topic.name === name));
  const numbers = [];
  for await (const { data } of recording.messages({ topics: [name] })) {
    const { xyz, origin } = read(data).cloud();
    expect(xyz.at(-3)).toBe(xyz[0]);
    numbers.push(xyz[0] + origin[0]);
  }
  await recording.close();
  return numbers;
}

const codeOn = (source, code: string) => eventually(() => explainSilence(source).find((it) => it.code === code));

describe.skipIf(lacksRos('Live data'))('live data', () => {
  it('records every scan of two large lidars, though main stalls for a second', async () => {
    const [world, path, stop] = [newWorld(), join(newFolder(), 'large.mcap'), new AbortController()];
    const ask = world.console(`${LIDAR}\n  scans = [lidar(name, 115200, 10) for name in ['/left', '/right']]`);
    const { source } = await world.connect();
    await eventually(() => source.topics().some(({ name }) => name === '/right'));
    const recording = recordLive(source, path, { topics: ['/left', '/right'], signal: stop.signal });
    await ask('spin_until(lambda: all(scan.publisher.get_subscription_count() for scan in scans)) or spin(0.5)');
    const sent = ask('len([[scan() for scan in scans] + [spin(0.1)] for _ in range(20)])');
    await eventually(() => source.feeds.get('/left').count > 0);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    const all = [...Array(await sent).keys()];
    await eventually(() => [...source.feeds.values()].every(({ count }) => count === all.length));
    stop.abort();
    expect(await recording).toMatchObject({ dropped: 0 });
    expect([await scanNumbers(path, '/left'), await scanNumbers(path, '/right')]).toEqual([all, all]);
  });

  it('reads a best-effort publisher, keeps the take when the child is killed, and carries on', async () => {
    const [world, path] = [newWorld(), join(newFolder(), 'cut.mcap')];
    const ask = world.console(`${LIDAR}\n  timer = node.create_timer(0.1, lidar('/points', 2000, BEST_EFFORT))`);
    const { source, link } = await world.connect();
    source.listen('/points');
    const count = () => source.feeds.get('/points')?.count ?? 0;
    await eventually(count);
    expect(link.graph.topics.find(({ name }) => name === '/points').publishers).toMatchObject([{ reliable: false }]);

    let writtenBytes = 0;
    const onProgress = (_, sizeBytes) => (writtenBytes = sizeBytes);
    const take = recordLive(source, path, { topics: ['/points'], asTake: true, onProgress });
    await eventually(() => writtenBytes > 3 * 48_000);
    killOutright(link.supervisor.pid);
    await once(link, 'down');
    expect(explainSilence(source)).toMatchObject([{ code: 'link-down', message: expect.stringContaining('SIGKILL') }]);
    const { interruptions, topics } = await take;
    expect(interruptions).toEqual(['The link to ROS 2 was lost.']);
    expect(await scanNumbers(path, '/points')).toHaveLength(topics[0].count);
    const before = count();
    await eventually(() => count() > before + 2);

    await ask(`offset.update(s=-3600)`);
    expect((await codeOn(source, 'time-jumped-back')).message).toMatch(/jumped back by 3(599|600)\.\d s/);
    await eventually(() => source.feeds.get('/points').rateHz);
    await ask('timer.cancel()');
    await codeOn(source, 'network-silent');
    await ask('timer.reset()');
    await eventually(() => explainSilence(source).every(({ code }) => code !== 'network-silent'));
  });

  it('explains an empty domain, a clock gap, and QoS that lost the data', async () => {
    const world = newWorld();
    const empty = await boresight('topics', ...world.flags);
    expect(empty).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/No other node is on domain.*ROS_DOMAIN_ID/),
    });

    const ask = world.console(`${LIDAR}
  from tf2_msgs.msg import TFMessage
  offset['s'] = -120
  node.create_timer(0.1, lidar('/late', 10, 10))
  mute = [lidar('/lossy', 10, BEST_EFFORT), lidar('/mute', 10, 10), node.create_publisher(TFMessage, '/tf_static', 10)]`);
    await ask('0');
    const { findings } = await boresightJson('topics', ...world.flags);
    expect(findings.map(({ code, message }) => [code, /\/\w+/.exec(message)[0]]).sort()).toEqual([
      ['clock-gap', '/late'],
      ['qos-best-effort', '/lossy'],
      ['qos-volatile', '/tf_static'],
      ['silent-topic', '/mute'],
    ]);
  });

  it('is waited for when its topic appears long after its node', async () => {
    const [world, path] = [newWorld(), join(newFolder(), 'late.mcap')];
    const ask = world.console(LIDAR);
    await ask('0');
    const recorded = boresightJson('record', path, '--duration', '0.5', ...world.flags);
    await ask(`spin_until(lambda: len(node.get_node_names()) > 1) or spin(2.5)`);
    await ask(`bool(node.create_timer(0.1, lidar('/points', 10, 10)))`);
    expect((await recorded).topics).toMatchObject([{ name: '/points' }]);
  });

  it('names a missing message package, and reads it once it is in the workspace', async () => {
    const overlay = join(dirname(rosSetup()), 'overlay', 'gauge_msgs');
    const extend = `export AMENT_PREFIX_PATH="${overlay}:$AMENT_PREFIX_PATH" LD_LIBRARY_PATH="${overlay}/lib:$LD_LIBRARY_PATH"
      export PYTHONPATH="$(dirname "$(find "${overlay}" -path '*/gauge_msgs/msg/__init__.py')")/../..:$PYTHONPATH"\n`;
    const [ours, theirs] = ['ours', 'theirs'].map(() => join(newFolder(), 'setup.bash'));
    writeFileSync(ours, `source "${rosSetup()}"\n`);
    writeFileSync(theirs, `source "${rosSetup()}"\n${extend}`);
    const world = newWorld(ours);
    const gauge = `
      from gauge_msgs.msg import Gauge
      publisher = node.create_publisher(Gauge, '/pressure', LATCHED)
      publisher.publish(Gauge(value=1.5, unit='bar'))
      spin()`;
    world.peer(gauge, 'gauge', theirs);
    const { source, link } = await world.connect();
    const heard = [];
    source.listen('/pressure', ({ data }) => heard.push(data));
    expect((await codeOn(source, 'missing-package')).message).toContain('lacks the message package gauge_msgs');

    appendFileSync(ours, extend);
    await link.supervisor.restart();
    await eventually(() => heard.length);
    expect(createDecoder(source.feeds.get('/pressure').topic)(heard[0])).toMatchObject({ value: 1.5, unit: 'bar' });
    // All of that was made in the user's cache, so the install may be read-only.
    expect(['generated', 'build'].filter((name) => existsSync(join('node_modules/rclnodejs', name)))).toEqual([]);
  });
});
