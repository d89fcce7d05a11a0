// Tables of numbers as spreadsheets, scripts and people save them.
import { InputError } from '../../shared/errors';
import { LOST_LETTER, lostLettersOn, parseDecimal, quoted } from './text';

export interface TableShape {
  /** Completes "is not …": what the file should be, and its columns. */
  kind: string;
  /** Tells the header from the titles above it. */
  isHeader: (names: readonly string[]) => boolean;
  /** How many columns a table without a header may have. Default: a header is required. */
  bareWidths?: readonly number[];
  /** Whether the names of further columns mean something, as a joint's does. */
  namesMatter?: boolean;
  maxRows: number;
  /** What the rows are, for messages. */
  rowsAre?: string;
}

export interface Row {
  /** Trimmed, and without their quotes. */
  cells: string[];
  line: number;
}

interface Line {
  text: string;
  line: number;
}

interface Layout {
  separator: string;
  names?: string[];
  width: number;
}

const SEPARATORS = ['\t', ';', '|', ',', ' '];
const MAX_TITLE_LINES = 50;
const MAX_LINE_CHARACTERS = 50_000;
const MAX_COLUMNS = 500;
/** Not a spreadsheet's error, such as #N/A or #DIV/0!, in the first column. */
const COMMENT = /^\s*"?[#%](?!N\/[ADV]\b|NV\b|[A-Z/0]+[!?]|##+"?[\t;,|])/;
const QUOTED_CELL = /^\s*"((?:[^"]|"")*)"\s*$/;
const MISSING = /^(|nan|#?n\/?a|null|none)$/i;
/** 1,234 and 1.234 are each a thousand in some countries. */
const MAYBE_THOUSANDS = /^[^\d.,]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[^\d.,]?[1-9]\d{0,2}([.,' \u00a0\u202f\u2019])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?$/;

const hasOpenQuote = (text: string): boolean => text.split('"').length % 2 === 0;

function unquoted(cell: string): string {
  const inner = QUOTED_CELL.exec(cell)?.[1].replaceAll('""', '"');
  return (inner ?? cell.trim().replace(/^'(.*)'$/, '$1')).trim();
}

function cellsOf(text: string, separator: string): string[] {
  if (separator === ' ') return (text.match(/"[^"]*"|\S+/g) ?? []).map(unquoted);
  const cells: string[] = [];
  let open = false;
  for (const part of text.split(separator)) {
    if (open) cells[cells.length - 1] += separator + part;
    else cells.push(part);
    // A quote in the middle of a plain cell is an inch mark.
    if ((open || /^\s*"/.test(part)) && hasOpenQuote(part)) open = !open;
  }
  return cells.map(unquoted);
}

const widthOf = (cells: readonly string[]): number => cells.findLastIndex(Boolean) + 1;

/** Without the empty ones. A quoted cell may run over several lines of the file. */
function* linesOf(text: string, fileName: string): Generator<Line> {
  let open: Line | undefined;
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length + 1;
    const part = text.slice(start, end - 1);
    start = end;
    const whole = open ? { text: `${open.text} ${part}`, line: open.line } : { text: part, line };
    if (whole.text.length > MAX_LINE_CHARACTERS) {
      throw new InputError(`${fileName}: line ${whole.line} is longer than ${MAX_LINE_CHARACTERS} characters`);
    }
    const endsOpen = open ? !hasOpenQuote(part) : /(^|[\t;|,])"(?:[^"]|"")*$/.test(part) && hasOpenQuote(part);
    open = endsOpen ? whole : undefined;
    if (!open && /[^\s,;|"]/.test(whole.text) && !/^"?sep=.?"?\s*$/i.test(whole.text)) yield whole;
  }
  if (open) throw new InputError(`${fileName}: line ${open.line} opens a quotation that is never closed`);
}

function numberOf(cell: string): number | undefined {
  const group = parseDecimal(cell) === undefined ? GROUPED.exec(cell)?.[1] : undefined;
  return parseDecimal(group ? cell.replaceAll(group, '') : cell);
}

function layoutOf({ text }: Line, shape: TableShape): Layout | undefined {
  for (const separator of SEPARATORS.filter((each) => text.includes(each))) {
    // NumPy, Octave and rostopic write the header as a comment.
    const names = cellsOf(text.replace(/^(\s*"?)[#%] */, '$1'), separator);
    if (names.length <= MAX_COLUMNS && shape.isHeader(names)) return { separator, names, width: names.length };
    const cells = cellsOf(text, separator);
    const width = widthOf(cells);
    const isNumbers = cells.slice(0, width).every((cell) => numberOf(cell) !== undefined);
    if (isNumbers && shape.bareWidths?.includes(width)) return { separator, width };
  }
  return undefined;
}

export class Table {
  readonly #marks = new Set<string>();

  constructor(
    readonly fileName: string,
    /** Undefined if the table has no header. */
    readonly names: readonly string[] | undefined,
    readonly width: number,
    readonly rows: readonly Row[],
  ) {
    for (const cell of rows.flatMap(({ cells }) => cells)) {
      const mark = /([.,])\d*(e.*)?$/i.exec(cell)?.[1];
      if (!mark || this.#marks.has(mark) || MAYBE_THOUSANDS.test(cell)) continue;
      if (parseDecimal(cell) !== undefined) this.#marks.add(mark);
    }
  }

  /** `name` is what messages call the column. */
  number(row: Row, column: number, name = this.#nameOf(column)): number {
    const cell = row.cells[column] ?? '';
    const value = numberOf(cell);
    if (cell === '') this.fail(row, `${name} is missing`);
    if (value === undefined || !Number.isFinite(value))
      this.fail(row, `${name} is ${quoted(cell)}, which is not a number`);
    const [mark, other] = cell.includes(',') ? ',.' : '.,';
    if (MAYBE_THOUSANDS.test(cell) && this.#marks.has(other) && !(mark === '.' && this.#marks.has(mark))) {
      const cause = `the other numbers have "${other}" as their decimal mark. Save the table without thousands separators`;
      this.fail(row, `${name} is ${quoted(cell)}, but ${cause}`);
    }
    return value;
  }

  /** Undefined for a cell that is empty or says so, such as NaN or #N/A. A row that is cut short is still refused. */
  optionalNumber(row: Row, column: number, name?: string): number | undefined {
    return column < row.cells.length && MISSING.test(row.cells[column]) ? undefined : this.number(row, column, name);
  }

  hasNumbers(column: number): boolean {
    return this.rows.some(({ cells }) => numberOf(cells[column] ?? '') !== undefined);
  }

  fail({ line }: Row, cause: string): never {
    throw new InputError(`${this.fileName}: line ${line}: ${cause}`);
  }

  #nameOf(column: number): string {
    return this.names?.[column] ? quoted(this.names[column]) : `column ${column + 1}`;
  }
}

/** Finds the separator and the header, and leaves out titles, comments, empty rows and repeats of the header. */
export function parseTable(text: string, fileName: string, shape: TableShape): Table {
  const { kind, maxRows, rowsAre = 'rows' } = shape;
  const titles: Line[] = [];
  const rows: Row[] = [];
  let layout: Layout | undefined;
  for (const line of linesOf(text, fileName)) {
    if (!layout) {
      layout = layoutOf(line, shape);
      if (!layout && !COMMENT.test(line.text)) titles.push(line);
      if (!layout && (titles.length > MAX_TITLE_LINES || line.line > 20 * MAX_TITLE_LINES)) break;
      if (shape.namesMatter && layout?.names?.some((name) => name.includes(LOST_LETTER)))
        throw new InputError(`${fileName}: ${lostLettersOn(line.line)}`);
      if (!layout || layout.names) continue;
      // Numbers under a header that was not understood could be in any order.
      const above = titles.at(-1);
      if (above && widthOf(cellsOf(above.text, layout.separator)) >= layout.width - 1) {
        throw new InputError(`${fileName}: is not ${kind}; line ${above.line} is ${quoted(above.text)}`);
      }
    }
    if (COMMENT.test(line.text)) continue;
    const cells = cellsOf(line.text, layout.separator);
    if (layout.names?.every((name, at) => name === cells[at])) continue;
    if (widthOf(cells) > layout.width) {
      const count = `${widthOf(cells)} values where ${layout.width} are expected`;
      throw new InputError(`${fileName}: line ${line.line} has ${count}`);
    }
    if (rows.push({ cells: cells.slice(0, layout.width), line: line.line }) > maxRows) {
      throw new InputError(`${fileName}: holds more than the limit of ${maxRows} ${rowsAre}`);
    }
  }
  if (!layout) throw new InputError(`${fileName}: ${text.trim() ? `is not ${kind}` : 'is empty'}`);
  if (rows.length === 0) throw new InputError(`${fileName}: holds no ${rowsAre}`);
  return new Table(fileName, layout.names, layout.width, rows);
}
