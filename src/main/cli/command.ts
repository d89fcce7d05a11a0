import { InvalidArgumentError, Option, type Command } from 'commander';
import { CALIBRATIONS } from '../../shared/calibrations';
import type { Verdict } from '../../shared/result';
import { resolveSettings, type Declarations } from '../../shared/settings/declare';
import { clearProgress, printable } from './terminal';

export const EXIT = { ok: 0, failed: 1, badInput: 2, cancelled: 130 };

export interface CommonFlags {
  json?: boolean;
  strict?: boolean;
  threads?: number;
  set?: Record<string, string>;
}

/** What a command has to say, in both forms. */
export interface Output {
  json: object;
  lines: string[];
  verdict?: Verdict;
}

export interface Definition<Flags> {
  /** With the arguments, as Commander spells them. */
  usage: string;
  description: string;
  options?: Option[];
  examples: string[];
  /** What `--set` may name. Left out: any calibration's setting. */
  settings?: Declarations;
  run: (operands: string[], flags: Flags & CommonFlags) => Promise<Output>;
}

export const repeatable = (flags: string, help: string): Option =>
  new Option(flags, help).argParser((value, earlier: string[] = []) => [...earlier, value]);

export function numeric(flags: string, help: string, { min = 0, max = 1e9, integer = false } = {}): Option {
  return new Option(flags, help).argParser((text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= min && value <= max && (!integer || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${integer ? 'whole ' : ''}number from ${min} to ${max}.`);
  });
}

function addSetting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as name=value.');
  return { ...earlier, [text.slice(0, at).trim()]: text.slice(at + 1) };
}

export const commonOptions = (): Option[] => [
  new Option('--json', 'print one JSON document on standard output, and nothing else'),
  new Option('--strict', 'exit with status 1 on a weak verdict too'),
  numeric('--threads <count>', 'threads to solve on (default: every core)', { min: 1, max: 1024, integer: true }),
  new Option('--set <name=value>', 'change a setting; repeatable').argParser(addSetting),
];

const examples = new WeakMap<Command, string[]>();
export const examplesOf = (command: Command): string[] => examples.get(command) ?? [];

function report({ json, lines, verdict }: Output, flags: CommonFlags): void {
  process.stdout.write(`${flags.json ? JSON.stringify(json, undefined, 2) : lines.map(printable).join('\n')}\n`);
  process.exitCode = verdict === 'failed' || (verdict === 'weak' && flags.strict) ? EXIT.failed : EXIT.ok;
}

/** Gives a command the flags, the help and the exit status that all of them share. */
export function defineCommand<Flags>(parent: Command, definition: Definition<Flags>): void {
  const command = parent.command(definition.usage).description(definition.description);
  command.summary(definition.description.replace(/\. .*/, '.'));
  for (const option of [...(definition.options ?? []), ...commonOptions()]) command.addOption(option);
  const typed = definition.examples.map((example) => `boresight ${example}`);
  examples.set(command, typed);
  const names = definition.settings ? `\nSettings:\n  ${Object.keys(definition.settings).join(', ')}\n` : '';
  command.addHelpText('after', `${names}\nExample${typed.length > 1 ? 's' : ''}:\n  ${typed.join('\n  ')}`);
  command.action(async () => {
    const flags = command.opts() as Flags & CommonFlags;
    const everySetting = Object.values(CALIBRATIONS).flatMap(({ settings }) => Object.entries(settings));
    resolveSettings(definition.settings ?? Object.fromEntries(everySetting), flags.set);
    report(await definition.run(command.args, flags).finally(clearProgress), flags);
  });
}
