import { recordsOf, type PointRecords } from '../../../shared/cloud';
import { InputError } from '../../../shared/errors';
import { ZERO } from '../../../shared/vector';
import { frameName } from '../../robot/transform-tree';
import { SCALARS } from '../clouds/scalars';
import { tableRecords, type PointField, type PointTable } from '../clouds/table';
import { fileError } from '../files';
import type { Topic } from '../recording';
import { shortType } from './definitions';
import { readPointCloud2 } from './point-cloud';
import { Wire } from './wire';

/** A PointCloud2 or LaserScan that can be written again without some points. It reads the message's own bytes. */
export interface FilterableScan {
  frame: string;
  stampNs: bigint;
  points: PointRecords;
  /** When every `step`-th point was measured, in seconds after the stamp. */
  timesS: (step: number) => Float32Array | undefined;
  /** The same message, in the same encoding, less the points whose label is not 0. */
  without(labels: Uint8Array, keepOrganised: boolean): Uint8Array;
}

type Body = Omit<FilterableScan, 'frame' | 'stampNs'>;

/** No sweep lasts longer, so times that do are in a smaller unit, or on another clock. */
const LONGEST_SCAN_S = 2;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const isLaserScan = (topic: Topic): boolean => shortType(topic.type) === 'sensor_msgs/LaserScan';
export const isFilterable = (topic: Topic): boolean =>
  ['cdr', 'ros1'].includes(topic.encoding) &&
  (isLaserScan(topic) || shortType(topic.type) === 'sensor_msgs/PointCloud2');

function readTimes(table: PointTable, { type, offset }: PointField, step: number): Float64Array {
  const [count, strideBytes, { littleEndian }] = [Math.ceil(table.count / step), table.strideBytes * step, table];
  const [view, times, { read }] = [viewOf(table.bytes), new Float64Array(count), SCALARS[type]];
  for (let i = 0; i < count; i++) times[i] = read(view, i * strideBytes + offset, littleEndian);
  return times;
}

/** Drivers count seconds or nanoseconds, from the stamp or from the epoch. The size of the numbers tells which. */
function secondsAfter(stampNs: bigint, times: Float64Array, isWhole: boolean): Float32Array | undefined {
  let [first, last] = [Infinity, -Infinity];
  for (let i = 0; i < times.length; i++) {
    // Missing returns often carry no time.
    if (times[i] < first && times[i] !== 0) first = times[i];
    if (times[i] > last) last = times[i];
  }
  const unitS = (isWhole ? [1e-9] : [1, 1e-3, 1e-6, 1e-9]).find(
    (unit) => (last - first) * unit <= LONGEST_SCAN_S * (unit === 1 || isWhole ? 1 : 0.25),
  );
  if (!unitS || !(last >= first)) return undefined;
  const startS =
    [0, Number(stampNs) / 1e9].find((start) => Math.abs(first * unitS - start) <= LONGEST_SCAN_S) ?? first * unitS;
  const seconds = new Float32Array(times.length);
  for (let i = 0; i < times.length; i++) seconds[i] = times[i] ? times[i] * unitS - startS : 0;
  return seconds;
}

/** Copies whole runs of kept points, and returns how many there are. */
function copyKept({ bytes, count, strideBytes }: PointTable, labels: Uint8Array, into: Uint8Array): number {
  let kept = 0;
  for (let start = 0, end = 0; start < count; start = ++end) {
    while (end < count && labels[end] === 0) end++;
    if (end > start) into.set(bytes.subarray(start * strideBytes, end * strideBytes), kept * strideBytes);
    kept += end - start;
  }
  return kept;
}

function blankRemoved(table: PointTable, labels: Uint8Array, into: Uint8Array): void {
  into.set(table.bytes);
  const view = viewOf(into);
  for (const { type, offset } of table.fields.filter(({ name }) => /^[xyz]$/i.test(name))) {
    for (let i = 0, at = offset; i < table.count; i++, at += table.strideBytes) {
      if (labels[i] === 0) continue;
      if (type === 'float32') view.setFloat32(at, NaN, table.littleEndian);
      else if (type === 'float64') view.setFloat64(at, NaN, table.littleEndian);
      else into.fill(0, at, at + SCALARS[type].sizeBytes);
    }
  }
}

function readCloud(data: Uint8Array, wire: Wire, stampNs: bigint): Body {
  const { table, layout } = readPointCloud2(wire);
  const { height, width, time } = layout;
  const [sizeAt, dataAt] = [data.length - layout.fromSize, data.length - layout.fromData];
  return {
    points: tableRecords(table),
    timesS: (step) => time && secondsAfter(stampNs, readTimes(table, time, step), !time.type.startsWith('float')),
    without(labels, keepOrganised) {
      if (!labels.some(Boolean)) return data;
      const organised = keepOrganised && height > 1;
      const message = Buffer.allocUnsafe(dataAt + table.bytes.length + 1);
      message.set(data.subarray(0, dataAt));
      if (organised) blankRemoved(table, labels, message.subarray(dataAt));
      const [rows, columns] = organised ? [height, width] : [1, copyKept(table, labels, message.subarray(dataAt))];
      const sizeBytes = rows * columns * table.strideBytes;
      const words = [
        [sizeAt, rows],
        [sizeAt + 4, columns],
        [dataAt - 8, columns * table.strideBytes],
        [dataAt - 4, sizeBytes],
      ];
      for (const [at, value] of words) viewOf(message).setUint32(at, value, wire.littleEndian);
      // The last field is is_dense.
      message[dataAt + sizeBytes] = organised ? 0 : data[data.length - wire.remaining];
      return message.subarray(0, dataAt + sizeBytes + 1);
    },
  };
}

function readLaserScan(data: Uint8Array, wire: Wire): Body {
  const [angleMin, , angleStep, timeStep, , rangeMin, rangeMax] = Array.from({ length: 7 }, () => wire.float32());
  const ranges = wire.sequence(() => wire.float32());
  const rangesAt = data.length - wire.remaining - 4 * ranges.length;
  const xyz = new Float32Array(3 * ranges.length).fill(NaN);
  ranges.forEach((range, i) => {
    const angle = angleMin + i * angleStep;
    if (range >= rangeMin && (range <= rangeMax || rangeMax === 0))
      xyz.set([range * Math.cos(angle), range * Math.sin(angle), 0], 3 * i);
  });
  return {
    points: recordsOf({ count: ranges.length, xyz, origin: ZERO }),
    timesS: (step) =>
      Math.abs(timeStep * ranges.length) <= LONGEST_SCAN_S
        ? Float32Array.from({ length: Math.ceil(ranges.length / step) }, (_, i) => i * step * timeStep)
        : undefined,
    without(labels) {
      const message = Uint8Array.from(data);
      const view = viewOf(message);
      labels.forEach((label, i) => label && view.setFloat32(rangesAt + 4 * i, NaN, wire.littleEndian));
      return message;
    },
  };
}

export function createFilterableReader(topic: Topic): (data: Uint8Array) => FilterableScan {
  if (!isFilterable(topic))
    throw new InputError(`${topic.name}: holds ${topic.type}; only PointCloud2 and LaserScan can be filtered`);
  return (data) => {
    try {
      const wire = new Wire(data, topic.encoding);
      const { frame, stampNs } = wire.header();
      return {
        frame: frameName(frame),
        stampNs,
        ...(isLaserScan(topic) ? readLaserScan(data, wire) : readCloud(data, wire, stampNs)),
      };
    } catch (error) {
      throw fileError(topic.name, error);
    }
  };
}
