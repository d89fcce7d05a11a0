// Run by `npm run bench -- live-capture`, and no part of `npm test`.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Wire } from '../../src/main/formats/ros/wire';
import { McapIndexedReader } from '@mcap/core';
import { open } from 'node:fs/promises';
import { expect } from './app';
import { connect, rosChildOf, test } from './live';

const MINUTES = Number(process.env.BORESIGHT_SOAK_MINUTES);

/** As a Hesai JT128 in size: 115,200 points of 26 bytes. A scan's number is the last six digits of its stamp. */
const LIDARS = `
  import array, numpy
  from rclpy.serialization import serialize_message
  from sensor_msgs.msg import PointCloud2, PointField
  points = numpy.zeros(115200, [('xyz', '<f4', 3), ('rest', 'V14')])
  points['xyz'] = numpy.random.default_rng(1).uniform(-4, 4, (115200, 3))
  fields = [PointField(name=name, offset=4 * at, datatype=7, count=1) for at, name in enumerate('xyz')]
  cloud = PointCloud2(height=1, width=115200, fields=fields, point_step=26, row_step=points.nbytes)
  cloud.data = array.array('B', points.tobytes())
  lidars = []
  for side in ['left', 'right']:
      cloud.header.frame_id = f'lidar_{side}_link'
      lidars.append((node.create_publisher(PointCloud2, f'/lidar_points_{side}', 10), serialize_message(cloud)))
  start = time.monotonic()
  for number in range(10 ** 6):
      spin(max(0.001, start + number / 10 - time.monotonic()))
      now = time.time_ns() // 10 ** 6 * 10 ** 6 + number
      stamp = numpy.array(divmod(now, 10 ** 9), '<u4').tobytes()
      for publisher, data in lidars:
          publisher.publish(b''.join([data[:4], stamp, memoryview(data)[12:]]))`;

/** Read by the MCAP project's own reader. */
async function tally(path: string) {
  const file = await open(path);
  const read = async (offset: bigint, size: bigint) =>
    (await file.read(Buffer.allocUnsafe(Number(size)), 0, Number(size), Number(offset))).buffer;
  const size = async () => BigInt((await file.stat()).size);
  const reader = await McapIndexedReader.Initialize({ readable: { read, size } });
  const [last, counts] = [new Map<number, number>(), { scans: 0, missing: 0 }];
  for await (const { channelId, data } of reader.readMessages({ validateCrcs: false })) {
    const number = Number(new Wire(data, 'cdr').header().stampNs % 1_000_000n);
    counts.scans++;
    counts.missing += number - 1 - (last.get(channelId) ?? number - 1);
    last.set(channelId, number);
  }
  await file.close();
  return counts;
}

const residentMb = (pid: number) =>
  Math.round(Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024);

test('records two large lidars while it draws them', async ({ app, world }) => {
  test.setTimeout((3 * MINUTES + 5) * 60_000);
  const path = join(app.home, 'minute.mcap');
  world.peer(LIDARS);
  await app.willChoose(join(app.home, 'soak'));
  await app.press('New project');
  await connect(app, world);
  await app.tab('Data').click();
  await app.drawn();
  await app.willChoose(path);

  const metrics = await app.electron.evaluate(({ app }) => app.getAppMetrics());
  const [main, page, gpu] = ['Browser', 'Tab', 'GPU'].map((kind) => metrics.find(({ type }) => type === kind)!.pid);
  const ros = await rosChildOf(app);

  // A minute is 3.6 GB, so each is recorded, read back and removed by itself.
  let missing = 0;
  for (let minute = 0; minute < MINUTES; minute++) {
    await app.press('Record 2 topics');
    await app.page.waitForTimeout(60_000 * Math.min(1, MINUTES - minute));
    const memory = Object.entries({ main, ros, page, gpu }).map(([name, pid]) => `${name} ${residentMb(pid)} MB`);
    await app.press('Stop recording');
    await expect(app.page.getByText(/^Saved [\d,]+ messages/)).toBeVisible();
    const counts = await tally(path);
    rmSync(path);
    missing += counts.missing;
    console.log(`minute ${minute + 1}: ${counts.scans} scans, ${counts.missing} missing; ${memory.join(', ')}`);
  }
  expect(missing).toBe(0);
});
