import { CALIBRATION_NAMES } from '../../../shared/calibrations';
import type { Fleet } from '../../../shared/fleet';
import { keyOf } from '../../../shared/quantities';
import { marksOf } from '../../project/bundle/manifest';

type Cell = string | number | null | undefined;

/** A spreadsheet runs a cell that starts like a formula, quoted or not, and shows it as text after an apostrophe. */
function cellText(cell: Cell): string {
  if (typeof cell === 'number') return String(Number(cell.toPrecision(10)));
  if (!cell) return '';
  const text = (/^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(cell) ? `'${cell}` : cell).replace(/[^\P{Cc}\t\r\n]/gu, '\uFFFD');
  return /^[\w.:/-]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

/** A row for each robot, in metres and radians. */
export function fleetCsv({ robots, rows }: Fleet): string {
  const calibrations = CALIBRATION_NAMES.filter((name) => robots.some(({ results }) => results[name]));
  const header = [
    ...['robot', 'project', 'stands_out', 'reasons'],
    ...calibrations.flatMap((name) => [`${name}: verdict`, `${name}: solved`]),
    ...rows.flatMap((row) =>
      ['', ' sigma'].map((kind) => `${row.calibration}: ${keyOf(row)}${kind}${row.unit && ` (${row.unit})`}`),
    ),
  ];
  const lines = robots.map(({ name, path, standsOut, reasons, results }, robot): Cell[] => [
    ...[name, path, standsOut ? 'yes' : 'no', reasons.join(' ')],
    ...calibrations.flatMap((each) =>
      results[each] ? [marksOf(results[each]).join(' '), results[each].createdAt] : ['', ''],
    ),
    ...rows.flatMap(({ cells }) => [cells[robot]?.value, cells[robot]?.sigma]),
  ]);
  const text = [header, ...lines].map((cells) => `${cells.map(cellText).join(',')}\r\n`).join('');
  // Without the mark Excel takes accents for another encoding. Plain text goes without, for the sake of scripts.
  return /[^\p{ASCII}]/u.test(robots.map(({ name }) => name).join('')) ? `\uFEFF${text}` : text;
}
