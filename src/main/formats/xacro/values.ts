/** Python's values. An int is a bigint, because `1` and `1.0` print differently and may end up in a link's name. */
export type Value = bigint | number | string | boolean | null | Value[] | Map<string, Value> | Builtin;
/** Only the functions of builtins.ts exist: an expression can reach nothing of JavaScript. */
export type Builtin = (args: Value[], named: Map<string, Value>) => Value;

export const MAX_LENGTH = 1_000_000;
const MAX_INTEGER = 2n ** 128n;

export function bounded<T extends Value>(value: T): T {
  const tooLong = (typeof value === 'string' || Array.isArray(value)) && value.length > MAX_LENGTH;
  const tooLarge = typeof value === 'bigint' && (value > MAX_INTEGER || value < -MAX_INTEGER);
  if (tooLong || tooLarge) throw new Error('a value grows too large');
  return value;
}

function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
  return Number.isInteger(value) ? `${Object.is(value, -0) ? '-' : ''}${value}.0` : String(value);
}

/** Python's `str`. */
export function textOf(value: Value): string {
  if (typeof value === 'number') return floatText(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (value === null) return 'None';
  if (typeof value === 'function') throw new Error('a function is used as a value');
  const quoted = (item: Value): string => (typeof item === 'string' ? `'${item}'` : textOf(item));
  if (Array.isArray(value)) return `[${joined(value, quoted, ', ')}]`;
  if (value instanceof Map) return `{${joined([...value], ([key, item]) => `'${key}': ${quoted(item)}`, ', ')}}`;
  return String(value);
}

/** Stops as soon as the text is too long, since nested lists can stand for far more text than they hold. */
export function joined<T>(items: readonly T[], toText: (item: T) => string, separator: string): string {
  return items.reduce((text: string, item, index) => bounded(text + (index ? separator : '') + toText(item)), '');
}

export function isTrue(value: Value): boolean {
  if (Array.isArray(value)) return value.length > 0;
  return value instanceof Map ? value.size > 0 : Boolean(value);
}

export const isNumeric = (value: Value): value is number | bigint | boolean =>
  ['number', 'bigint', 'boolean'].includes(typeof value);

export function numberOf(value: Value): number {
  if (isNumeric(value)) return Number(value);
  throw new Error(`"${textOf(value).slice(0, 40)}" is not a number`);
}

export function itemsOf(value: Value): Value[] {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return [...value];
  if (value instanceof Map) return [...value.keys()];
  throw new Error(`${textOf(value)} is not a list`);
}

/** What xacro makes of a property's text: a number or a truth value where it reads as one. */
export function literalOf(value: Value): Value {
  if (typeof value !== 'string') return value;
  if (/^'.*'$/s.test(value)) return value.slice(1, -1);
  const text = value.trim();
  if (/^[+-]?\d{1,38}$/.test(text)) return BigInt(text);
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
  return /^([Tt]rue|[Ff]alse)$/.test(text) ? text.length === 4 : value;
}

function integerResult(operator: string, a: bigint, b: bigint): bigint | undefined {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (operator === '**') return b >= 0n && b <= 128n ? a ** b : undefined;
  if (operator === '/') return undefined;
  const remainder = ((a % b) + b) % b;
  return operator === '%' ? remainder : (a - remainder) / b;
}

const FLOAT_OPERATIONS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '//': (a, b) => Math.floor(a / b),
  '%': (a, b) => a - b * Math.floor(a / b),
  '**': (a, b) => a ** b,
};

function repeated(items: string | Value[], times: bigint): Value {
  const count = items.length ? Math.max(0, Number(times)) : 0;
  if (items.length * count > MAX_LENGTH) throw new Error('a value grows too large');
  return typeof items === 'string' ? items.repeat(count) : Array.from({ length: count }, () => items).flat();
}

/** The common cases of Python's `%` on text. */
function formatted(pattern: string, given: Value): string {
  const values = Array.isArray(given) ? [...given] : [given];
  return pattern.replace(/%(0?)(\d?)(?:\.(\d\d?))?([sdf%])/g, (_, zero: string, width, digits, kind) => {
    if (kind === '%') return '%';
    const value = values.shift() ?? null;
    const text = kind === 's' ? textOf(value) : kind === 'd' ? String(Math.trunc(numberOf(value))) : undefined;
    return (text ?? numberOf(value).toFixed(Number(digits ?? 6))).padStart(Number(width), zero || ' ');
  });
}

export function calculate(operator: string, a: Value, b: Value): Value {
  if (operator === '+' && typeof a === 'string' && typeof b === 'string') return bounded(a + b);
  if (operator === '+' && Array.isArray(a) && Array.isArray(b)) return bounded(a.concat(b));
  if (operator === '%' && typeof a === 'string') return bounded(formatted(a, b));
  if (operator === '*' && (typeof a === 'string' || Array.isArray(a)) && typeof b === 'bigint') return repeated(a, b);
  const [x, y] = [numberOf(a), numberOf(b)];
  if (y === 0 && ['/', '//', '%'].includes(operator)) throw new Error('division by zero');
  const whole = typeof a !== 'number' && typeof b !== 'number';
  const exact = whole ? integerResult(operator, BigInt(a as bigint), BigInt(b as bigint)) : undefined;
  return exact === undefined ? FLOAT_OPERATIONS[operator](x, y) : bounded(exact);
}

function equal(a: Value, b: Value): boolean {
  if (isNumeric(a) && isNumeric(b)) return Number(a) === Number(b);
  return a instanceof Object && b instanceof Object ? textOf(a) === textOf(b) : a === b;
}

export function compare(operator: string, a: Value, b: Value): boolean {
  if (operator === '==' || operator === 'is') return equal(a, b);
  if (operator === '!=' || operator === 'is not') return !equal(a, b);
  if (operator.endsWith('in')) {
    const found = typeof b === 'string' ? b.includes(textOf(a)) : itemsOf(b).some((item) => equal(a, item));
    return found === (operator === 'in');
  }
  const [x, y] = typeof a === 'string' && typeof b === 'string' ? [a, b] : [numberOf(a), numberOf(b)];
  return (operator.endsWith('=') && x === y) || (operator.startsWith('<') ? x < y : x > y);
}

export function itemAt(container: Value, key: Value): Value {
  const item = container instanceof Map ? container.get(textOf(key)) : itemsOf(container).at(numberOf(key));
  if (item === undefined) throw new Error(`there is no entry "${textOf(key)}"`);
  return item;
}
