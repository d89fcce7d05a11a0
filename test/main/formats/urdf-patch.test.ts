import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { patchUrdf } from '../../../src/main/formats/urdf-patch';
import { parseUrdf } from '../../../src/main/robot/urdf';
import { fromXyzRpy, poseError } from '../../../src/shared/pose';

const URDF = `<?xml version="1.0"?>\r
<robot name="r">\r
  <!-- <joint name="elbow"><origin xyz="9 9 9"/></joint> -->\r
  <link name="a"><visual><origin xyz="1 0 0"/><geometry><sphere radius="1"/></geometry></visual></link>\r
  <link name="b"/><link name="c"/>\r
  <joint type="continuous" name='elbow'>\r
    <origin rpy = '0 0 4.0'  xyz="1.000  .5 0"/>\r
    <parent link="a"/><child link="b"/>\r
  </joint>\r
  <joint name="bare" type="fixed">\r
    <parent link="b"/><child link="c"/>\r
  </joint>\r
  <transmission name="t"><joint name="elbow"/><mechanicalReduction> 6.0 </mechanicalReduction></transmission>\r
</robot>`;

const patched = (joint: string, xyz: number[], rpy: number[]) =>
  patchUrdf(URDF, { origins: new Map([[joint, fromXyzRpy(xyz as never, rpy as never)]]) }).text;

describe('patching a URDF', () => {
  it('changes only the numbers that changed, and keeps an angle near its old value', () => {
    expect(patched('elbow', [1, 0.5, 0], [0, 0, 4])).toBe(URDF);
    expect(patched('elbow', [1, 0.25, 0], [0, 0, 4.1])).toBe(URDF.replace('  .5', '  0.25').replace('4.0', '4.1'));
  });

  it('adds an origin to a joint that has none', () => {
    const expected = URDF.replace('type="fixed">', 'type="fixed">\r\n    <origin xyz="0 0 0.1"/>');
    expect(patched('bare', [0, 0, 0.1], [0, 0, 0])).toBe(expected);
  });

  it('divides a reduction by the gearing, and tells which joints had one', () => {
    const gearings = new Map(Object.entries({ elbow: 1.2, bare: 2 }));
    expect(patchUrdf(URDF, { origins: new Map(), gearings })).toEqual({
      text: URDF.replace('6.0', '5'),
      geared: ['elbow'],
    });
  });

  it('writes any pose so that it reads back', () => {
    const value = fc.oneof(fc.double({ min: -4, max: 4, noNaN: true }), fc.constantFrom(Math.PI / 2, -Math.PI / 2));
    const triple = fc.tuple(value, value, value);
    const readsBack = fc.property(fc.constantFrom('elbow', 'bare'), triple, triple, (name, xyz, rpy) => {
      const { origin } = parseUrdf(patched(name, xyz, rpy), 'r').joints.find((joint) => joint.name === name)!;
      expect(Math.max(...Object.values(poseError(origin, fromXyzRpy(xyz, rpy))))).toBeLessThan(1e-7);
    });
    fc.assert(readsBack, { seed: 1, numRuns: 100 });
  });
});
