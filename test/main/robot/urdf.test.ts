import { expect, it } from 'vitest';
import { linkPoses, robotSolids, robotTree } from '../../../src/main/robot/kinematics';
import { parseUrdf } from '../../../src/main/robot/urdf';
import { translationOf } from '../../../src/shared/pose';

const joint = (name: string, type: string, parent: string, child: string, more = '') =>
  `<joint name="${name}" type="${type}"><parent link="${parent}"/><child link="${child}"/>${more}</joint>`;

const ARM = `
<?xml version="1.0"?>
<!-- a -- comment with <link name="ghost"/> and \${nothing} -->
<robot name="arm">
  <link name="base">
    <collision><origin xyz="0 0 0.5"/><geometry><box size="1 1 1"/></geometry></collision>
    <visual><geometry><mesh filename="base.stl"/></geometry></visual>
  </link>
  <link name="upper"/><link name="tip"/><link name="finger"/>
  ${joint('slide', 'prismatic', 'upper', 'tip', '<origin xyz="1 0 0"/><limit upper="1"/>')}
  ${joint('turn', 'revolute', 'base', 'upper', '<origin xyz="0 0 1"/><axis xyz="0 0 2"/>')}
  ${joint('follow', 'prismatic', 'tip', 'finger', '<mimic joint="slide" multiplier="2" offset="0.1"/>')}
  <transmission name="t"><joint name="turn"/></transmission>
  <gazebo><sensor:camera name="undeclared prefix"/></gazebo>
</robot>`;

const expectAt = (pose, xyz: number[]) =>
  translationOf(pose).forEach((value, i) => expect(value).toBeCloseTo(xyz[i], 9));
const values = { turn: Math.PI / 2, slide: 0.5 };

it('places links by their joints, mimics included', () => {
  const robot = parseUrdf(ARM, 'arm.urdf');
  expect(robot.root).toBe('base');
  expectAt(linkPoses(robot).get('finger'), [1.1, 0, 1]);
  expectAt(linkPoses(robot, values).get('finger'), [0, 2.6, 1]);
  expectAt(robotTree(robot, values).lookup('tip', 'base'), [-1.5, 0, -1]);
});

it('gives primitives in any frame, and leaves meshes out', () => {
  const robot = parseUrdf(ARM, 'arm.urdf');
  const [box] = robotSolids(robot, 'collision', 'tip', values);
  expect(box.shape).toEqual({ kind: 'box', size: [1, 1, 1] });
  expectAt(box.pose, [-1.5, 0, -0.5]);
  expect(robotSolids(robot, 'visual', 'base')).toEqual([]);
});

const withExtra = (xml: string) => ARM.replace('</robot>', `${xml}</robot>`);

it.each([
  ['is a xacro file', withExtra('<xacro:include filename="b.xacro"/>')],
  ['is a xacro file', ARM.replace('0 0 0.5', '0 0 ${height}')],
  ['line 6: <origin> has xyz="0 0 0,5"', ARM.replace('0 0 0.5', '0 0 0,5')],
  ['is not valid XML', ARM.slice(0, 400)],
  ['is not valid XML', '<!DOCTYPE robot [<!ENTITY a "b">]><robot><link name="&a;"/></robot>'],
  ['is not a URDF', '<sdf/>'],
  ['is nested deeper', '<a>'.repeat(100_000)],
  ['two links are named "tip"', withExtra('<link name="tip"/>')],
  ['no joint connects', withExtra('<link name="loose"/>')],
  ['two joints have the child "tip"', withExtra(joint('again', 'fixed', 'base', 'tip'))],
  ['its joints form a loop', withExtra(joint('back', 'fixed', 'tip', 'base'))],
  ['the joint "j" names the missing link "x"', withExtra(joint('j', 'fixed', 'base', 'x'))],
])('says that the file %s', (cause, text) => {
  expect(() => parseUrdf(text, 'arm.urdf')).toThrow(`arm.urdf: ${cause}`);
});
