import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../shared/errors';
import { asBuffer, fileError, readWholeFile } from './files';

const TEXT_LIMIT_MB = 32;

/** Text in a wide encoding, told by its byte-order mark or by the zero bytes of its first two characters. */
export function wideEncodingOf(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return 'utf-32be';
  if (a && b === 0 && c && d === 0) return 'utf-16le';
  return a === 0 && b && c === 0 && d ? 'utf-16be' : undefined;
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }
  return text;
}

/** For XML that names a code page. */
function declaredDecoder(bytes: Buffer): TextDecoder | undefined {
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString('latin1', 0, 200))?.[1];
  try {
    return declared ? new TextDecoder(declared) : undefined;
  } catch {
    return undefined;
  }
}

function decodeNarrow(bytes: Buffer): string {
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  // Unless it streams, Node 20 decodes Windows-1252 as Latin-1, which lacks €, – and Š.
  return (declaredDecoder(bytes) ?? new TextDecoder('windows-1252')).decode(bytes, { stream: true });
}

/** Unicode in any encoding, or else Windows-1252, as a string with `\n` line ends and no byte-order mark. */
export function decodeAnyText(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  let text: string;
  if (!wide) text = decodeNarrow(asBuffer(bytes));
  else if (wide.startsWith('utf-32')) text = decodeUtf32(asBuffer(bytes), wide === 'utf-32le');
  else text = new TextDecoder(wide).decode(bytes);
  return text
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

/** As `decodeAnyText`, but refuses binary data. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  const text = decodeAnyText(bytes);
  // DOS tools end a file with Ctrl-Z, and a power cut can leave zeros after the text.
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--;
  if (text.slice(0, end).includes('\0')) throw new InputError(`${fileName}: is not a text file`);
  return text.slice(0, end);
}

/** What other code pages, and UTF-8 with a stray byte, look like as Windows-1252. */
const GARBLED = new RegExp(
  [
    /[^\0-\x7f]{3}/, // a run of accents
    /[\x80-\x9f]/, // a byte that stands for nothing
    /[a-z][¡-¬®-±³¶-¹¼-¿×÷‚ƒ„†‡ˆ‰‹›˜™•€…”“][a-z]|[ƒ†‡ˆ‰˜¤¦¨¬¯¸]/, // a sign within a word, or one that nobody types
    /[À-ÿ][¡-¨¬®¯±´-¸¼-¿×÷]|[¡-¬®-¿×÷][À-ÿ]{2}|[×÷¶¸][À-ÿ]|(?<![a-z])[À-ÿ]{2}(?![a-z])/, // one letter in two bytes
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

/** Stands for each letter that could not be read. */
export const LOST_LETTER = '\uFFFD';

export const lostLettersOn = (line: number): string =>
  `line ${line} is in a code page that cannot be told. Save the file as UTF-8.`;

/** Text that is neither Unicode, nor of a declared encoding, nor plausible as Windows-1252. */
const isIllegible = (bytes: Uint8Array, text: string): boolean =>
  !wideEncodingOf(bytes) && !isUtf8(bytes) && !declaredDecoder(asBuffer(bytes)) && GARBLED.test(text);

/**
 * As `decodeText`, for files that hold names. In an unknown code page every letter beyond ASCII becomes `LOST_LETTER`,
 * which does no harm in a comment or a title. The YAML and table readers refuse it in a name. In XML and JSON all but
 * comments is data, so that is refused here.
 */
export function decodeNamingText(bytes: Uint8Array, fileName: string): string {
  const text = decodeText(bytes, fileName);
  if (!isIllegible(bytes, text)) return text;
  const marked = text.replace(/[^\0-\x7f]/g, LOST_LETTER);
  const data = /^\s*[<{]/.test(marked) ? marked.replace(/<!--[^]*?(?:-->|$)/g, (all) => all.replace(/.+/g, '')) : '';
  const line = data.split('\n').findIndex((each) => each.includes(LOST_LETTER)) + 1;
  if (line > 0) throw new InputError(`${fileName}: ${lostLettersOn(line)}`);
  return marked;
}

export async function readTextFile(path: string): Promise<string> {
  return decodeNamingText(await readWholeFile(path, TEXT_LIMIT_MB), path);
}

/** For small files that another file names, in the middle of reading it. */
export function readTextFileSync(path: string): string {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('is not a regular file');
    if (stats.size > TEXT_LIMIT_MB * 1e6) throw new Error(`is larger than the limit of ${TEXT_LIMIT_MB} MB`);
    return decodeNamingText(readFileSync(path), path);
  } catch (error) {
    throw fileError(path, error);
  }
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A decimal number, also with a decimal comma or a typographic minus. Unlike `Number`, refuses '' and '0x10'. */
export function parseDecimal(word: string): number | undefined {
  if (DECIMAL.test(word)) return Number(word);
  const plain = word.replace(',', '.').replace(/[\u2212\u2013]/g, '-');
  return DECIMAL.test(plain) ? Number(plain) : undefined;
}

/** Part of a user's text, short and printable enough for a message. */
export const quoted = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
