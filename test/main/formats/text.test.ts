import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parsePose, readPose } from '../../../src/main/formats/pose-text';
import { parseSampleTable } from '../../../src/main/formats/arm/table';
import { decodeNamingText, decodeText } from '../../../src/main/formats/text';
import { parseYaml } from '../../../src/main/formats/yaml';
import { fromXyzRpy, toRows } from '../../../src/shared/pose';
import { scratchFolder } from '../../support/recordings';

describe('text', () => {
  const text = 'größe\r\nb\rc\n';

  it.each([
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(text, 'latin1'),
    Buffer.from(text, 'utf16le'),
    Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  ])('is the same in encoding %#', (bytes) => expect(decodeText(bytes, 'a')).toBe('größe\nb\nc\n'));

  it('is not binary', () => expect(() => decodeText(Buffer.of(1, 2, 0, 0, 3), 'a')).toThrow('a: is not a text file'));
});

describe.each([
  ['Windows-1251', 'EBE8E4E0F0'],
  ['Shift JIS', '838983438380'],
  ['GBK', 'C0D7B4EF'],
  ['EUC-KR', 'B6F3C0CCB4D9'],
  ['Big5', 'B970B946'],
])('a word in %s', (_, hex) => {
  const decoded = (text: string) =>
    decodeNamingText(Buffer.from(text.replace('@', Buffer.from(hex, 'hex').toString('latin1')), 'latin1'), 'f');
  const refusal = 'f: line 2 is in a code page that cannot be told';

  it('does no harm in a comment or a title', () => {
    expect(parseYaml(decoded('a: 1 # @\n'), 'f')).toEqual({ a: 1 });
    expect(decoded('<a><!-- @ --></a>')).toMatch(/^<a><!-- .+ --><\/a>$/);
    expect(parseSampleTable(decoded('@\nlift,x,y,z\n1,2,3,4\n'), 'f').rows).toMatchObject([{ joints: { lift: 1 } }]);
  });

  it('is refused in a name', () => {
    expect(() => parseYaml(decoded('a: 1\nframe: x@\n'), 'f')).toThrow(refusal);
    expect(() => decoded('<a>\n<link name="@"/></a>')).toThrow(refusal);
    expect(() => decoded('{\n"name": "@"}')).toThrow(refusal);
    expect(() => parseSampleTable(decoded('Title\n@,x,y,z\n1,2,3,4\n'), 'f')).toThrow(refusal);
  });
});

it('reads Western names in Windows-1252, and XML in the code page that it declares', () => {
  const names = '{"a": "Größe, calibração, à côté, Ångström, ±5 °, 3 µm, m²"}';
  expect(decodeNamingText(Buffer.from(names, 'latin1'), 'f')).toBe(names);
  const xml = Buffer.from('<?xml version="1.0" encoding="windows-1251"?><a b="\xEB\xE8\xE4\xE0\xF0"/>', 'latin1');
  expect(decodeNamingText(xml, 'f')).toContain('лидар');
});

describe('YAML', () => {
  const bomb = Array.from({ length: 12 }, (_, i) => `a${i}: &a${i} [${Array(9).fill(i ? `*a${i - 1}` : 1)}]`).join(
    '\n',
  );

  it('leaves tagged values as data', () => {
    expect(parseYaml('a: !!python/object/apply:os.getcwd [1]', 'f')).toEqual({ a: [1] });
  });

  it.each([
    ['a: [1', /^f: is not valid YAML: .*line/],
    ['['.repeat(100_000), /^f: is nested deeper/],
    [bomb, /^f: .*alias/],
    ['a: &a [*a]', /^f: .*hold themselves/],
    [`a: 1\n${'b: 1\n'.repeat(5000)}`, 'f: line 3: the key "b" stands twice'],
  ])('refuses bad input %#', (text, message) => expect(() => parseYaml(text, 'f')).toThrow(message));
});

describe('a pose', () => {
  const T = fromXyzRpy([-1.5, 2, 3], [0.1, 0.2, 0.3]);
  const rows = toRows(T);
  const expectPose = (pose) => T.forEach((value, i) => expect(pose[i]).toBeCloseTo(value, 9));

  it.each([
    '-1.5 2 3 0.1 0.2 0.3',
    '-1.5,2,3,0.1,0.2,0.3',
    '[−1.5, 2, 3, .1, 2e-1, 0.3]',
    '-1,5; 2; 3; 0,1; 0,2; 0,3',
    JSON.stringify(rows),
    JSON.stringify({ transforms: [{ matrix: rows, xyz: [-1.5, 2, 3] }] }),
    `# T_a_b\n${rows.map((row) => row.join('\t')).join('\n')}\n`,
    rows.slice(0, 3).join('\n'),
    T.map((value, i) => (i % 4 < 3 ? value * 0.99 : value)).join(' '),
  ])('is read from form %#', (text) => expectPose(parsePose(text)));

  it.each([
    ['1 2 3', 'has 3 numbers'],
    ['1 2 3 0 0 90deg', '"90deg" is not a number'],
    ['1 0 0 0 0 1 0 0 0 0 -1 0 0 0 0 1', 'not a rotation'],
    ['1 0 0 0 0 1 0 0 0 0 1 0 4 5 6 1', 'last row'],
    [JSON.stringify({ a: rows, b: rows }), 'holds 2'],
  ])('is refused, form %#', (text, cause) => expect(() => parsePose(text)).toThrow(cause));

  it('comes typed or from a file', async () => {
    const path = join(scratchFolder(), '1 guess.txt');
    await expect(readPose(path)).rejects.toThrow(`${path}: no such file`);
    writeFileSync(path, JSON.stringify(rows));
    expectPose(await readPose(path));
    expectPose(await readPose('-1.5 2 3 0.1 0.2 0.3'));
  });
});
