// Samples as a table: a column for each joint, and columns for the measured points or poses.
import { InputError } from '../../../shared/errors';
import { fromQuaternion, fromXyzRpy, type Pose } from '../../../shared/pose';
import { vectorAt, type Vec3 } from '../../../shared/vector';
import { parseTable, type TableShape } from '../table';
import { quoted } from '../text';

const MEASURED = /^(x|y|z|phix|phiy|phiz|roll|pitch|yaw|qx|qy|qz|qw)_?(\d*)$/i;
const SAME_AS: Record<string, string> = { phix: 'roll', phiy: 'pitch', phiz: 'yaw' };
const NOT_A_JOINT = /^(|unnamed.*|index|id|sample|t|time|stamp|timestamp)$/i;
const APPROACH = /^(.+)[._]direction$/i;

const SHAPE: TableShape = {
  kind: 'a table of samples, which has a column for each joint and the columns x, y and z (or x1, y1, z1)',
  isHeader: (names) =>
    ['x', 'y'].every((axis) => names.some((name) => MEASURED.exec(name)?.[1].toLowerCase() === axis)),
  namesMatter: true,
  maxRows: 5000,
  rowsAre: 'samples',
};

export interface TableRow {
  joints: Record<string, number>;
  /** The sign of each joint's last move, where the table has it. */
  approach: Record<string, number>;
  /** By target, absent where it was not seen. */
  measured: ({ point: Vec3 } | { pose: Pose } | undefined)[];
}

export interface SampleTable {
  targets: { name: string; isPose: boolean }[];
  rows: TableRow[];
  warnings: string[];
}

/** By target, the column of each of its numbers. */
function measuredColumns(names: readonly string[]): Map<string, Map<string, number>> {
  const targets = new Map<string, Map<string, number>>();
  names.forEach((name, column) => {
    const [, key, id] = MEASURED.exec(name.toLowerCase()) ?? [];
    if (key) targets.set(id, (targets.get(id) ?? new Map<string, number>()).set(SAME_AS[key] ?? key, column));
  });
  return targets;
}

function layoutOf(columns: ReadonlyMap<string, number>, id: string, fail: (cause: string) => never): number[] {
  const groups = [
    ['x', 'y', 'z'],
    ['qx', 'qy', 'qz', 'qw'],
    ['roll', 'pitch', 'yaw'],
  ];
  const present = groups.filter((keys, at) => at === 0 || keys.some((key) => columns.has(key))).slice(0, 2);
  return present.flat().map((key) => columns.get(key) ?? fail(`has no column ${key}${id}`));
}

function measurementOf(numbers: (number | undefined)[], fail: (cause: string) => never): TableRow['measured'][number] {
  if (!numbers.every((value) => value !== undefined)) return undefined;
  const point = vectorAt(numbers, 0);
  if (numbers.length === 3) return { point };
  if (numbers.length === 6) return { pose: fromXyzRpy(point, vectorAt(numbers, 3)) };
  if (Math.abs(Math.hypot(...numbers.slice(3)) - 1) > 0.1) fail("the quaternion's length is not 1");
  return { pose: fromQuaternion(point, [...vectorAt(numbers, 3), numbers[6]]) };
}

/** Whether some line of a file's opening could be the header of a table of samples. */
export const hasSampleHeader = (opening: string): boolean =>
  opening.split('\n').some((line) => {
    const names = line.split(/[\s,;|"#]+/);
    return SHAPE.isHeader(names) && names.some((name) => !MEASURED.test(name) && !NOT_A_JOINT.test(name));
  });

/** Metres and radians. Any column that is not a measurement is taken for a joint. */
export function parseSampleTable(text: string, fileName: string): SampleTable {
  const fail = (cause: string): never => {
    throw new InputError(`${fileName}: ${cause}`);
  };
  const table = parseTable(text, fileName, SHAPE);
  const names = table.names ?? [];
  const twice = names.find(
    (name, at) => name && names.findIndex((other) => other.toLowerCase() === name.toLowerCase()) < at,
  );
  if (twice) fail(`has two columns called ${quoted(twice)}`);
  const layouts = Array.from(measuredColumns(names), ([id, columns]) => ({
    id,
    columns: layoutOf(columns, id, fail),
  })).sort((a, b) => Number(a.id) - Number(b.id));
  const others = [...names.keys()].filter(
    (at) => !MEASURED.test(names[at]) && !NOT_A_JOINT.test(names[at]) && table.hasNumbers(at),
  );
  if (others.length === 0) fail('has no column of joint values');
  const rows = table.rows.map((row): TableRow => {
    const failHere = (cause: string): never => table.fail(row, cause);
    const numberAt = (column: number): number | undefined => table.optionalNumber(row, column);
    const entries = others
      .map((column) => [names[column], numberAt(column)] as const)
      .flatMap(([name, value]) => (value === undefined ? [] : [[name, value] as const]));
    return {
      joints: Object.fromEntries(entries.filter(([name]) => !APPROACH.test(name))),
      approach: Object.fromEntries(
        entries
          .filter(([name]) => APPROACH.test(name))
          .map(([name, value]) => [name.replace(APPROACH, '$1'), Math.sign(value)]),
      ),
      measured: layouts.map(({ columns }) => measurementOf(columns.map(numberAt), failHere)),
    };
  });

  // A repeated column is not a second measurement, and would make the sigmas too small.
  const columnText = layouts.map((_, target) => JSON.stringify(rows.map(({ measured }) => measured[target])));
  const isFirst = (_: unknown, target: number): boolean => columnText.indexOf(columnText[target]) === target;
  const targets = layouts.map(({ id, columns }) => ({
    name: layouts.length > 1 ? `target_${id}` : 'target',
    isPose: columns.length > 3,
  }));
  return {
    targets: targets.filter(isFirst),
    rows: rows.map((row) => ({ ...row, measured: row.measured.filter(isFirst) })),
    warnings: targets
      .filter((each, at) => !isFirst(each, at))
      .map(({ name }) => `${fileName}: ${name} repeats another point's columns, so it is left out.`),
  };
}
