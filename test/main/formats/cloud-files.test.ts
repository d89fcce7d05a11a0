import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseCloud } from '../../../src/main/formats/clouds/read';
import { decodeCloud, summarisePoints } from '../../../src/main/formats/clouds/table';
import { dataPath, lacksData } from '../../support/data';

const pcd = (count: number, data: string) => `FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS ${count}\nDATA ${data}\n`;
const ply = (count: number, format: string, more = '') =>
  `ply\nformat ${format} 1.0\nelement vertex ${count}\nproperty float x\n${more}property float y\nproperty float z\nend_header\n`;
const xyzOf = (bytes, name = 'cloud') => [...decodeCloud(parseCloud(Buffer.from(bytes), name).table).xyz];

describe.each([
  ['PCD', pcd(2, 'ascii')],
  ['PLY', ply(2, 'ascii')],
])('ASCII %s', (_, header) => {
  const text = `${header}1.5 2 -3\nnan 5 6e1\n`;

  it.each([
    ['clean', text],
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    ['with CR', text.replaceAll('\n', '\r')],
    ['with a byte-order mark', `\uFEFF${text}`],
    ['in UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['in capitals', text.toUpperCase()],
    ['with tabs and blank lines', text.replaceAll(' ', '\t').replaceAll('\n', ' \n\n')],
    ['with decimal commas', text.replace('1.5', '1,5')],
    ['with commas between values', `${header}1.5,2,-3\nnan, 5, 6e1`],
  ])('reads %s', (_, bytes) => expect(xyzOf(bytes)).toEqual([1.5, 2, -3, NaN, 5, 60]));

  it.each([
    ['1.5 2 -3\n4.0 five 6\n', /^cloud: line \d: "five" is not a number/],
    ['1.5 2 -3\n4.0 5.0\n', /line \d has 2 values/],
    ['1.500 2.000 -3.000\n', /holds 1 of its 2 points/],
  ])('refuses %j', (rows, message) => expect(() => xyzOf(header + rows)).toThrow(message));
});

it('keeps every digit of survey coordinates in the mean', () => {
  const { table } = parseCloud(Buffer.from(`${pcd(2, 'ascii')}5551155.0001 0 1\n5551155.0005 0 1`), 'a');
  expect(summarisePoints(table).mean![0]).toBeCloseTo(5551155.0003, 6);
});

it('skips a list among the properties of a PLY vertex', () => {
  const list = 'property list uchar uchar seen\n';
  const floats = (...values: number[]) => Buffer.from(Float32Array.from(values).buffer);
  const binary = [Buffer.from(ply(1, 'binary_little_endian', list)), floats(1), Buffer.of(2, 9, 9), floats(2, 3)];
  expect(xyzOf(Buffer.concat(binary))).toEqual([1, 2, 3]);
  expect(xyzOf(`${ply(1, 'ascii', list)}1 2 9 9 2 3`)).toEqual([1, 2, 3]);
});

it('tells KITTI by its name, in any case, and nuScenes by its own', () => {
  expect(xyzOf(Float32Array.of(1, 2, 3, 0.5).buffer, 'SCAN.BIN')).toEqual([1, 2, 3]);
  expect(xyzOf(Float32Array.of(1, 2, 3, 0.5, 7).buffer, 'a.pcd.bin')).toEqual([1, 2, 3]);
  expect(() => xyzOf('seventeen bytes..', 'a.bin')).toThrow('a.bin: is not a KITTI cloud');
});

it.each([
  pcd(4e9, 'ascii'),
  pcd(4e9, 'binary'),
  pcd(4e9, 'binary_compressed'),
  ply(4e9, 'ascii'),
  ply(4e9, 'binary_big_endian'),
  ply(4e9, 'binary_little_endian', 'property list uchar int seen\n'),
])('refuses four billion points in a small file before reserving memory: %#', (header) => {
  expect(() => xyzOf(`${header}1 2 3 4 5 6 7 8`)).toThrow(/^cloud: .*cannot hold its 4000000000 points/);
});

describe.skipIf(lacksData('Cutting real clouds'))('a real cloud that is cut off', () => {
  it.each([
    'pcl-test-clouds/milk_color.pcd',
    'pcl-test-clouds/bun0.pcd',
    'nebula-driver-scans/hesai-qt64.pcd',
    'ply-encodings/platonic_shelf.ply',
  ])('%s is refused by name', (name) => {
    const bytes = readFileSync(dataPath('clouds', name));
    const property = fc.property(fc.nat(Math.floor(bytes.length * 0.9)), (end) => {
      expect(() => parseCloud(bytes.subarray(0, end), name)).toThrow(`${name}: `);
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });
});
