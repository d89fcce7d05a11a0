// Values of a ROS parameter tree, and the checks that turn them into typed data.
import type { z } from 'zod';
import { InputError } from '../../../shared/errors';
import type { Finding } from '../../../shared/result';
import { closestName } from '../../../shared/suggest';
import { quoted } from '../text';
import { parseYaml } from '../yaml';
import { dividesWholeNumbers, parseArithmetic } from './arithmetic';

export type Tree = Record<string, unknown>;

/** A parameter that holds a whole file's text. */
export class FileText {
  constructor(
    readonly text: string,
    readonly path: string,
  ) {}
}

export const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof FileText);

/** Data, and the file to blame for it. */
export interface Part {
  data: unknown;
  file: string;
}

/** A parameter may hold a file, YAML text or the data itself. */
export function partOf(value: unknown, file: string): Part {
  if (value instanceof FileText) return { data: parseYaml(value.text, value.path), file: value.path };
  return { data: typeof value === 'string' ? parseYaml(value, file) : value, file };
}

const NAME_KEY = /^(base_link|root|tip|joint|before_chain|after_chain|\w+_id)$/;

/** Works out `pi/2` and its like, and drops the keys that are null, as an empty section is. */
export function withNumbers({ data, file }: Part, findings: Finding[]): Part {
  function convert(value: unknown, isName: boolean): unknown {
    if (Array.isArray(value)) return value.map((item) => convert(item, isName));
    if (isTree(value)) {
      const entries = Object.entries(value).filter(([, item]) => item !== null);
      return Object.fromEntries(
        entries.map(([key, item]) => [key, convert(item, NAME_KEY.test(key) && !holdsPose(item))]),
      );
    }
    if (isName) return typeof value === 'number' ? String(value) : value;
    if (typeof value !== 'string') return value;
    const number = parseArithmetic(value);
    if (number !== undefined && dividesWholeNumbers(value)) {
      findings.push({
        code: 'whole-number-division',
        severity: 'warning',
        message: `${file} has ${quoted(value)}, which is read as ${number}. The PR2 estimator rounded such a quotient down.`,
        advice: 'Write the number that you mean with a decimal point.',
      });
    }
    return number ?? value;
  }
  return { data: convert(data, false), file };
}

/** A transform may be called `tip` or `joint`, like the keys that hold names. */
const holdsPose = (value: unknown): boolean => Array.isArray(value) && value.some((item) => typeof item === 'number');

const valueAt = (data: unknown, path: readonly PropertyKey[]): unknown =>
  path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], data);

function complaintOf(issue: z.core.$ZodIssue, data: unknown): string {
  const value = valueAt(data, issue.path);
  if (value === null) return 'is empty';
  if (value === undefined && issue.path.length > 0) {
    const parent = valueAt(data, issue.path.slice(0, -1));
    const wanted = String(issue.path.at(-1));
    // spacing_x is no misspelling of spacing_y, but its sibling.
    const others = Object.keys(isTree(parent) ? parent : {}).filter(
      (key) => key.replace(/_[xy]$/, '') !== wanted.replace(/_[xy]$/, ''),
    );
    const similar = closestName(wanted, others);
    return `is missing${similar && similar.length > 3 ? `; is ${quoted(similar)} a misspelling of it?` : ''}`;
  }
  if (issue.code === 'invalid_type' && issue.expected === 'number' && typeof value === 'string') {
    return `is ${quoted(value)}, but must be a number or arithmetic of numbers, pi, + - * / and brackets`;
  }
  return issue.message.startsWith('must') ? issue.message : `is wrong (${issue.message.toLowerCase()})`;
}

export function checked<Data>(schema: z.ZodType<Data>, { data, file }: Part): Data {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new InputError(`${file}: ${issue.path.join('.') || 'its content'} ${complaintOf(issue, data)}`);
}

/** A misspelt key that has a default would otherwise pass in silence. `kept` is what `checked` made of the data. */
export function reportStrayKeys({ data, file }: Part, kept: unknown, findings: Finding[]): void {
  if (typeof data !== 'object' || !data || typeof kept !== 'object' || !kept) return;
  const absent = Object.keys(kept).filter((key) => !Object.hasOwn(data, key));
  for (const [key, value] of Object.entries(data)) {
    const meant = Object.hasOwn(kept, key) ? undefined : closestName(key, absent);
    if (meant) {
      const message = `${file} has the unknown key ${quoted(key)}, which is ignored.`;
      findings.push({ code: 'unknown-name', severity: 'warning', message, advice: `Did you mean ${meant}?` });
    }
    reportStrayKeys({ data: value, file }, (kept as Tree)[key], findings);
  }
}
