import { parseDecimal, quoted } from '../text';
import { isUsedField, type PointTable } from './table';

const MAX_LINE_BYTES = 1 << 20;
const [CR, LF] = [13, 10];

/** Reads a file's lines one by one, whatever ends them, and leaves `at` where binary data would start. */
export class Lines {
  at = 0;
  number = 0;
  #usesBareCr?: boolean;

  constructor(readonly bytes: Buffer) {}

  /** The next line that is not blank, trimmed. */
  next(): string | undefined {
    const { bytes } = this;
    while (this.at < bytes.length) {
      const start = this.at;
      let end = start;
      while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) {
        if (++end - start > MAX_LINE_BYTES) throw new Error(`line ${this.number + 1} is over 1 MB long`);
      }
      const isCrLf = bytes[end] === CR && bytes[end + 1] === LF;
      this.#usesBareCr ??= bytes[end] === CR && !isCrLf;
      this.at = Math.min(bytes.length, end + (isCrLf && !this.#usesBareCr ? 2 : 1));
      this.number++;
      const line = bytes.toString('utf8', start, end).trim();
      if (line !== '' && line !== '\x1a') return line;
    }
    return undefined;
  }

  get remaining(): number {
    return this.bytes.length - this.at;
  }
}

export function parseCount(word: string | undefined, what: string): number {
  if (!word || !/^\+?\d+$/.test(word)) throw new Error(`its ${what} is ${quoted(word ?? '')}, not a whole number`);
  return Number(word);
}

export function checkHolds(count: number, leastBytes: number, storedBytes: number): void {
  if (leastBytes > storedBytes) {
    throw new Error(`is cut off or has a wrong header: ${storedBytes} bytes cannot hold its ${count} points`);
  }
}

function parseValue(word: string, lineNumber: number): number {
  const value = parseDecimal(word);
  if (value !== undefined) return value;
  // Old Microsoft runtimes print `1.#QNAN` and `-nan(ind)`.
  if (/^[+-]?(nan|1[.,]#[qsi]n[ad])/i.test(word)) return NaN;
  if (/^[+-]?(1[.,]#)?inf/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  throw new Error(`line ${lineNumber}: ${quoted(word)} is not a number`);
}

/** Commas separate values only where nothing else does; otherwise they are decimal marks. */
function splitValues(line: string, expected: number): string[] {
  const words = line.split(/[\s;]+/);
  return words.length >= expected && !/,\s/.test(line) ? words : line.split(/[\s;,]+/);
}

/** A field's name and its number of values on a line; `list` means that the line gives that number first. */
export interface TextField {
  name: string;
  count: number | 'list';
}

/** Reads one point a line. Values are kept as float64, so no digit of a survey coordinate is lost. */
export function readTextPoints(lines: Lines, textFields: TextField[], count: number): PointTable {
  const leastValues = textFields.reduce((sum, field) => sum + (field.count === 'list' ? 1 : field.count), 0);
  checkHolds(count, count * leastValues * 2 - 1, lines.remaining);
  const isUsed = textFields.map((field) => isUsedField(field.name) && field.count !== 'list');
  const used = textFields.filter((_, i) => isUsed[i]);
  const values = new DataView(new ArrayBuffer(count * used.length * 8));
  for (let point = 0, filled = 0; point < count;) {
    const line = lines.next();
    if (line === undefined) throw new Error(`is cut off: it holds ${point} of its ${count} points`);
    if (line.startsWith('#')) continue;
    const words = splitValues(line, leastValues);
    let at = 0;
    textFields.forEach((field, i) => {
      if (isUsed[i] && at < words.length) values.setFloat64(8 * filled++, parseValue(words[at], lines.number), true);
      at += field.count === 'list' ? 1 + Number(words[at]) : field.count;
    });
    const stored = words.at(-1) === '' ? words.length - 1 : words.length;
    if (at !== stored) throw new Error(`line ${lines.number} has ${stored} values, but the header declares ${at}`);
    point++;
  }
  const fields = used.map(({ name }, i) => ({ name, type: 'float64' as const, offset: 8 * i }));
  return { bytes: new Uint8Array(values.buffer), count, strideBytes: 8 * used.length, littleEndian: true, fields };
}
