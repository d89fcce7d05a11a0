import type * as Yaml from 'yaml';
import { InputError, messageOf } from '../../shared/errors';
import { loadPackage } from './load-package';
import { LOST_LETTER, lostLettersOn, quoted } from './text';

const MAX_CHARACTERS = 4_000_000;
const MAX_TOKENS = 1_000_000;
const MAX_DEPTH = 64;
const MAX_ALIASES = 20_000;
/** How often one node may be repeated by aliases, theirs included. */
const MAX_EXPANSION = 1000;

const lineNumberAt = (text: string, offset = 0): number => text.slice(0, offset).split('\n').length;
const lineAt = (text: string, offset?: number): string => `line ${lineNumberAt(text, offset)}`;

/** The library's composer recurses, so depth is measured first, on its parser's own stack. */
function checkTokens(yaml: typeof Yaml, text: string): void {
  if (text.length > MAX_CHARACTERS) throw new Error('is larger than the limit of 4 MB for YAML');
  const parser = new yaml.Parser();
  let [tokens, aliases] = [0, 0];
  for (const token of new yaml.Lexer().lex(text)) {
    if (token.includes(LOST_LETTER) && !token.startsWith('#'))
      throw new Error(lostLettersOn(lineNumberAt(text, parser.offset + token.indexOf(LOST_LETTER))));
    const [made] = Array.from(parser.next(token));
    if (made?.type === 'error')
      throw new Error(`is not valid YAML: ${made.message.slice(0, 120)} at ${lineAt(text, made.offset)}`);
    if (parser.stack.length > MAX_DEPTH) throw new Error(`is nested deeper than ${MAX_DEPTH} levels`);
    if (++tokens > MAX_TOKENS) throw new Error('has more than the limit of a million tokens for YAML');
    if (token.startsWith('*') && ++aliases > MAX_ALIASES) throw new Error(`has more than ${MAX_ALIASES} aliases`);
  }
}

/** The library's own search for repeated keys takes quadratic time. */
function checkKeys(yaml: typeof Yaml, document: Yaml.Document, text: string): void {
  yaml.visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!yaml.isScalar(key) || key.source === '<<') continue;
        // Data with a toString of its own cannot be put into a message.
        const fault = seen.has(key.value) ? 'stands twice' : key.value === 'toString' && 'is not allowed';
        if (fault) throw new Error(`${lineAt(text, key.range?.[0])}: the key ${quoted(String(key.value))} ${fault}`);
        seen.add(key.value);
      }
    },
  });
}

/** For changing a file while keeping its comments and other keys. No tag is ever executed. */
export function parseYamlDocument(
  text: string,
  fileName: string,
  options: Yaml.ParseOptions & Yaml.DocumentOptions & Yaml.SchemaOptions = {},
): Yaml.Document {
  const yaml = loadPackage('yaml') as typeof Yaml;
  try {
    checkTokens(yaml, text);
    const quick = { uniqueKeys: false, prettyErrors: false };
    const document = yaml.parseDocument(text, { merge: true, logLevel: 'error', ...options, ...quick });
    const [error] = document.errors;
    if (error) throw new Error(`is not valid YAML: ${error.message.slice(0, 120)} at ${lineAt(text, error.pos[0])}`);
    if (options.uniqueKeys !== false) checkKeys(yaml, document, text);
    return document;
  } catch (error) {
    const at = text.indexOf('\u00a0');
    const hint = at < 0 ? '' : ` (${lineAt(text, at)} has a no-break space, as text from a web page does)`;
    throw new InputError(`${fileName}: ${messageOf(error)}${hint}`);
  }
}

/** Aliases can make data deeper than its text, or endless. */
function checkDepth(value: unknown, depth = 0): void {
  if (depth > MAX_DEPTH) throw new Error(`its aliases nest deeper than ${MAX_DEPTH} levels, or hold themselves`);
  if (typeof value === 'object' && value) for (const item of Object.values(value)) checkDepth(item, depth + 1);
}

/** Plain data; null for an empty file. */
export function parseYaml(text: string, fileName: string): unknown {
  const document = parseYamlDocument(text, fileName);
  try {
    const data: unknown = document.toJS({ maxAliasCount: MAX_EXPANSION });
    checkDepth(data);
    return data;
  } catch (error) {
    throw new InputError(`${fileName}: is not valid YAML: ${messageOf(error)}`);
  }
}
