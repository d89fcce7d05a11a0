import { recordsOf, type Cloud, type PointRecords } from '../../../shared/cloud';
import { ZERO, type Vec3 } from '../../../shared/vector';
import { SCALARS, type ScalarType } from './scalars';

export interface PointField {
  name: string;
  type: ScalarType;
  offset: number;
}

/** Points as their file or message stores them. Every cloud format is read into this, and decoded from it. */
export interface PointTable {
  bytes: Uint8Array;
  count: number;
  strideBytes: number;
  littleEndian: boolean;
  fields: readonly PointField[];
}

/** A table may leave out fields that nothing reads; `names` has them all. */
export interface StoredCloud {
  table: PointTable;
  names: string[];
}

/** Of the finite points, computed from the stored values in float64. `mean`, `min` and `max` are null without any. */
export interface PointSummary {
  points: number;
  finitePoints: number;
  /** Drivers store a missing return as (0, 0, 0). These count as finite. */
  zeroPoints: number;
  mean: Vec3 | null;
  min: Vec3 | null;
  max: Vec3 | null;
}

const AXES = ['x', 'y', 'z'];
// Livox's `line` is left out on purpose: it sweeps the whole view, so it is no ring.
const RING_NAMES = ['ring', 'channel', 'laser_id', 'laserid', 'ring_id', 'ring_index', 'laser_number', 'laser', 'beam'];
const INTENSITY_NAMES = ['intensity', 'reflectivity', 'reflectance', 'i', 'signal'];
/** From here on float32 steps are a quarter of a millimetre. */
const RECENTRE_BEYOND_M = 2048;

/** CloudCompare puts `scalar_` before every name. */
const plainName = (name: string): string => name.toLowerCase().replace(/^scalar_/, '');

/** Whether decoding reads a field of this name. */
export const isUsedField = (name: string): boolean =>
  [...AXES, ...RING_NAMES, ...INTENSITY_NAMES].includes(plainName(name));

function findField({ fields }: PointTable, names: string[]): PointField | undefined {
  return names.map((name) => fields.find((field) => plainName(field.name) === name)).find(Boolean);
}

export function checkHasAxes(names: readonly string[]): void {
  const missing = AXES.filter((axis) => !names.some((name) => plainName(name) === axis));
  if (missing.length > 0) {
    throw new Error(`its points have no ${missing.join(', ')} (fields: ${names.join(' ').slice(0, 200) || 'none'})`);
  }
}

const axisFields = (table: PointTable): PointField[] => AXES.flatMap((axis) => findField(table, [axis]) ?? []);

/** Fills every `step`-th place of `into` with one field, less `shift`. */
function readColumn(
  table: PointTable,
  field: PointField,
  into: Float32Array | Float64Array,
  step = 1,
  shift = 0,
): void {
  const { bytes, count, strideBytes, littleEndian } = table;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { offset } = field;
  if (field.type === 'float32') {
    for (let i = 0; i < count; i++) into[i * step] = view.getFloat32(offset + i * strideBytes, littleEndian) - shift;
    return;
  }
  const { read } = SCALARS[field.type];
  for (let i = 0; i < count; i++) into[i * step] = read(view, offset + i * strideBytes, littleEndian) - shift;
}

function pointReader(table: PointTable): (index: number) => Vec3 {
  const { bytes, strideBytes, littleEndian } = table;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [x, y, z] = axisFields(table).map(({ type, offset }) => {
    const { read } = SCALARS[type];
    return (index: number) => read(view, offset + index * strideBytes, littleEndian);
  });
  return (index) => [x(index), y(index), z(index)];
}

const isFinitePoint = (p: Vec3): boolean => Number.isFinite(p[0]) && Number.isFinite(p[1]) && Number.isFinite(p[2]);
const isZeroPoint = (p: Vec3): boolean => p[0] === 0 && p[1] === 0 && p[2] === 0;

/** The median of a sample, so that a stray point cannot move it. */
function chooseOrigin(table: PointTable): Vec3 {
  if (axisFields(table).every((field) => field.type === 'float32')) return ZERO;
  const pointAt = pointReader(table);
  const sample: Vec3[] = [];
  for (let i = 0; i < table.count;) {
    const point = pointAt(i);
    const usable = isFinitePoint(point) && !isZeroPoint(point);
    if (usable) sample.push(point);
    i += usable ? Math.ceil(table.count / 255) : 1;
  }
  if (sample.length === 0) return ZERO;
  const [x, y, z] = AXES.map((_, axis) =>
    Math.round(sample.map((p) => p[axis]).sort((a, b) => a - b)[sample.length >> 1]),
  );
  return Math.hypot(x, y, z) > RECENTRE_BEYOND_M ? [x, y, z] : ZERO;
}

function readValues(table: PointTable, names: string[]): Float32Array | undefined {
  const field = findField(table, names);
  if (!field) return undefined;
  const values = new Float32Array(table.count);
  readColumn(table, field, values);
  return values;
}

function readRing(table: PointTable): Uint16Array | undefined {
  const values = readValues(table, RING_NAMES);
  // Fractions show that the field is something else under the same name. NaN goes with a missing return.
  return values && !values.some((value) => value % 1 > 0) ? new Uint16Array(values) : undefined;
}

function decodeGeometry(table: PointTable): Cloud {
  const { count } = table;
  const origin = chooseOrigin(table);
  const xyz = new Float32Array(count * 3);
  axisFields(table).forEach((field, axis) => readColumn(table, field, xyz.subarray(axis), 3, origin[axis]));
  if (origin !== ZERO) {
    // Once shifted, a zero return would pass for a real point far away.
    const pointAt = pointReader(table);
    for (let i = 0; i < count; i++) if (isZeroPoint(pointAt(i))) xyz.fill(NaN, 3 * i, 3 * i + 3);
  }
  const ring = readRing(table);
  return { count, xyz, origin, ...(ring && { ring }) };
}

export function decodeCloud(table: PointTable): Cloud {
  const intensity = readValues(table, INTENSITY_NAMES);
  return { ...decodeGeometry(table), ...(intensity && { intensity }) };
}

/** The table's own bytes where the kernels can read them, and a repacked copy otherwise. */
export function tableRecords(table: PointTable): PointRecords {
  const { bytes, count, strideBytes } = table;
  const axes = axisFields(table);
  const ring = findField(table, RING_NAMES);
  const usable =
    table.littleEndian &&
    bytes.length === count * strideBytes &&
    axes.every((field, axis) => field.type === 'float32' && field.offset === axes[0].offset + 4 * axis) &&
    !ring?.type.startsWith('float');
  if (!usable) return recordsOf(decodeGeometry(table));
  const records: PointRecords = { count, bytes, strideBytes, xyzOffset: axes[0].offset, origin: ZERO };
  if (ring) records.ring = { offset: ring.offset, sizeBytes: SCALARS[ring.type].sizeBytes === 1 ? 1 : 2 };
  return records;
}

export function summarisePoints(table: PointTable): PointSummary {
  const pointAt = pointReader(table);
  const sum = [0, 0, 0];
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  let [finitePoints, zeroPoints] = [0, 0];
  // Summing distances from the first point keeps survey-sized coordinates exact.
  let first: Vec3 | undefined;
  for (let i = 0; i < table.count; i++) {
    const point = pointAt(i);
    if (!isFinitePoint(point)) continue;
    first ??= point;
    finitePoints++;
    if (isZeroPoint(point)) zeroPoints++;
    for (let axis = 0; axis < 3; axis++) {
      sum[axis] += point[axis] - first[axis];
      min[axis] = Math.min(min[axis], point[axis]);
      max[axis] = Math.max(max[axis], point[axis]);
    }
  }
  const counts = { points: table.count, finitePoints, zeroPoints };
  if (!first) return { ...counts, mean: null, min: null, max: null };
  const [x, y, z] = first.map((value, axis) => value + sum[axis] / finitePoints);
  return { ...counts, mean: [x, y, z], min, max };
}
