import { parse } from '@foxglove/rosmsg';
import { MessageWriter as Ros1Writer } from '@foxglove/rosmsg-serialization';
import { MessageWriter as Ros2Writer } from '@foxglove/rosmsg2-serialization';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createDecoder, encodeMessage, standardTopic, topicProblem } from '../../../src/main/formats/ros/codec';
import { createScanReader } from '../../../src/main/formats/ros/point-cloud';
import { encodeRos1Cloud } from '../../support/bag-writers.js';

const TYPE = 'sensor_msgs/msg/PointCloud2';
const topic = standardTopic('/points', TYPE, 1);
const header = { stamp: { sec: 12, nanosec: 34 }, frame_id: '/lidar' };
const DATATYPES = ['Int8', 'Uint8', 'Int16', 'Uint16', 'Int32', 'Uint32', 'Float32', 'Float64'];

function cloudOf(points: number[][], options = {}) {
  const { order = [0, 1, 2, 3], gaps = [0, 0, 0, 0], xyzType = 'Float32', ringType = 'Uint16' } = options;
  const { ringName = 'ring', height = 1, rowPadding = 0, bigEndian = false } = options;
  let step = 0;
  const fields = order.map((column) => {
    const [name, type, offset] = [['x', 'y', 'z', ringName][column], column < 3 ? xyzType : ringType, step];
    step += Number(type.replace(/\D+/, '')) / 8 + gaps[column];
    return { name, type, column, offset, datatype: DATATYPES.indexOf(type) + 1, count: 1 };
  });
  const width = points.length / height;
  const rowStep = width * step + rowPadding;
  const data = new Uint8Array(rowStep * height).fill(0xab);
  points.forEach((point, i) => {
    const at = Math.floor(i / width) * rowStep + (i % width) * step;
    for (const f of fields) new DataView(data.buffer)[`set${f.type}`](at + f.offset, point[f.column], !bigEndian);
  });
  return { header, height, width, fields, is_bigendian: bigEndian, point_step: step, row_step: rowStep, data };
}

function pointsOf({ bytes, count, strideBytes, xyzOffset, ring }) {
  const buffer = Buffer.from(bytes);
  return Array.from({ length: count }, (_, i) => [
    ...[0, 4, 8].map((offset) => buffer.readFloatLE(i * strideBytes + xyzOffset + offset)),
    ...(ring ? [buffer.readUIntLE(i * strideBytes + ring.offset, ring.sizeBytes)] : []),
  ]);
}

const scanOf = (cloud) => createScanReader(topic)(encodeMessage(TYPE, cloud));

describe('PointCloud2', () => {
  it('gives the same points in any layout', () => {
    const coordinate = fc.oneof(fc.float({ min: -200, max: 200 }), fc.constantFrom(0, NaN));
    const points = fc.array(fc.tuple(coordinate, coordinate, coordinate, fc.nat(127)), { minLength: 6, maxLength: 6 });
    const layout = fc.record({
      order: fc.oneof(fc.constant([0, 1, 2, 3]), fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 })),
      gaps: fc.oneof(fc.constant([0, 0, 1, 2]), fc.array(fc.nat(5), { minLength: 4, maxLength: 4 })),
      xyzType: fc.constantFrom('Float32', 'Float64'),
      ringType: fc.constantFrom(...DATATYPES),
      ringName: fc.constantFrom('ring', 'channel', 'laser_id', 'Ring'),
      height: fc.constantFrom(1, 2, 3, 6),
      rowPadding: fc.constantFrom(0, 3, 64),
      bigEndian: fc.boolean(),
    });
    const property = fc.property(points, layout, fc.boolean(), (expected, options, isRos1) => {
      const cloud = cloudOf(expected, options);
      const scan = isRos1 ? createScanReader({ ...topic, encoding: 'ros1' })(encodeRos1Cloud(cloud)) : scanOf(cloud);
      expect(scan).toMatchObject({ frame: 'lidar', stampNs: 12_000_000_034n });
      expect(pointsOf(scan.records())).toEqual(expected);
      expect([...scan.cloud().xyz]).toEqual(expected.flatMap((point) => point.slice(0, 3)));
      expect([...scan.cloud().ring!]).toEqual(expected.map((point) => point[3]));
      expect(scan.summary().finitePoints).toBe(expected.filter((point) => point.every(Number.isFinite)).length);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('does not copy the usual layout', () => {
    const data = encodeMessage(TYPE, cloudOf([[1, 2, 3, 4]], { gaps: [0, 0, 4, 8] }));
    const records = createScanReader(topic)(data).records();
    expect(records.bytes.buffer).toBe(data.buffer);
    expect(records).toMatchObject({ strideBytes: 26, ring: { offset: 16, sizeBytes: 2 } });
  });

  it('recentres survey-sized float64 without turning a zero return into a point', () => {
    const points = [
      [551155.7726, 5249122.9957, 1835.3204, 0],
      [0, 0, 0, 0],
    ];
    const { xyz, origin } = scanOf(cloudOf(points, { xyzType: 'Float64' })).cloud();
    origin.forEach((value, axis) => expect(value + xyz[axis]).toBeCloseTo(points[0][axis], 6));
    expect([...xyz.subarray(3)]).toEqual([NaN, NaN, NaN]);
  });

  it.each([0, 5, 9999])('ignores a row_step of %i that the data does not bear out', (row_step) => {
    const points = [
      [1, 2, 3, 4],
      [5, 6, 7, 8],
    ];
    expect(pointsOf(scanOf({ ...cloudOf(points, { height: 2 }), row_step }).records())).toEqual(points);
  });

  it('reads an empty cloud with no fields', () => {
    expect(scanOf({ header }).summary()).toMatchObject({ points: 0, mean: null });
  });

  it.each([
    [{ width: 4e9 }, 'declares 4000000000 points'],
    [{ point_step: 10 }, '"z" ends past the 10-byte point'],
    [{ fields: [] }, 'no x, y, z'],
  ])('refuses %j', (change, cause) => {
    expect(() => scanOf({ ...cloudOf([[1, 2, 3, 4]]), ...change })).toThrow(new RegExp(`^/points: .*${cause}`));
  });

  it('refuses a message cut anywhere before the end of its points', () => {
    const data = encodeMessage(TYPE, cloudOf([[1, 2, 3, 4]]));
    for (let end = 0; end < data.length - 1; end++)
      expect(() => createScanReader(topic)(data.subarray(0, end))).toThrow('/points: ');
  });
});

describe('Livox CustomMsg', () => {
  const separator = '='.repeat(80);
  const definition = (headerFields: string) => `std_msgs/Header header
uint64 timebase\nuint32 point_num\nuint8 lidar_id\nuint8[3] rsvd\nlivox/CustomPoint[] points
${separator}\nMSG: std_msgs/Header\n${headerFields}\nstring frame_id
${separator}\nMSG: livox/CustomPoint
uint32 offset_time\nfloat32 x\nfloat32 y\nfloat32 z\nuint8 reflectivity\nuint8 tag\nuint8 line`;
  const writers = {
    ros1: new Ros1Writer(parse(definition('uint32 seq\ntime stamp'))),
    cdr: new Ros2Writer(parse(definition('builtin_interfaces/Time stamp'), { ros2: true })),
  };

  it.each([
    ['livox_ros_driver/CustomMsg', 'ros1', 'livox_frame'],
    ['livox_ros_driver2/CustomMsg', 'ros1', 'a'],
    ['livox_ros_driver2/msg/CustomMsg', 'cdr', 'livox_frame'],
    ['livox_interfaces/msg/CustomMsg', 'cdr', 'livox'],
  ])('reads %s with no definition and no ring', (type, encoding, frame_id) => {
    const points = [1, 2].map((n) => ({ offset_time: n, x: n, y: 2 * n, z: -n, reflectivity: 9 * n, tag: 0, line: n }));
    const stamp = { sec: 3, nsec: 0, nanosec: 0 };
    const message = {
      header: { seq: 0, stamp, frame_id },
      timebase: 5n,
      point_num: 2,
      lidar_id: 0,
      rsvd: [0, 0, 0],
      points,
    };
    const livox = { name: '/livox/lidar', type, encoding, count: 1 };
    const scan = createScanReader(livox)(writers[encoding].writeMessage(message));
    expect(topicProblem(livox)).toBeUndefined();
    expect(scan).toMatchObject({ frame: frame_id, stampNs: 3_000_000_000n });
    expect(pointsOf(scan.records())).toEqual([
      [1, 2, -1],
      [2, 4, -2],
    ]);
    expect([...scan.cloud().intensity!]).toEqual([9, 18]);
  });
});

describe('the decoder', () => {
  it('reads what was encoded, by the written definition or the standard one', () => {
    const data = encodeMessage(TYPE, cloudOf([[1, 2, 3, 4]]));
    for (const definition of [topic.definition, undefined]) {
      expect(createDecoder({ ...topic, definition })(data)).toMatchObject({ header, width: 1, point_step: 14 });
    }
  });

  it('reads by an IDL definition', () => {
    const text = `${'='.repeat(80)}\nIDL: demo/msg/Word\nmodule demo { module msg { struct Word { string text; }; }; };`;
    const decode = createDecoder({ ...topic, type: 'demo/msg/Word', definition: { encoding: 'ros2idl', text } });
    expect(decode(encodeMessage('std_msgs/msg/String', { data: 'hi' }))).toEqual({ text: 'hi' });
  });

  it('names the topic and the reason where it cannot', () => {
    expect(() => createDecoder({ ...topic, encoding: 'protobuf' })).toThrow(/^\/points: .*"protobuf"/);
    expect(() => createDecoder({ ...topic, definition: { encoding: 'ros2msg', text: '?!' } })).toThrow('definition of');
    expect(() => createScanReader(standardTopic('/imu', 'sensor_msgs/msg/Imu', 1))).toThrow('not a point cloud');
  });
});
