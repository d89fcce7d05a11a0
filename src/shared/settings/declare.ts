import { InputError } from '../errors';

interface Described {
  label: string;
  help: string;
}

/** One setting, declared once. Forms, flags, validation and the reference page all come from it. */
export type Setting =
  | (Described & { kind: 'number'; default: number; min: number; max: number; unit?: string; integer?: boolean })
  | (Described & { kind: 'boolean'; default: boolean })
  | (Described & { kind: 'text'; default: string })
  | (Described & { kind: 'choice'; default: string; choices: readonly string[] });

export type Declarations = Readonly<Record<string, Setting>>;
export type SettingValue = number | boolean | string;

export type Values<D extends Declarations> = {
  -readonly [Name in keyof D]: D[Name] extends { choices: readonly (infer Choice)[] }
    ? Choice
    : D[Name] extends { kind: 'number' }
      ? number
      : D[Name] extends { kind: 'text' }
        ? string
        : boolean;
};

const TRUTH = new Map(
  Object.entries({ true: true, yes: true, on: true, 1: true, false: false, no: false, off: false, 0: false }),
);

/** The rule that a setting's value must meet, in words. */
export function ruleOf(setting: Setting): string {
  if (setting.kind === 'boolean') return 'true or false';
  if (setting.kind === 'text') return 'text';
  if (setting.kind === 'choice') return `one of ${setting.choices.join(', ')}`;
  return `a ${setting.integer ? 'whole ' : ''}number from ${setting.min} to ${setting.max}`;
}

const shown = (given: unknown): string =>
  typeof given === 'object' && given ? 'a list or a map' : `"${String(given).slice(0, 80)}"`;

function parseValue(setting: Setting, given: unknown): SettingValue | undefined {
  if (setting.kind === 'text') return typeof given === 'object' ? undefined : String(given).trim();
  const text = String(given).trim().toLowerCase();
  if (setting.kind === 'boolean') return TRUTH.get(text);
  if (setting.kind === 'choice') return setting.choices.find((choice) => choice.toLowerCase() === text);
  const value = text === '' ? NaN : Number(text);
  return value >= setting.min && value <= setting.max && (!setting.integer || Number.isInteger(value))
    ? value
    : undefined;
}

/** Fills in the defaults and checks what was given, which may be typed text. */
export function resolveSettings<D extends Declarations>(
  declared: D,
  given: Readonly<Record<string, unknown>> = {},
): Values<D> {
  const values = Object.fromEntries(Object.entries(declared).map(([name, setting]) => [name, setting.default]));
  for (const [name, text] of Object.entries(given)) {
    if (!Object.hasOwn(declared, name)) {
      throw new InputError(`There is no setting "${name}". The settings are ${Object.keys(declared).join(', ')}.`);
    }
    const value = parseValue(declared[name], text);
    if (value === undefined)
      throw new InputError(`Setting ${name} is ${shown(text)} but must be ${ruleOf(declared[name])}.`);
    values[name] = value;
  }
  return values as Values<D>;
}
