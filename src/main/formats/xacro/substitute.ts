import { dirname, resolve } from 'node:path';
import { messageOf } from '../../../shared/errors';
import { DEGREE } from '../../../shared/vector';
import { readTextFileSync } from '../text';
import { parseYamlDocument } from '../yaml';
import { BUILTINS } from './builtins';
import { evaluate } from './expression';
import type { Scope } from './scope';
import { joined, literalOf, numberOf, textOf, type Builtin, type Value } from './values';

/** `$$` before a bracket is an escape. `$(…)` may hold one level of brackets, as `$(eval …)` needs. */
const PIECE = /(\$\$+[{(]|\$\{[^}]*\}|\$\((?:[^()]|\([^()]*\))*\))/;
const MAX_STEPS = 300_000;
const MAX_DEPTH = 200;
const MAX_CHARACTERS = 64_000_000;
const UNIT_TAGS = { degrees: DEGREE, radians: 1, meters: 1, millimeters: 0.001, foot: 0.3048, inches: 0.0254 };

function fromYaml(data: unknown): Value {
  if (Array.isArray(data)) return data.map(fromYaml);
  if (data instanceof Map) return new Map([...data].map(([key, item]) => [String(key), fromYaml(item)]));
  return data instanceof Object ? String(data) : ((data as Value | undefined) ?? null);
}

function builtin(name: string): Value {
  const value = BUILTINS.get(name);
  if (value === undefined) throw new Error(`"${name}" is not defined`);
  return value;
}

function loadYaml(path: string): Value {
  const customTags = Object.entries(UNIT_TAGS).map(([unit, factor]) => ({
    tag: `!${unit}`,
    resolve: (text: string) => numberOf(evaluate(text, builtin)) * factor,
  }));
  const document = parseYamlDocument(readTextFileSync(path), path, {
    intAsBigInt: true,
    uniqueKeys: false,
    customTags,
  });
  return fromYaml(document.toJS({ mapAsMap: true, maxAliasCount: 1000 }));
}

/** Replaces `${expression}` and `$(command)` in text, and keeps count of all the work of one expansion. */
export class Substitution {
  /** The file being read, against which relative paths resolve. */
  file = '';
  #steps = 0;
  #depth = 0;
  #characters = 0;

  constructor(
    readonly args: Map<string, string>,
    private readonly findPackage: (name: string) => string,
  ) {}

  /** Runs one step, so that macros and properties that call themselves, or multiply, come to an end. */
  step<T>(work: () => T): T {
    if (++this.#steps > MAX_STEPS || this.#characters > MAX_CHARACTERS)
      throw new Error('expands beyond the size limit');
    if (++this.#depth > MAX_DEPTH)
      throw new Error(`macros, includes or properties nest deeper than ${MAX_DEPTH} levels`);
    try {
      return work();
    } finally {
      this.#depth--;
    }
  }

  charge(characters: number): void {
    this.#characters += characters;
  }

  text(text: string, scope: Scope): string {
    const result = textOf(this.value(text, scope));
    this.charge(result.length);
    return result;
  }

  /** Text that is one expression keeps that expression's type. */
  value(text: string, scope: Scope): Value {
    if (!text.includes('$')) return text;
    const pieces = text.split(PIECE).filter(Boolean);
    const values = pieces.map((piece) => this.step(() => this.#piece(piece, scope)));
    return values.length === 1 ? values[0] : joined(values, textOf, '');
  }

  lookup(name: string, scope: Scope): Value {
    const holder = scope.holder('properties', name);
    const property = holder?.properties.get(name);
    if (!holder || !property) return this.#global(name, scope);
    if ('value' in property) return property.value;
    if ('elements' in property) throw new Error(`"${name}" is a block, not a value`);
    if (property.evaluating) throw new Error(`the property "${name}" is defined by itself`);
    property.evaluating = true;
    const value = literalOf(this.value(property.text, holder));
    holder.properties.set(name, { value });
    return value;
  }

  #global(name: string, scope: Scope): Value {
    const space = scope.holder('namespaces', name)?.namespaces.get(name);
    if (space) {
      const names = [...space.properties].filter(([, property]) => !('elements' in property));
      return new Map(names.map(([key]) => [key, this.lookup(key, space)]));
    }
    if (!['xacro', 'load_yaml', 'arg'].includes(name)) return builtin(name);
    const pathOf = (path: Value): string => resolve(dirname(this.file), textOf(path));
    const silent: Builtin = () => '';
    const own = new Map(
      Object.entries<Builtin>({
        load_yaml: ([path]) => {
          this.charge(MAX_CHARACTERS / 2000);
          return loadYaml(pathOf(path));
        },
        abs_filename: ([path]) => pathOf(path),
        arg: ([key]) => literalOf(this.#argument(textOf(key))),
        dotify: ([value]) => value,
        tokenize: ([text]) =>
          textOf(text)
            .split(/[,;\s]+/)
            .filter(Boolean),
        message: silent,
        warning: silent,
        error: silent,
        fatal: (parts) => {
          throw new Error(joined(parts, textOf, ' '));
        },
      }),
    );
    return own.get(name) ?? own;
  }

  #piece(piece: string, scope: Scope): Value {
    if (/^\$\$+[{(]$/.test(piece)) return piece.slice(1);
    if (/^\$(\{[^}]*|\([^)]*)$/.test(piece)) throw new Error(`${piece.slice(0, 60)} is not closed`);
    if (!/^\$[{(]/.test(piece)) return piece;
    const inner = this.text(piece.slice(2, -1), scope).trim();
    if (piece[1] === '(' && !inner.startsWith('eval ')) return this.#command(inner);
    try {
      const value = evaluate(piece[1] === '(' ? inner.slice(5) : inner, (name) => this.lookup(name, scope));
      if (typeof value === 'string' || Array.isArray(value)) this.charge(value.length);
      return value;
    } catch (error) {
      const cause = messageOf(error);
      throw new Error(cause.startsWith('in $') ? cause : `in ${piece.slice(0, 80)}: ${cause}`, { cause: error });
    }
  }

  #argument(name: string): string {
    const value = this.args.get(name);
    if (value === undefined) throw new Error(`the argument "${name}" has no value; give it as ${name}:=value`);
    return value;
  }

  #command(text: string): string {
    const [command, name = '', ...rest] = text.split(/\s+/);
    if (command === 'arg') return this.#argument(name);
    if (command === 'find' || command === 'find-pkg-share') return this.findPackage(name);
    if (command === 'dirname' || command === 'cwd') return dirname(this.file);
    const variable = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (command === 'optenv') return variable ?? rest.join(' ');
    if (command !== 'env') throw new Error(`$(${command}) is not supported`);
    if (variable === undefined) throw new Error(`the environment variable ${name} is not set`);
    return variable;
  }
}
