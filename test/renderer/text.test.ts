import { describe, expect, it } from 'vitest';
import { COPY_FORMS, describeOffset, poseRows, ROBOT_DIRECTIONS } from '../../src/renderer/text/pose';
import { duration, parseNumber } from '../../src/renderer/text/units';
import { fromXyzRpy, rotate } from '../../src/shared/pose';
import { describeTransform } from '../../src/shared/result';

const pose = fromXyzRpy([-0.1229, -0.00001, 0.028], [0.01, 0.02, 0]);
const transform = describeTransform('a', 'b', pose, { x: 0.00001, y: 0, z: null, roll: 0.0001, pitch: 0.0001, yaw: 0 });

describe('poses in words', () => {
  it('never shows a measured sigma as zero, or an unmeasured axis with one', () => {
    expect(poseRows(transform, ROBOT_DIRECTIONS).slice(0, 3)).toEqual([
      { axis: 'x', value: '−122.9', sigma: '± 0.1', unit: 'mm', direction: 'back' },
      { axis: 'y', value: '0.0', sigma: 'by definition', unit: 'mm', direction: '' },
      { axis: 'z', value: '28.0', sigma: undefined, unit: 'mm', direction: 'up' },
    ]);
  });

  it('names tilts as the robot really leans', () => {
    const [, , , roll, pitch] = poseRows(transform, ROBOT_DIRECTIONS);
    expect([rotate(pose, [0, 0, 1])[1] < 0, roll.direction]).toEqual([true, 'leans right']);
    expect([rotate(pose, [1, 0, 0])[2] < 0, pitch.direction]).toEqual([true, 'nose down']);
  });

  it('puts the largest part of an offset first', () => {
    expect(describeOffset([0.0001, -0.249, 0.003])).toBe('249\u00a0mm right, 3\u00a0mm up');
  });

  it('copies metres and radians', () => {
    expect(COPY_FORMS['URDF origin'](transform)).toBe('<origin xyz="-0.1229 -0.00001 0.028" rpy="0.01 0.02 0"/>');
  });
});

describe('units', () => {
  it('reads numbers as people type them, and nothing else', () => {
    expect([' 1,5 ', '−2', '.5', '1e-3'].map(parseNumber)).toEqual([1.5, -2, 0.5, 0.001]);
    expect(['', '0x10', '1,000.5', '1e999', 'NaN'].map(parseNumber)).toEqual(Array(5).fill(undefined));
  });

  it('carries seconds into minutes', () => {
    expect([1.24, 59.99, 119.6].map(duration)).toEqual(['1.2 s', '1 min 0 s', '2 min 0 s']);
  });
});
