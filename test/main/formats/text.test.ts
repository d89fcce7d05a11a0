import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parsePose, readPose } from '../../../src/main/formats/pose-text';
import { decodeText } from '../../../src/main/formats/text';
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
