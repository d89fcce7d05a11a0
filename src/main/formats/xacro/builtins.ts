import { DEGREE } from '../../../shared/vector';
import {
  bounded,
  calculate,
  compare,
  isTrue,
  itemAt,
  itemsOf,
  joined,
  literalOf,
  MAX_LENGTH,
  numberOf,
  textOf,
  type Builtin,
  type Value,
} from './values';

const SAME_IN_MATH = 'sin cos tan asin acos atan atan2 sinh cosh tanh sqrt exp log10 log2 pow hypot'.split(' ');

const real =
  (compute: (...numbers: number[]) => number): Builtin =>
  (args) =>
    compute(...args.map(numberOf));
const whole =
  (round: (value: number) => number): Builtin =>
  ([value]) =>
    bounded(BigInt(round(numberOf(literalOf(value)))));
const extreme =
  (operator: string): Builtin =>
  (args) =>
    (args.length === 1 ? itemsOf(args[0]) : args).reduce((best, item) => (compare(operator, item, best) ? item : best));

function roundHalfToEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

function range(args: Value[]): Value[] {
  const [start, end, step = 1] = (args.length === 1 ? [0n, ...args] : args).map(numberOf);
  const length = Math.max(0, Math.ceil((end - start) / step));
  if (!(length <= MAX_LENGTH / 100)) throw new Error('a range is too long');
  return Array.from({ length }, (_, index) => BigInt(start + index * step));
}

const MATH = new Map<string, Value>([
  ...SAME_IN_MATH.map((name): [string, Value] => [name, real(Math[name as 'hypot'])]),
  ...Object.entries<Value>({
    pi: Math.PI,
    tau: 2 * Math.PI,
    e: Math.E,
    inf: Infinity,
    radians: real((degrees) => degrees * DEGREE),
    degrees: real((radians) => radians / DEGREE),
    log: real((value, base = Math.E) => Math.log(value) / Math.log(base)),
    fabs: real(Math.abs),
    fmod: real((a, b) => a % b),
    copysign: real((size, sign) => Math.abs(size) * (sign < 0 ? -1 : 1)),
    floor: whole(Math.floor),
    ceil: whole(Math.ceil),
    trunc: whole(Math.trunc),
  }),
]);

const PYTHON = new Map(
  Object.entries<Value>({
    True: true,
    False: false,
    None: null,
    int: whole(Math.trunc),
    float: ([value]) => numberOf(literalOf(value)),
    str: ([value = '']) => textOf(value),
    bool: ([value]) => isTrue(value),
    list: ([value = []]) => [...itemsOf(value)],
    dict: ([base], named) => new Map([...(base instanceof Map ? base : []), ...named]),
    len: ([value]) => BigInt(itemsOf(value).length),
    abs: ([value]) => (numberOf(value) < 0 ? calculate('-', 0n, value) : value),
    min: extreme('<'),
    max: extreme('>'),
    sum: ([items]) => itemsOf(items).reduce((total, item) => calculate('+', total, item), 0n),
    any: ([items]) => itemsOf(items).some(isTrue),
    all: ([items]) => itemsOf(items).every(isTrue),
    round: ([value, digits]) =>
      digits === undefined
        ? BigInt(roundHalfToEven(numberOf(value)))
        : Number(numberOf(value).toFixed(numberOf(digits))),
    range,
  }),
);

export const BUILTINS: ReadonlyMap<string, Value> = new Map([...MATH, ...PYTHON, ['math', MATH], ['python', PYTHON]]);

function textMethod(text: string, name: string): Builtin | undefined {
  return new Map(
    Object.entries<Builtin>({
      split: ([by]) => (by === undefined ? text.split(/\s+/).filter(Boolean) : text.split(textOf(by))),
      strip: () => text.trim(),
      lower: () => text.toLowerCase(),
      upper: () => text.toUpperCase(),
      startswith: ([start]) => text.startsWith(textOf(start)),
      endswith: ([end]) => text.endsWith(textOf(end)),
      find: ([part]) => BigInt(text.indexOf(textOf(part))),
      replace: ([from, to]) => joined(text.split(textOf(from)), String, textOf(to)),
      join: ([items]) => joined(itemsOf(items), textOf, text),
      format: (args) => joined(text.split('{}'), (part) => part + textOf(args.shift() ?? ''), ''),
    }),
  ).get(name);
}

/** `value.name`: a dictionary's entry, or one of a few methods. */
export function memberOf(value: Value, name: string): Value {
  if (value instanceof Map) {
    if (value.has(name)) return itemAt(value, name);
    if (name === 'get') return ([key, fallback = null]) => value.get(textOf(key)) ?? fallback;
    if (name === 'keys' || name === 'values' || name === 'items')
      return () => [...(name === 'items' ? value : value[name]())];
  }
  if (Array.isArray(value) && name === 'pop') return ([index = -1n]) => value.splice(numberOf(index), 1)[0] ?? null;
  const method = typeof value === 'string' ? textMethod(value, name) : undefined;
  if (!method) throw new Error(`there is no entry or method "${name}"`);
  return method;
}
