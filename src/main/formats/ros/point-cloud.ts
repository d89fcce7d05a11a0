import type { Cloud, PointRecords } from '../../../shared/cloud';
import { InputError } from '../../../shared/errors';
import { frameName } from '../../robot/transform-tree';
import { SCALARS, type ScalarType } from '../clouds/scalars';
import { checkHasAxes, decodeCloud, isUsedField, summarisePoints, tableRecords } from '../clouds/table';
import type { PointField, PointSummary, StoredCloud } from '../clouds/table';
import { fileError } from '../files';
import type { Topic } from '../recording';
import { isLivoxType, topicProblem, topicRole } from './codec';
import { Wire } from './wire';

/** One cloud message. Its methods read the message's bytes, so call them before the reader moves on. */
export interface Scan {
  /** Without a leading slash. */
  frame: string;
  stampNs: bigint;
  fields: string[];
  /** A view of the message itself for the usual layout. */
  records(): PointRecords;
  cloud(): Cloud;
  summary(): PointSummary;
}

/** By `PointField.datatype`, which starts at 1. */
const DATATYPES: ScalarType[] = [
  'int8',
  'uint8',
  'int16',
  'uint16',
  'int32',
  'uint32',
  'float32',
  'float64',
  'int64',
  'uint64',
];

const LIVOX_FIELDS: PointField[] = [
  { name: 'offset_time', type: 'uint32', offset: 0 },
  { name: 'x', type: 'float32', offset: 4 },
  { name: 'y', type: 'float32', offset: 8 },
  { name: 'z', type: 'float32', offset: 12 },
  { name: 'reflectivity', type: 'uint8', offset: 16 },
  { name: 'tag', type: 'uint8', offset: 17 },
  { name: 'line', type: 'uint8', offset: 18 },
];
const LIVOX_POINT_BYTES = 19;

function checkedField(name: string, offset: number, datatype: number, strideBytes: number): PointField {
  const type = DATATYPES[datatype - 1];
  if (!type) throw new Error(`the field "${name}" has the unknown datatype ${datatype}`);
  if (offset + SCALARS[type].sizeBytes > strideBytes) {
    throw new Error(`the field "${name}" ends past the ${strideBytes}-byte point`);
  }
  return { name, type, offset };
}

/** Drivers often leave `row_step` wrong, so it counts only where the data is long enough to bear it out. */
function withoutRowPadding(data: Uint8Array, height: number, rowBytes: number, rowStep: number): Uint8Array {
  const padded = height > 1 && rowStep > rowBytes && data.length >= (height - 1) * rowStep + rowBytes;
  if (!padded) return data.subarray(0, height * rowBytes);
  const packed = new Uint8Array(height * rowBytes);
  for (let row = 0; row < height; row++) {
    packed.set(data.subarray(row * rowStep, row * rowStep + rowBytes), row * rowBytes);
  }
  return packed;
}

/** What it takes to write a cloud again. Places count back from the message's end. */
export interface CloudLayout {
  height: number;
  width: number;
  time?: PointField;
  fromSize: number;
  fromData: number;
}

/** As the drivers of Hesai, Ouster, Velodyne, Livox and Autoware, and robot_body_filter, name a point's time. */
const TIME_NAME = /^(timestamps?|time_stamp|t|times?|stamps?|offset_time|time_offset)$/i;

export function readPointCloud2(wire: Wire): StoredCloud & { layout: CloudLayout } {
  const [height, width] = [wire.uint32(), wire.uint32()];
  const fromSize = wire.remaining + 8;
  const stored = wire.sequence(() => ({
    name: wire.string(),
    offset: wire.uint32(),
    datatype: wire.uint8(),
    count: wire.uint32(),
  }));
  const littleEndian = wire.uint8() === 0;
  const [strideBytes, rowStep] = [wire.uint32(), wire.uint32()];
  const data = wire.bytes(wire.uint32());
  const layout: CloudLayout = { height, width, fromSize, fromData: wire.remaining + data.length };
  const names = stored.map((field) => field.name);
  const count = width * height;
  if (count === 0) {
    // A driver with nothing to report may send no fields either.
    const fields = LIVOX_FIELDS.slice(1, 4);
    return { names, layout, table: { bytes: new Uint8Array(0), count, strideBytes: 16, littleEndian: true, fields } };
  }
  checkHasAxes(names);
  const fields = stored
    .filter((field) => isUsedField(field.name))
    .map(({ name, offset, datatype }) => checkedField(name, offset, datatype, strideBytes));
  if (count * strideBytes > data.length) {
    throw new Error(`a cloud declares ${count} points of ${strideBytes} bytes but holds ${data.length} bytes`);
  }
  const bytes = withoutRowPadding(data, height, width * strideBytes, rowStep);
  const time = stored.find(({ name }) => TIME_NAME.test(name));
  const type = time && DATATYPES[time.datatype - 1];
  if (type && time.offset + SCALARS[type].sizeBytes <= strideBytes) layout.time = { ...time, type };
  return { names, layout, table: { bytes, count, strideBytes, littleEndian, fields } };
}

/** Livox points have a fixed size, so the serialised array is a table already. */
function readLivox(wire: Wire): StoredCloud {
  wire.uint64(); // timebase
  wire.uint32(); // point_num, which the array's own length repeats
  wire.bytes(4); // lidar_id, rsvd
  const count = wire.uint32();
  // CDR pads each point to four bytes, but need not pad the last.
  const strideBytes = LIVOX_POINT_BYTES + (wire.isCdr ? 1 : 0);
  const fullBytes = count * strideBytes;
  const bytes = wire.bytes(wire.isCdr && wire.remaining === fullBytes - 1 ? fullBytes - 1 : fullBytes);
  const table = { bytes, count, strideBytes, littleEndian: wire.littleEndian, fields: LIVOX_FIELDS };
  return { table, names: LIVOX_FIELDS.map((field) => field.name) };
}

/** Reads PointCloud2 and Livox CustomMsg, from ROS 1 or 2, with or without a definition. */
export function createScanReader(topic: Topic): (data: Uint8Array) => Scan {
  if (topicRole(topic) !== 'cloud') {
    throw new InputError(`${topic.name}: ${topicProblem(topic) ?? `holds ${topic.type}, which is not a point cloud`}`);
  }
  const readPoints = isLivoxType(topic.type) ? readLivox : readPointCloud2;
  return (data) => {
    try {
      const wire = new Wire(data, topic.encoding);
      const { frame, stampNs } = wire.header();
      const { table, names } = readPoints(wire);
      return {
        frame: frameName(frame),
        stampNs,
        fields: names,
        records: () => tableRecords(table),
        cloud: () => decodeCloud(table),
        summary: () => summarisePoints(table),
      };
    } catch (error) {
      throw fileError(topic.name, error);
    }
  };
}
