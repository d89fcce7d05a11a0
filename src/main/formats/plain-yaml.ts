import { formatFloat } from './stretch/robot-yaml';

/** A bigint is written as a whole number, and a number as a float. */
export type Plain =
  string | number | boolean | bigint | readonly Plain[] | { readonly [key: string]: Plain | undefined };

const WORD = /^(?!(?:y|n|yes|no|on|off|true|false|null)$)[a-z_]\w*$/i;
const isList = (value: Plain): value is readonly Plain[] => Array.isArray(value);

/** Whatever YAML 1.1 could take for something else is quoted, in ASCII. */
function scalar(value: string | number | boolean | bigint): string {
  if (typeof value !== 'string') return typeof value === 'number' ? formatFloat(value) : String(value);
  const escape = (char: string): string => `\\U${(char.codePointAt(0) ?? 0).toString(16).padStart(8, '0')}`;
  return WORD.test(value) ? value : JSON.stringify(value).replace(/[^ -~]/gu, escape);
}

function inline(value: Plain): string | undefined {
  if (typeof value !== 'object') return scalar(value);
  if (!isList(value)) return Object.keys(value).length ? undefined : '{}';
  return value.some((item) => typeof item === 'object') ? undefined : `[${value.map(inline).join(', ')}]`;
}

function linesOf(value: Plain, sorted: boolean): string[] {
  const short = inline(value);
  if (short !== undefined) return [short];
  if (isList(value)) return value.flatMap((item) => linesOf(item, sorted).map((line, at) => (at ? '  ' : '- ') + line));
  const entries = Object.entries(value as Record<string, Plain | undefined>);
  if (sorted) entries.sort(([a], [b]) => (a < b ? -1 : 1));
  return entries.flatMap(([key, item]) => {
    if (item === undefined) return [];
    if (inline(item) !== undefined) return `${scalar(key)}: ${inline(item)}`;
    return [`${scalar(key)}:`, ...linesOf(item, sorted).map((line) => (isList(item) ? line : `  ${line}`))];
  });
}

/** YAML laid out as PyYAML does it, which reads the same under YAML 1.1 and 1.2. */
export const plainYaml = (value: Plain, { sorted = false } = {}): string => `${linesOf(value, sorted).join('\n')}\n`;
