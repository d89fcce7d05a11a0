import { MOST_PAIRS, type Pair } from '../../../shared/radar';
import { vectorAt } from '../../../shared/vector';
import { frameName } from '../../robot/transform-tree';
import { parseTable, type Table, type TableShape } from '../table';
import { quoted } from '../text';

export interface PairFile {
  pairs: Pair[];
  /** Only TIER IV's form names them. */
  frames: { lidar?: string; radar?: string };
}

const COORDINATES = ['lidar', 'radar'].flatMap((sensor) => ['x', 'y', 'z'].map((axis) => [sensor, axis]));
const RADAR_Z = 5;
const UNITS = new Map(Object.entries({ mm: 0.001, cm: 0.01 }));
const FARTHEST_M = 1e4;
const FOOTER = /^[^\w\n]{0,9}(lidar|radar)_header\b/im;

/** Where each of the six coordinates is, and what brings it to metres. */
function columnsOf(names: readonly string[]): ({ index: number; factor: number } | undefined)[] {
  const words = names.map((name) =>
    name
      .replace(/([a-z])([XYZ])\b/g, '$1 $2')
      .toLowerCase()
      .split(/[^a-z]+/),
  );
  return COORDINATES.map(([sensor, axis]) => {
    const index = words.findIndex((each) => each.includes(sensor) && each.includes(axis));
    const factor = words[index]?.map((word) => UNITS.get(word)).find(Boolean) ?? 1;
    return index < 0 ? undefined : { index, factor };
  });
}

const SHAPE: TableShape = {
  kind: 'a pair file, which has the columns lidar_x, lidar_y, lidar_z, radar_x, radar_y and optionally radar_z',
  isHeader(names) {
    const distinct = new Set(
      columnsOf(names)
        .slice(0, RADAR_Z)
        .map((column) => column?.index),
    );
    return distinct.size === RADAR_Z && !distinct.has(undefined);
  },
  bareWidths: [5, 6],
  maxRows: MOST_PAIRS,
  rowsAre: 'pairs',
};

function pairsOf(table: Table): Pair[] {
  const columns = columnsOf(table.names ?? COORDINATES.slice(0, table.width).map((name) => name.join('_')));
  return table.rows.map((row) => {
    const values = columns.map((column, at) => {
      if (!column || (at === RADAR_Z && row.cells[column.index] === '')) return 0;
      const name = COORDINATES[at].join('_');
      const value = table.number(row, column.index, name) * column.factor;
      if (Math.abs(value) < FARTHEST_M) return value;
      return table.fail(row, `${name} is ${quoted(row.cells[column.index])}, which is not a position in metres`);
    });
    return { lidar: vectorAt(values, 0), radar: vectorAt(values, 3) };
  });
}

function framesOf(footer: string): PairFile['frames'] {
  const frames: PairFile['frames'] = {};
  let sensor: keyof PairFile['frames'] = 'lidar';
  for (const text of footer.split('\n', 100)) {
    if (/_header/i.test(text)) sensor = /radar/i.test(text) ? 'radar' : 'lidar';
    const name = /^\W*frame_id[\s:,;"']+([^\s,;"']+)/i.exec(text)?.[1];
    if (name) frames[sensor] = frameName(name);
  }
  return frames;
}

/** A table of pairs: a CSV in any of its dialects, or the file that TIER IV's save_database writes. */
export function parsePairFile(text: string, fileName: string): PairFile {
  const end = FOOTER.exec(text)?.index ?? text.length;
  return { pairs: pairsOf(parseTable(text.slice(0, end), fileName, SHAPE)), frames: framesOf(text.slice(end)) };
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
