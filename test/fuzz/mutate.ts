import { isUtf8 } from 'node:buffer';
import type { Random } from '../../src/main/numerics/random';

const WORDS = [
  ...'0 -1 0.5 255 65536 99999999 4000000000 4294967296 1e308 1e999 -1e-320 nan inf null true ~ [] {} "" 1,5'.split(
    ' ',
  ),
  ...'__proto__ constructor toString length .. ../../x / &a *a <<: !!binary ${ $( ** % # <!-- <![CDATA[ &amp;'.split(
    ' ',
  ),
  ...['', '\0', '\n', '\t', '\u00e9', '\uFEFF', '{toString: 1}', '&a [*a]', '&a {b: *a}'],
];
const INTEGERS = [
  0, 1, 2, 7, 8, 0x7f, 0xff, 0x100, 0xffff, 0x10000, 0xfffffff, 0x3fffffff, 0x7fffffff, 0x80000000, 0xffffffff,
];
const LONGEST_RUN = 60_000;

type Mutation = (bytes: Buffer, random: Random) => Buffer;

const pick = <T>(items: readonly T[], random: Random) => items[random.index(items.length)];
const spliced = (bytes: Buffer, at: number, length: number, insert: Uint8Array = Buffer.alloc(0)) =>
  Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + length)]);

/** Structure is where the bytes are not zero: a database page is mostly empty. */
function placeIn(bytes: Buffer, random: Random) {
  let at = 0;
  for (let tries = 0; tries < 8; tries++) if (bytes[(at = random.index(bytes.length))]) break;
  return at;
}

const overwriting =
  (insert: (random: Random) => Buffer): Mutation =>
  (bytes, random) => {
    const over = insert(random);
    return spliced(bytes, placeIn(bytes, random), over.length, over);
  };

const onMatch =
  (pattern: RegExp, replace: (found: string, all: string[], random: Random) => string): Mutation =>
  (bytes, random) => {
    const matches = [...bytes.toString('latin1', 0, 50_000).matchAll(pattern)];
    if (matches.length === 0) return bytes;
    const { 0: found, index } = pick(matches, random);
    const all = matches.map(([text]) => text);
    return spliced(bytes, index, found.length, Buffer.from(replace(found, all, random), 'latin1'));
  };

const repeated = (text: string) => text.repeat(Math.ceil(LONGEST_RUN / text.length));
const cut: Mutation = (bytes, random) => bytes.subarray(0, random.index(bytes.length));
const oddWord = (pattern: RegExp) => onMatch(pattern, (_, __, random) => pick(WORDS, random));
const oddByte = overwriting((random) => Buffer.of(random.index(256)));
const oddInteger = overwriting((random) => {
  const bytes = Buffer.from(Uint32Array.of(pick(INTEGERS, random)).buffer);
  return random.index(4) ? bytes : bytes.reverse();
});

const OF_BYTES: Mutation[] = [
  ...[oddByte, oddByte, oddByte, oddInteger, oddInteger, oddInteger, cut],
  (bytes, random) => spliced(bytes, placeIn(bytes, random), 1 + random.index(16)),
  (bytes, random) =>
    spliced(bytes, placeIn(bytes, random), 0, bytes.subarray(random.index(bytes.length)).subarray(0, 64)),
  oddWord(/\d+/g),
];

const OF_TEXT: Mutation[] = [
  ...[oddByte, cut, oddWord(/[\w.-]+/g), oddWord(/-?\d[\d.]*/g), oddWord(/(?<=: ).+|(?<==")[^"]*/g), oddWord(/\W/g)],
  onMatch(/[\w.-]+/g, (_, all, random) => pick(all, random)),
  onMatch(/^.*\n/gm, (line, all, random) => pick(['', line + line, pick(all, random), ` ${line}`], random)),
  // Long runs find the patterns that backtrack and the parsers that recurse.
  onMatch(/\w+\W?|\W/g, (word, _, random) => (random.index(2) ? word.toUpperCase() : repeated(word))),
];

export function mutate(sample: Buffer, random: Random) {
  const mutations = isUtf8(sample) && !sample.includes(0) ? OF_TEXT : OF_BYTES;
  let bytes = sample;
  for (let left = 1 + random.index(3); left > 0; left--) bytes = pick(mutations, random)(bytes, random);
  return bytes;
}
