import { InputError } from '../../shared/errors';
import { fromQuaternion, fromXyzRpy, type Pose } from '../../shared/pose';
import { DEGREE, vectorAt } from '../../shared/vector';
import { matrixData, parseOpenCvYaml } from './opencv-yaml';
import { poseOfMatrix } from './pose-text';
import { parseTable } from './table';

export interface PoseRow {
  /** Absent in a file without times. */
  timeS?: number;
  pose: Pose;
}

const MOST_ROWS = 500_000;
const QUATERNION = ['x', 'y', 'z', 'qx', 'qy', 'qz', 'qw'];
const ANGLES = ['x', 'y', 'z', 'roll', 'pitch', 'yaw'];
const UNITS: Record<string, number> = {
  m: 1,
  cm: 0.01,
  mm: 0.001,
  rad: 1,
  deg: DEGREE,
  s: 1,
  ms: 1e-3,
  us: 1e-6,
  ns: 1e-9,
};
const UNIT = new RegExp(`[\\s_([]+(${Object.keys(UNITS).join('|')})[)\\]]?$`);

/** What a column holds: `t`, `x`, `qw`, `roll` and so on. It knows ROS's, TUM's and EuRoC's names. */
function roleOf(name: string): string | undefined {
  const words = name
    .toLowerCase()
    .replace(UNIT, '')
    .split(/[^a-z]+/)
    .filter(Boolean);
  const last = words.at(-1) ?? '';
  if (/^(t|time|times|stamp|timestamp)$/.test(last)) return 't';
  if (/^(roll|pitch|yaw|q[xyzw])$/.test(last)) return last;
  if (/^[tp][xyz]$/.test(last)) return last[1];
  if (!/^[xyzw]$/.test(last)) return undefined;
  return last === 'w' || words.some((word) => /^(q|quat|quaternion|orientation|rotation|rot)$/.test(word))
    ? `q${last}`
    : last;
}

/** Unix times are told from their size to be in seconds, or in thousandths, millionths or billionths. */
const secondsPerTick = (time: number): number => (time > 1e17 ? 1e-9 : time > 1e14 ? 1e-6 : time > 1e11 ? 1e-3 : 1);

/** A table of `t x y z qx qy qz qw`, of named columns, or of matrices row by row. The time may be left out. */
export function parsePoseTable(text: string, fileName: string): PoseRow[] {
  const hasAll = (roles: readonly unknown[], wanted: string[]): boolean => wanted.every((role) => roles.includes(role));
  const table = parseTable(text, fileName, {
    kind: 'a table of poses, which has the columns t, x, y, z, qx, qy, qz, qw',
    isHeader: (names) => [QUATERNION, ANGLES].some((wanted) => hasAll(names.map(roleOf), wanted)),
    bareWidths: [7, 8, 12, 13, 16, 17],
    maxRows: MOST_ROWS,
    rowsAre: 'poses',
  });
  const { names, width } = table;
  const cells = Array.from({ length: width - (width % 2) }, (_, k) => `m${k}`);
  const bare = width > 8 ? cells : QUATERNION;
  const roles = names?.map(roleOf) ?? [...(width > bare.length ? ['t'] : []), ...bare];
  const form = [QUATERNION, ANGLES].find((wanted) => hasAll(roles, wanted)) ?? cells;
  const unitOf = (column: number): number | undefined =>
    UNITS[UNIT.exec(names?.[column]?.toLowerCase() ?? '')?.[1] ?? ''];
  const columns = form.map((role) => roles.indexOf(role)).map((column) => ({ column, unit: unitOf(column) ?? 1 }));
  // Of a message's arrival and its header's stamp, the stamp comes last.
  const time = roles.lastIndexOf('t');
  const timeUnit = unitOf(time);

  return table.rows.map((row) => {
    const values = columns.map(({ column, unit }) => unit * table.number(row, column));
    const ticks = time < 0 ? undefined : table.number(row, time);
    const timeS = ticks && ticks * (timeUnit ?? secondsPerTick(ticks));
    if (Math.abs(timeS ?? 0) >= 2 ** 31) table.fail(row, `${ticks} is too large for a time in seconds`);
    if (values.some((value) => Math.abs(value) > 1e8)) table.fail(row, 'a number is too large for a pose');
    if (form === cells) return { timeS, pose: poseOfMatrix(values, `${fileName}: line ${row.line}`) };
    if (form === ANGLES) return { timeS, pose: fromXyzRpy(vectorAt(values, 0), vectorAt(values, 3)) };
    if (Math.abs(Math.hypot(...values.slice(3)) - 1) > 0.05) table.fail(row, 'qx, qy, qz, qw is not a unit quaternion');
    return { timeS, pose: fromQuaternion(vectorAt(values, 0), [...vectorAt(values, 3), values[6]]) };
  });
}

export const holdsPosePairs = (text: string): boolean => /^\s*["']?T1_0["']?\s*:/im.test(text);

/** The OpenCV YAML of handeye_calib_camodocal: the hand's poses `T1_i`, and the camera's `T2_i`. */
export function parsePosePairs(text: string, fileName: string): [PoseRow[], PoseRow[]] {
  const keys = parseOpenCvYaml(text, fileName);
  const count = Math.max(
    ...['t1_', 't2_'].map((stem) => [...keys.keys()].filter((key) => key.startsWith(stem)).length),
  );
  const side = (stem: string): PoseRow[] =>
    Array.from({ length: count }, (_, k) => {
      const data = matrixData(keys.get(`${stem.toLowerCase()}${k}`));
      if (data?.length !== 16) throw new InputError(`${fileName}: ${stem}${k} is missing, or is not a 4 × 4 matrix`);
      return { pose: poseOfMatrix(data, `${fileName}: ${stem}${k}`) };
    });
  return [side('T1_'), side('T2_')];
}
