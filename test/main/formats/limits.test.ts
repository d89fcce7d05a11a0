// Small files that would cost gigabytes or hours. Each must be refused by a limit, well within the test's time.
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readMesh } from '../../../src/main/formats/meshes/read';
import { readPose } from '../../../src/main/formats/pose-text';
import { readTextFile } from '../../../src/main/formats/text';
import { describePath } from '../../../src/main/sources/describe';
import { scratchFolder } from '../../support/recordings';

const levels = (count: number, each: (level: number) => string) =>
  Array.from({ length: count }, (_, i) => each(i)).join('');
const xacro = (body: string) => `<robot name="r" xmlns:xacro="http://ros.org/wiki/xacro">${body}</robot>`;
/** Blocks that each repeat one byte 131,072 times. */
const zstdBomb = Buffer.from(`28b52ffd0038${'02001000'.repeat(4000)}`, 'hex');

it.each([
  [
    'laughs.urdf',
    `<!DOCTYPE robot [<!ENTITY a0 "ha">${levels(30, (i) => `<!ENTITY a${i + 1} "&a${i};&a${i};">`)}]><robot name="&a30;"/>`,
    describePath,
    /not valid XML/,
  ],
  [
    'outside.urdf',
    '<!DOCTYPE robot [<!ENTITY a SYSTEM "outside.urdf">]><robot name="&a;"/>',
    describePath,
    /not valid XML/,
  ],
  ['deep.urdf', `<robot>${'<a>'.repeat(100_000)}`, describePath, /nested deeper than 100/],
  [
    'doubling.xacro',
    xacro(
      `<xacro:property name="a0" value="ha"/>${levels(40, (i) => `<xacro:property name="a${i + 1}" value="\${a${i}}\${a${i}}"/>`)}<link name="\${a40}"/>`,
    ),
    describePath,
    /too large|limit/,
  ],
  [
    'forking.xacro',
    xacro(
      `<xacro:macro name="m0"/>${levels(40, (i) => `<xacro:macro name="m${i + 1}"><xacro:m${i}/><xacro:m${i}/></xacro:macro>`)}<xacro:m40/>`,
    ),
    describePath,
    /too large|limit/,
  ],
  ['folder.xacro', xacro('<xacro:include filename="."/>'), describePath, /not a regular file/],
  ['deep.json', '{"a":'.repeat(100_000), readPose, /nested deeper than 64/],
  [
    'loop.dae',
    '<COLLADA><library_visual_scenes><visual_scene><node id="n"><instance_node url="#n"/></node></visual_scene></library_visual_scenes></COLLADA>',
    readMesh,
    /repeats without end/,
  ],
  ['claims.stl', Buffer.concat([Buffer.alloc(80), Buffer.alloc(54, 0xff)]), readMesh, /cut short/],
  ['bomb.db3.zstd', zstdBomb, describePath, /limit of 1000 times/],
])('refuses %s', async (name, content, read, cause) => {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  await expect(read(path)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(cause) });
});

it('refuses a file past its limit without reading it', async () => {
  const path = join(scratchFolder(), 'large.yaml');
  writeFileSync(path, '');
  truncateSync(path, 33e6);
  await expect(readTextFile(path)).rejects.toThrow(`${path}: is larger than the limit of 32 MB`);
});
