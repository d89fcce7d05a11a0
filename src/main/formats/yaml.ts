import type * as Yaml from 'yaml';
import { InputError, messageOf } from '../../shared/errors';
import { loadPackage } from './load-package';

const MAX_CHARACTERS = 4_000_000;
const MAX_DEPTH = 64;
const MAX_ALIASES = 1000;

/** The library's composer recurses, so depth is measured first, on its parser's own stack. */
function checkDepth(yaml: typeof Yaml, text: string): void {
  const parser = new yaml.Parser();
  for (const token of new yaml.Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length > MAX_DEPTH) throw new Error(`is nested deeper than ${MAX_DEPTH} levels`);
  }
}

/** For changing a file while keeping its comments and other keys. No tag is ever executed. */
export function parseYamlDocument(
  text: string,
  fileName: string,
  options: Yaml.ParseOptions & Yaml.DocumentOptions & Yaml.SchemaOptions = {},
): Yaml.Document {
  const yaml = loadPackage('yaml') as typeof Yaml;
  try {
    if (text.length > MAX_CHARACTERS) throw new Error('is larger than the limit of 4 MB for YAML');
    checkDepth(yaml, text);
    const document = yaml.parseDocument(text, { merge: true, logLevel: 'error', ...options });
    const [error] = document.errors;
    if (error) throw new Error(`is not valid YAML: ${error.message.split('\n')[0].replace(/:$/, '')}`);
    return document;
  } catch (error) {
    throw new InputError(`${fileName}: ${messageOf(error)}`);
  }
}

/** Plain data; null for an empty file. */
export function parseYaml(text: string, fileName: string): unknown {
  const document = parseYamlDocument(text, fileName);
  try {
    return document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    throw new InputError(`${fileName}: is not valid YAML: ${messageOf(error)}`);
  }
}
