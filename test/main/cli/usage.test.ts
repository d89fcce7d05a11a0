import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { boresight, boresightJson } from '../../support/cli';
import { temporaryFolders } from '../../support/folders';

const folder = temporaryFolders()();
function file(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}
const pcd = (points: string[]) =>
  `VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH ${points.length}\nHEIGHT 1\nPOINTS ${points.length}\nDATA ascii\n${points.join('\n')}\n`;
const tiny = file('tiny.pcd', pcd(['1 2 3', '3 2 1']));

it.each(['info', 'align', 'floor', 'demo', 'export', 'project'])('%s --help has an example', async (command) => {
  const { status, stdout } = await boresight(command, '--help');
  expect([status, stdout]).toEqual([0, expect.stringMatching(`Examples?:\n  boresight ${command} `)]);
});

it.each([
  [/absent\.pcd: no such file/, 'align', tiny, join(folder, 'absent.pcd')],
  [/junk\.mcap/, 'floor', file('junk.mcap', 'not a recording')],
  [/needs a source cloud/, 'align', tiny],
  [/has 3 numbers/, 'align', tiny, tiny, '--initial', '1 2 3'],
  [/once for each source/, 'align', tiny, tiny, tiny, '--initial', '0 0 0 0 0 0'],
  [/no setting "maxscan"/, 'floor', tiny, '--set', 'maxscan=3'],
  [/--threads.*whole number/, 'floor', tiny, '--threads', '0'],
  [/no transform between base_link and tiny/, 'floor', tiny, '--frame', 'base_link'],
  [/unknown option '--bogus'/, 'info', tiny, '--bogus'],
  [/not a Boresight project/, 'export', folder, '--out', join(folder, 'bundle.zip')],
  [/not empty/, 'demo', folder],
  [/"pr2".*stretch4/, 'demo', join(folder, 'demo'), '--robot', 'pr2'],
])('bad input gets status 2 and the one message %s', async (message, ...args) => {
  const { status, stdout, stderr } = await boresight(...args, '--json');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(
    stderr
      .trim()
      .split('\n')
      .filter((line) => !/: \d+ %/.test(line)),
  ).toHaveLength(1);
});

it.each([
  ['align', tiny, file('empty.pcd', pcd([]))],
  ['floor', tiny],
])('%s fails with status 1 and no transform when there is nothing to go by', async (...args) => {
  const { status, stdout } = await boresight(...args, '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { calibration: args[0], verdict: 'failed', transforms: [] }]);
});

it('info lists the links and joints of a URDF', async () => {
  const joint = '<joint name="j" type="fixed"><parent link="a"/><child link="b"/></joint>';
  const urdf = file('robot.urdf', `<robot name="r"><link name="a"/><link name="b"/>${joint}</robot>`);
  const joints = [{ name: 'j', type: 'fixed', parent: 'a', child: 'b' }];
  expect(await boresightJson('info', urdf)).toMatchObject({ root: 'a', links: ['a', 'b'], joints });
});
