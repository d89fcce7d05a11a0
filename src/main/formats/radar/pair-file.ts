import { InputError } from '../../../shared/errors';
import { MOST_PAIRS, type Pair } from '../../../shared/radar';
import { vectorAt } from '../../../shared/vector';
import { frameName } from '../../robot/transform-tree';
import { parseDecimal, quoted } from '../text';

export interface PairFile {
  pairs: Pair[];
  /** Only TIER IV's form names them. */
  frames: { lidar?: string; radar?: string };
}

interface Line {
  text: string;
  number: number;
}

/** Where each of the six coordinates is, and what brings it to metres. The radar's z may be missing. */
interface Layout {
  separator: string;
  columns: ({ index: number; factor: number } | undefined)[];
  width: number;
}

const COORDINATES = ['lidar', 'radar'].flatMap((sensor) => ['x', 'y', 'z'].map((axis) => [sensor, axis]));
const SEPARATORS = ['\t', ';', '|', ',', ' '];
const UNITS = new Map(Object.entries({ mm: 0.001, cm: 0.01 }));
const FARTHEST_M = 1e4;
const EXPECTED = 'lidar_x, lidar_y, lidar_z, radar_x, radar_y and optionally radar_z';

function cellsOf(text: string, separator: string): string[] {
  if (separator === ' ') return (text.match(/"[^"]*"|\S+/g) ?? []).map(unquoted);
  const cells = [''];
  let inQuotes = false;
  for (const character of text) {
    if (character === '"') inQuotes = !inQuotes;
    if (character === separator && !inQuotes) cells.push('');
    else cells[cells.length - 1] += character;
  }
  return cells.map(unquoted);
}

const unquoted = (cell: string): string =>
  cell
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .trim();

function headerLayout(text: string, separator: string): Layout | undefined {
  const names = cellsOf(text.replace(/^\s*#\s*/, ''), separator).map((cell) =>
    cell
      .replace(/([a-z])([XYZ])\b/g, '$1 $2')
      .toLowerCase()
      .split(/[^a-z]+/),
  );
  const columns = COORDINATES.map(([sensor, axis]) => {
    const index = names.findIndex((words) => words.includes(sensor) && words.includes(axis));
    const factor = names[index]?.map((word) => UNITS.get(word)).find(Boolean) ?? 1;
    return index < 0 ? undefined : { index, factor };
  });
  const distinct = new Set(columns.slice(0, 5).map((column) => column?.index));
  return distinct.size === 5 && !distinct.has(undefined) ? { separator, columns, width: names.length } : undefined;
}

function bareLayout(text: string, separator: string): Layout | undefined {
  const cells = cellsOf(text, separator);
  if (![5, 6].includes(cells.length) || cells.some((cell) => parseDecimal(cell) === undefined)) return undefined;
  return { separator, columns: cells.map((_, index) => ({ index, factor: 1 })), width: cells.length };
}

/** The header may come after a title. Without one, the columns are in the usual order. */
function findLayout(lines: readonly Line[], fileName: string): { layout: Layout; rows: Line[] } {
  for (const [at, { text }] of lines.slice(0, 50).entries()) {
    const named = SEPARATORS.map((separator) => headerLayout(text, separator)).find(Boolean);
    if (named) return { layout: named, rows: lines.slice(at + 1).filter((line) => line.text !== text) };
    const bare = SEPARATORS.map((separator) => bareLayout(text, separator)).find(Boolean);
    // Numbers under a header that was not understood could be in any order.
    const underHeader = at > 0 && SEPARATORS.some((each) => cellsOf(lines[at - 1].text, each).length === bare?.width);
    if (bare && underHeader && !lines[at - 1].text.startsWith('#')) break;
    if (bare) return { layout: bare, rows: lines.slice(at) };
  }
  throw new InputError(`${fileName}: is not a pair file, which has the columns ${EXPECTED}`);
}

function pairOf({ text, number }: Line, { separator, columns, width }: Layout, fileName: string): Pair {
  const cells = cellsOf(text, separator);
  if (cells.slice(width).some(Boolean)) {
    throw new InputError(`${fileName}: line ${number} has ${cells.length} values where ${width} are expected`);
  }
  const values = COORDINATES.map((name, at) => {
    const column = columns[at];
    const cell = (column && cells[column.index]) ?? '';
    if (!column || (at === 5 && cell === '' && cells.length >= width)) return 0;
    const value = (parseDecimal(cell) ?? NaN) * column.factor;
    if (Math.abs(value) < FARTHEST_M) return value;
    const cause = cell === '' ? 'is missing' : `is ${quoted(cell)}, which is not a position in metres`;
    throw new InputError(`${fileName}: line ${number}: ${name.join('_')} ${cause}`);
  });
  return { lidar: vectorAt(values, 0), radar: vectorAt(values, 3) };
}

function framesOf(lines: readonly Line[]): PairFile['frames'] {
  const frames: PairFile['frames'] = {};
  let sensor: keyof PairFile['frames'] = 'lidar';
  for (const { text } of lines) {
    if (/_header/i.test(text)) sensor = /radar/i.test(text) ? 'radar' : 'lidar';
    const name = /^\W*frame_id[\s:,;]+([^\s,;]+)/i.exec(text)?.[1];
    if (name) frames[sensor] = frameName(unquoted(name));
  }
  return frames;
}

/** A table of pairs: a CSV in any of its dialects, or the file that TIER IV's save_database writes. */
export function parsePairFile(text: string, fileName: string): PairFile {
  const lines = text
    .split('\n')
    .map((line, index) => ({ text: line.slice(0, 10_000), number: index + 1 }))
    .filter((line) => /[^\s,;|"]/.test(line.text));
  const footer = lines.findIndex((line) => /^\W*(lidar|radar)_header\b/i.test(line.text));
  const { layout, rows } = findLayout(footer < 0 ? lines : lines.slice(0, footer), fileName);
  const data = rows.filter((line) => !/^\s*"?#/.test(line.text));
  if (data.length === 0) throw new InputError(`${fileName}: holds no pair`);
  if (data.length > MOST_PAIRS) throw new InputError(`${fileName}: holds more than the limit of ${MOST_PAIRS} pairs`);
  return {
    pairs: data.map((line) => pairOf(line, layout, fileName)),
    frames: footer < 0 ? {} : framesOf(lines.slice(footer)),
  };
}

type Points = readonly Record<'lidar' | 'radar', readonly number[]>[];

/** TIER IV's form, or CSV for a name that ends so. Their stamps are written as zero: a pair has none. */
export function formatPairFile(pairs: Points, frames: Required<PairFile['frames']>, fileName: string): string {
  const isCsv = /\.csv$/i.test(fileName);
  const title = COORDINATES.map((name) => name.join(isCsv ? '_' : '_estimation_'));
  const table = [title, ...pairs.map(({ lidar, radar }) => [...lidar, ...radar])].map((row) =>
    row.join(isCsv ? ',' : ' '),
  );
  const headers = (['lidar', 'radar'] as const).flatMap((sensor) => [
    '',
    `${sensor}_header:`,
    'stamp_sec 0',
    'stamp_nanosec 0',
    `frame_id ${frames[sensor].replace(/\s+/g, '_')}`,
  ]);
  return `${[...table, ...(isCsv ? [] : headers)].join('\n')}\n`;
}
