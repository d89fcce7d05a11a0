import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadParts } from '../../../src/main/formats/description/meshes';
import { readDescription } from '../../../src/main/formats/description/read';
import { readMesh } from '../../../src/main/formats/meshes/read';
import { parseUrdf } from '../../../src/main/robot/urdf';
import { childrenNamed, parseXml, type Element } from '../../../src/main/robot/xml';
import { dataPath, lacksData } from '../../support/data';
import { temporaryFolders } from '../../support/folders';

const newFolder = temporaryFolders();

function written(files: Record<string, string>) {
  const folder = newFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return join(folder, Object.keys(files)[0]);
}

const squeezed = (text: string) => text.trim().replace(/\s+/g, ' ');
const outline = (element: Element): unknown => ({
  tag: element.nodeName,
  ...Object.fromEntries(Array.from(element.attributes, ({ name, value }) => [`@${name}`, squeezed(value)])),
  content: childrenNamed(element).length ? childrenNamed(element).map(outline) : squeezed(element.textContent ?? ''),
});

describe.skipIf(lacksData('Public robot descriptions'))('public descriptions', () => {
  const AUTOWARE = 'autoware-sensor-kit/sample_sensor_kit_description/urdf/sensors.xacro';
  const ROBOTIQ = 'robotiq-2f85/robotiq_description/urdf/robotiq_2f_85_gripper.urdf.xacro';
  const R2D2 = 'urdf-tutorial-r2d2/urdf_tutorial/urdf/08-macroed.urdf.xacro';

  it.each([AUTOWARE, ROBOTIQ, R2D2])('expands %s as ROS does, element for element', async (path) => {
    const { text } = await readDescription(dataPath('robots', path));
    const expected = readFileSync(dataPath('robots', path.split('/')[0], 'expected.urdf'), 'utf8');
    expect(outline(parseXml(text))).toEqual(outline(parseXml(expected)));
  });

  it("expands Stretch 4's xacro, given its arguments", async () => {
    const path = dataPath('robots/stretch4/SE4.xacro');
    await expect(readDescription(path)).rejects.toThrow(/line 17: includes .*Does an argument need a value/);
    const description = await readDescription(path, {
      args: { batch: 'francis', tool: 'eoa_wrist_dw4_tool_sg4', pkg_path: '.' },
    });
    const robot = parseUrdf(description.text, path);
    const flat = parseUrdf(readFileSync(dataPath('robots/stretch4/stretch4_francis_sg4.urdf'), 'utf8'), 'flat');
    expect(robot.joints).toEqual(flat.joints);
    expect((await loadParts(robot, description, ['collision'])).problems).toEqual([]);
  });

  it.each([
    [AUTOWARE, 12, 0],
    [ROBOTIQ, 9, 0],
    [R2D2, 16, 0],
    ['phantomx-hexapod/phantomx_description/urdf/phantomx.urdf', 25, 4],
    ['stretch4/stretch4_francis_sg4.urdf', 28, 0],
  ])('loads the shapes of %s, and names what is missing', async (path, collisions, missing) => {
    const description = await readDescription(dataPath('robots', path));
    const robot = parseUrdf(description.text, path);
    expect((await loadParts(robot, description, ['collision'])).parts).toHaveLength(collisions);
    const { parts, problems } = await loadParts(robot, description, ['visual', 'collision']);
    expect(problems).toEqual(Array(missing).fill(expect.stringMatching(/mesh package:.*STL is not found/)));
    expect(parts.length).toBeGreaterThanOrEqual(collisions);
  });

  it('gives a COLLADA mesh the extent of its STL twin', async () => {
    const extent = async (path: string) => {
      const z = (await readMesh(dataPath('robots/robotiq-2f85/robotiq_description/meshes', path))).filter(
        (_, i) => i % 3 === 2,
      );
      return z.sort().at(-1)! - z[0];
    };
    expect(await extent('visual/2f_85/left_finger.dae')).toBeCloseTo(
      await extent('collision/2f_85/left_finger.stl'),
      3,
    );
  });
});

const xacro = (body: string) => `<robot xmlns:xacro="http://ros.org/wiki/xacro">${body}</robot>`;
const expand = async (body: string, more = {}) =>
  childrenNamed(parseXml((await readDescription(written({ 'a.xacro': xacro(body), ...more }))).text))
    .map(String)
    .join('');

it.each([
  ['1 + 2 * 3', '7'],
  ['7 / 2', '3.5'],
  ['-7 // 2', '-4'],
  ['-2 ** 2', '-4'],
  ['2 * 1.0', '2.0'],
  ['1e-7', '1e-07'],
  ['degrees(math.pi)', '180.0'],
  ["'a' if 1 == 1.0 and not [] else missing", 'a'],
  ["'x,y'.split(',')[-1] + '%02d' % 3", 'y03'],
  ["dict(a=[1, 2, 3])['a'][1:]", '[2, 3]'],
  ["'b' not in ('a', 'c')", 'True'],
])('evaluates %s as Python does', async (expression, value) => {
  expect(await expand(`<link name="\${${expression}}"/>`)).toBe(`<link name="${value}"/>`);
});

it('handles recursion, inherited parameters, blocks, namespaces and YAML units', async () => {
  const parts = xacro(`<xacro:macro name="count" params="n side:=^|left **inner">
    <xacro:if value="\${n}"><link name="\${side}_\${n}"><xacro:insert_block name="inner"/></link>
    <xacro:count n="\${n - 1}"><all/></xacro:count></xacro:if></xacro:macro>`);
  const body = `<xacro:include filename="b.xacro" ns="b"/><xacro:property name="side" value="right"/>
    <xacro:b.count n="2"><all><turn by="\${xacro.load_yaml('c.yaml').arm.turn / pi}" raw="$\${x}"/></all></xacro:b.count>`;
  expect(await expand(body, { 'b.xacro': parts, 'c.yaml': 'arm: {turn: !degrees 90}' })).toBe(
    '<link name="right_2"><turn by="0.5" raw="${x}"/></link><link name="right_1"/>',
  );
});

it.each([
  ['"__import__" is not defined', `<link name="\${__import__('os')}"/>`],
  ['no entry or method "constructor"', `<link name="\${''.constructor}"/>`],
  ['$(command) is not supported', '<link name="$(command date)"/>'],
  ['grows too large', `<link name="\${'a' * 10 ** 9}"/>`],
  ['defined by itself', '<xacro:property name="a" value="${a}"/><link name="${a}"/>'],
  ['nest deeper', '<xacro:macro name="m"><xacro:m/></xacro:macro><xacro:m/>'],
  ['nest deeper', '<xacro:include filename="a.xacro"/>'],
  ['lacks the parameter "n"', '<xacro:macro name="m" params="n"/><xacro:m/>'],
  ['package "absent_description" is not found', '<xacro:include filename="$(find absent_description)/b.xacro"/>'],
])('refuses a xacro: %s', async (cause, body) => {
  const error = await expand(body).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'InputError', message: expect.stringContaining('a.xacro: line 1: ') });
  expect(error.message).toContain(cause);
});

it('reads text STL and OBJ, and names a damaged mesh', async () => {
  const stl =
    'solid a\r\nfacet normal 0 0 1\r\nouter loop\r\nVERTEX 0 0 0\r\nvertex 1 0 0\r\nvertex 1 1 0\r\nendloop\r\nendfacet\r\nendsolid';
  const obj = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1/1 2/2 -2//3 4\n';
  const first = [0, 0, 0, 1, 0, 0, 1, 1, 0];
  expect([...(await readMesh(written({ 'a.STL': stl })))]).toEqual(first);
  expect([...(await readMesh(written({ 'a.obj': obj })))]).toEqual([...first, 0, 0, 0, 1, 1, 0, 0, 1, 0]);
  await expect(readMesh(written({ 'a.stl': stl.slice(0, 80) }))).rejects.toThrow('a.stl: is cut short');
  await expect(readMesh(written({ 'a.obj': `${obj}f 1 2 9` }))).rejects.toThrow('a.obj: has a face with the missing');
});
